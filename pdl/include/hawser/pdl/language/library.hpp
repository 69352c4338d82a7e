// A program's own C++ classes and functions, offered to PDL models. docs/pdl.md has an example.
#pragma once

#include <hawser/pdl/language/registry/class_binding.hpp>

namespace hawser {
class Program;
}

namespace hawser::language {

/// The built-in names of PDL, and those that a program adds. Pass it to Program::load or Program::parse, which copy it.
/// docs/pdl.md lists the types of arguments and results. A name that is taken is a std::invalid_argument.
class Library {
public:
    Library();

    /// A class whose constructor takes `Args`.
    /// If T derives from SimElement, a model writes `Name.Create(arguments)`, and may derive classes from Name.
    /// Any other T is declared as `X: Name(numbers)`; its constructor may first take a Simulation& and a name.
    template <class T, class... Args>
    ClassBinding<T> add_class(const std::string& name) {
        BuiltinType type = class_type(name, sizeof...(Args));
        if constexpr (std::derived_from<T, SimElement>) {
            type.has_process = detail::Control::has_process<T>();
            type.constructor = abstract_constructor(name);
        } else {
            static_assert((std::is_same_v<Args, double> && ...), "a declaration can only give numbers");
            type.make = maker<T>(std::index_sequence_for<Args...>{});
        }
        ClassBinding<T> binding = language::add_class<T>(registry_, std::move(type));
        if constexpr (std::derived_from<T, SimElement> && (sizeof...(Args) > 0 || std::is_default_constructible_v<T>))
            binding.template constructor<Args...>();
        return binding;
    }

    /// To add members to a class that was added earlier, as classes that name each other need.
    template <class T>
    [[nodiscard]] ClassBinding<T> binding_of() {
        return {registry_, registry_.type_of(typeid(T))};
    }

    /// A model that has the line `Use NAME` also gets the names that the module adds.
    void add_module(Module module) { registry_.modules.push_back(std::move(module)); }

    /// A function or lambda that stands alone. If it returns a Process or a Task, it is a wait.
    template <class Function>
    void add_function(std::string name, Function function, Effects effects = Effects::polled) {
        [&]<class Result, class... Args>(std::function<Result(Args...)> typed) {
            registry_.add(entry_for<Args...>(registry_, TypeId::nothing, std::move(name), std::move(typed), effects));
        }(std::function{std::move(function)});
    }

    /// Those of all types, functions, properties and methods, for an editor; with those of the modules.
    [[nodiscard]] std::vector<std::string> names() const;

private:
    friend class hawser::Program;
    friend Registry;

    explicit Library(Registry registry) : registry_(std::move(registry)) {}

    static BuiltinType class_type(const std::string& name, std::size_t arguments);

    static Builtin abstract_constructor(const std::string& name);

    template <class T, std::size_t... i>
    static auto maker(std::index_sequence<i...> /*positions*/) {
        return [](const ObjectArguments& given) {
            [[maybe_unused]] const std::vector<double> numbers = given.numbers(sizeof...(i));
            if constexpr (requires { T(given.sim, given.name, numbers[i]...); }) {
                return std::make_unique<Holder<T>>(given, given.sim, given.monitor_name(), numbers[i]...);
            } else {
                return std::make_unique<Holder<T>>(given, numbers[i]...);
            }
        };
    }

    Registry registry_;
};

}  // namespace hawser::language
