// Makes entries of the registry from C++ functions and classes.
#pragma once

#include <hawser/pdl/language/registry/arguments.hpp>

namespace hawser::language {

template <class Result>
struct Awaited : std::false_type {
    using Type = Result;
};
template <class Result>
struct Awaited<Task<Result>> : std::true_type {
    using Type = Result;
};

/// The entry for `function`, which takes `Args`.
template <class... Args, class Function>
Builtin entry_for(const Registry& registry, TypeId owner, std::string name, Function function, Effects effects) {
    using Returned = Awaited<std::invoke_result_t<Function, decltype(argument<Args>(std::declval<Context&>(), 0))&...>>;
    using Result = typename Returned::Type;
    Builtin entry{{type_id<Result>(registry)}, owner, std::move(name), effects};
    if constexpr (IsVector<std::remove_cvref_t<Result>>) entry.result_item = std::exchange(entry.result, TypeId::array);
    (add_parameter<Args>(registry, entry), ...);
    if constexpr (Returned::value) {
        entry.effects = effects | Effects::waits;
        entry.wait = [function](Context& context) -> Process {
            auto kept = all_arguments<Args...>(context);
            Task<Result> task = std::apply(function, kept);
            if constexpr (std::is_void_v<Result>) {
                co_await task;
            } else {
                Result result = co_await task;
                give(context, std::forward<Result>(result));
            }
        };
    } else {
        entry.run = [function](Context& context) {
            if constexpr (std::is_void_v<Result>) {
                std::apply(function, all_arguments<Args...>(context));
            } else {
                give(context, std::apply(function, all_arguments<Args...>(context)));
            }
        };
    }
    return entry;
}

/// "a Job", "an Order"
[[nodiscard]] std::string with_article(const std::string& noun);

/// Adds the properties and methods of a class T to PDL. It is valid as long as its Library.
template <class T>
class ClassBinding {
public:
    ClassBinding(Registry& registry, TypeId type) : registry_(registry), type_(type) {}

    /// A value that a model may read, also in a waiting condition. `get` is a data member, or a function of a T.
    template <class Get>
    ClassBinding& property(std::string name, Get get, Effects effects = Effects::polled) {
        return add(entry_for<Owner<T>>(registry_, type_, std::move(name), get, effects));
    }
    /// A number that a model may also assign, through the member function `set`.
    template <class Get, class Class, class Number>
    ClassBinding& property(const std::string& name, Get get, void (Class::*set)(Number),
                           Effects effects = Effects::polled) {
        return property(name, get, effects).method(name + "=", set);
    }

    /// The same, where `set` is a lambda that takes the T and the value.
    template <class Get, class Set>
        requires std::is_class_v<Set>
    ClassBinding& property(const std::string& name, Get get, Set set, Effects effects = Effects::polled) {
        return property(name, get, effects).method(name + "=", set);
    }

    /// A member function that returns a Process or a Task is a wait of the process that calls it.
    template <class Class, class Result, class... Args>
    ClassBinding& method(std::string name, Result (Class::*function)(Args...), Effects effects = Effects::changes) {
        return add(bound<Args...>(std::move(name), function, effects));
    }
    template <class Class, class Result, class... Args>
    ClassBinding& method(std::string name, Result (Class::*function)(Args...) const,
                         Effects effects = Effects::polled) {
        return add(entry_for<Owner<T>, Args...>(registry_, type_, std::move(name), function, effects));
    }

    /// A lambda whose first parameter is the T.
    template <class Lambda>
        requires std::is_class_v<Lambda>
    ClassBinding& method(std::string name, Lambda lambda, Effects effects = Effects::changes) {
        return [&]<class Result, class Self, class... Args>(Result (Lambda::*)(Self, Args...) const) -> ClassBinding& {
            return add(entry_for<Owner<T>, Args...>(registry_, type_, std::move(name), lambda, effects));
        }(&Lambda::operator());
    }
    /// A method of one number, whose conditions on the clock are followed. `function_of` gives a BoundedFunction.
    template <class Get>
    ClassBinding& bounded_function(std::string name, Get function_of) {
        const auto run = [function_of](Context& context) {
            set_result(context, function_of(argument<Owner<T>>(context, 0)));
        };
        return add({{TypeId::number, {TypeId::number}}, type_, std::move(name), Effects::none, Op{}, run});
    }

