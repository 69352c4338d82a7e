// Turns C++ functions into entries of the registry, by their signatures. Users get a ClassBinding from library.hpp.
#pragma once

#include <hawser/pdl/language/registry/builtin_object.hpp>
#include <tuple>

namespace hawser::language {

// The arguments and the result of the running call. The owner of a method is argument 0. A wrong type is a ModelError.
[[nodiscard]] double number_argument(const Context& context, std::size_t position);
/// A whole number from `least` to `most`.
[[nodiscard]] double whole_argument(const Context& context, std::size_t position, double least, double most);
[[nodiscard]] std::string text_argument(const Context& context, std::size_t position);
[[nodiscard]] SimElement& element_argument(const Context& context, std::size_t position);
[[nodiscard]] BuiltinObject& object_argument(const Context& context, std::size_t position, const std::type_info& stored,
                                             const std::type_info& wanted);
/// The interpreter has checked its type.
[[nodiscard]] BuiltinObject& owner_argument(const Context& context);
[[noreturn]] void fail_argument(const Context& context, std::size_t position, const std::type_info& wanted);
void set_result(Context& context, double number);
void set_result(Context& context, bool truth);
void set_result(Context& context, std::string text);
void set_result(Context& context, SimElement* element);

/// Holds an object of a program's own class that is no element.
template <class T>
class Holder final : public BuiltinObject {
public:
    template <class... Args>
    explicit Holder(const ObjectArguments& arguments, Args&&... args)
        : BuiltinObject(arguments), value(std::forward<Args>(args)...) {}

    [[nodiscard]] const Watchable& watched() const override {
        if constexpr (std::derived_from<T, Watchable>) return value;
        return signal_;
    }
    [[nodiscard]] const Monitor* monitor() const override {
        if constexpr (std::derived_from<T, Monitor>) return &value;
        return nullptr;
    }

    T value;
};

template <class T>
using Stored = std::conditional_t<std::derived_from<T, BuiltinObject>, T, Holder<T>>;

/// The object must be of this type.
template <class T>
T& unwrap(BuiltinObject& object) {
    if constexpr (std::derived_from<T, BuiltinObject>) {
        return static_cast<T&>(object);
    } else {
        return static_cast<Holder<T>&>(object).value;
    }
}

/// Stands for the first argument of a member of T.
template <class T>
struct Owner {
    using Class = T;
};
template <class T>
concept IsOwner = std::same_as<T, Owner<typename T::Class>>;

template <class Declared>
TypeId type_id(const Registry& registry) {
    using T = std::remove_cv_t<std::remove_pointer_t<std::remove_cvref_t<Declared>>>;
    if constexpr (std::is_void_v<T> || IsOwner<T>) return TypeId::nothing;
    if constexpr (std::is_arithmetic_v<T>) return std::is_same_v<T, bool> ? TypeId::boolean : TypeId::number;
    if constexpr (std::is_same_v<T, std::string> || std::is_same_v<T, std::string_view>) return TypeId::text;
    return std::is_same_v<T, SimElement> ? TypeId::element : registry.type_of(typeid(T));
}

template <class Declared, class T = std::remove_cvref_t<Declared>>
decltype(auto) argument(const Context& context, std::size_t position) {
    if constexpr (IsOwner<T>) {
        if constexpr (std::derived_from<typename T::Class, SimElement>) {
            return argument<typename T::Class>(context, 0);
        } else {
            return unwrap<typename T::Class>(owner_argument(context));
        }
    } else if constexpr (std::is_floating_point_v<T> || std::is_same_v<T, bool>) {
        return static_cast<T>(number_argument(context, position));
    } else if constexpr (std::is_integral_v<T>) {
        using Limits = std::numeric_limits<T>;
        return static_cast<T>(whole_argument(context, position, Limits::min(), static_cast<double>(Limits::max())));
    } else if constexpr (std::is_same_v<T, std::string> || std::is_same_v<T, std::string_view>) {
        return text_argument(context, position);
    } else if constexpr (std::derived_from<T, SimElement>) {
        T* const element = dynamic_cast<T*>(&element_argument(context, position));
        if (element == nullptr) fail_argument(context, position, typeid(T));
        return *element;
    } else {
        return unwrap<T>(object_argument(context, position, typeid(Stored<T>), typeid(T)));
    }
}

/// A tuple, which keeps them while the function waits.
template <class... Args, std::size_t... i>
auto all_arguments([[maybe_unused]] const Context& context, std::index_sequence<i...> /*positions*/) {
    return std::tuple<decltype(argument<Args>(context, i))...>{argument<Args>(context, i)...};
}

template <class Result>
void give(Context& context, Result&& result) {
    using T = std::remove_cvref_t<Result>;
    if constexpr (std::is_arithmetic_v<T> && !std::is_same_v<T, bool>) {
        set_result(context, static_cast<double>(result));
    } else if constexpr (std::is_convertible_v<T, std::string_view>) {
        set_result(context, std::string{std::forward<Result>(result)});
    } else if constexpr (std::is_class_v<T>) {
        give(context, &result);
    } else {
        static_assert(std::is_same_v<T, bool> || std::is_convertible_v<T, SimElement*>,
                      "a result must be a number, a bool, a string, or an element that is not const");
        set_result(context, result);
    }
}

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
    using Returned = Awaited<std::invoke_result_t<Function, decltype(argument<Args>(std::declval<Context&>(), 0))...>>;
    using Result = typename Returned::Type;
    Builtin entry{{type_id<Result>(registry), {type_id<Args>(registry)...}}, owner, std::move(name), effects};
    std::erase(entry.parameters, TypeId::nothing);
    const auto arguments = [](const Context& context) {
        return all_arguments<Args...>(context, std::index_sequence_for<Args...>{});
    };
    if constexpr (Returned::value) {
        entry.effects = effects | Effects::waits;
        entry.wait = [function, arguments](Context& context) -> Process {
            auto kept = arguments(context);
            Task<Result> task = std::apply(function, kept);
            if constexpr (std::is_void_v<Result>) {
                co_await task;
            } else {
                Result result = co_await task;
                give(context, std::forward<Result>(result));
            }
        };
    } else {
        entry.run = [function, arguments](Context& context) {
            if constexpr (std::is_void_v<Result>) {
                std::apply(function, arguments(context));
            } else {
                give(context, std::apply(function, arguments(context)));
            }
        };
    }
    return entry;
}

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