    // For a class that derives from SimElement:

    /// A class that descends from this one, and takes over what the calls below have said so far.
    template <std::derived_from<T> Derived = T>
    ClassBinding<Derived> subclass(const std::string& name) {
        BuiltinType derived = registry_[type_];
        derived.cpp_type = &typeid(Derived);
        derived.name = name;
        derived.description = with_article(name);
        derived.constructor.value().name = name + ".Create";
        derived.base = type_;
        return {registry_, registry_.add_type(std::move(derived))};
    }
    /// Create takes these arguments, and passes them to the constructor of T.
    template <class... Args>
    ClassBinding& constructor(std::string usage = {}) {
        const auto prepare = [](auto&&... args) -> Constructor {
            return [kept = std::tuple<decltype(argument<Args>(std::declval<Context&>(), 0))...>{args...}](
                       const ElementArguments& given) mutable -> SimElement& {
                return std::apply([&](auto&... each) -> T& { return create_element<T>(given, each...); }, kept);
            };
        };
        BuiltinType& own = registry_.type(type_);
        own.constructor = entry_for<Args...>(registry_, TypeId::nothing, own.name + ".Create", prepare, Effects::none);
        own.constructor->usage = std::move(usage);
        return *this;
    }
    /// The element may stand where a resource or a level is needed. `get` gives a reference to that.
    template <class Get>
    ClassBinding& stands_for(Get get) {
        registry_.type(type_).conversion = entry_for<Owner<T>>(registry_, type_, "", get, Effects::none);
        return *this;
    }
    /// Destroy and its synonyms call this function of a T.
    template <class Destroy>
    ClassBinding& destroyed_by(Destroy destroy) {
        registry_.type(type_).destroy = [destroy](SimElement& one) { std::invoke(destroy, static_cast<T&>(one)); };
        return *this;
    }
    /// Calls this function of each new T, which then is an element of its model.
    template <class Function>
    ClassBinding& on_creation(Function function) {
        registry_.type(type_).on_creation = [function](SimElement& one) {
            std::invoke(function, static_cast<T&>(one));
        };
        return *this;
    }
    ClassBinding& fixed_process() {
        registry_.type(type_).has_fixed_process = true;
        return *this;
    }
    /// Call it for a class whose elements RunningModel::create makes.
    ClassBinding& created_by_host() {
        registry_.type(type_).is_created_by_host = true;
        return *this;
    }
    /// A method that the model may define for this class or globally, and that RunningModel::rule then gives.
    template <class Result, class... Args>
    ClassBinding& rule(std::string name, std::string usage) {
        registry_.rules.push_back(
            {{type_id<Result>(registry_), {type_id<Args>(registry_)...}, 0, std::move(usage)}, type_, std::move(name)});
        return *this;
    }

    /// For the language's own classes: the entry of a method, to be completed and then added.
    template <class... Args, class Function>
    Builtin bound(std::string name, Function function, Effects effects) const {
        Builtin entry = entry_for<Owner<T>, Args...>(registry_, type_, std::move(name), function, effects);
        if constexpr (std::is_same_v<std::invoke_result_t<Function, T&, Args...>(Args...), void(double)> &&
                      !std::derived_from<T, SimElement>)
            entry.update = [function](BuiltinObject& object, double x) { std::invoke(function, unwrap<T>(object), x); };
        return entry;
    }
    ClassBinding& add(Builtin entry) {
        registry_.add(std::move(entry));
        return *this;
    }
    [[nodiscard]] TypeId type() const { return type_; }

private:
    Registry& registry_;
    TypeId type_;
};

/// A class that derives from BuiltinObject is made from its ObjectArguments alone.
template <class T>
ClassBinding<T> add_class(Registry& registry, BuiltinType type) {
    type.cpp_type = &typeid(T);
    if constexpr (std::derived_from<T, BuiltinObject>)
        type.make = [](const ObjectArguments& arguments) { return std::make_unique<T>(arguments); };
    return {registry, registry.add_type(std::move(type))};
}

}  // namespace hawser::language
