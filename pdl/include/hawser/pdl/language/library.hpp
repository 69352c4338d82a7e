// A program's own C++ classes and functions, offered to PDL models. docs/pdl.md has an example.
#pragma once

#include <hawser/pdl/language/registry/class_binding.hpp>

namespace hawser {
class Program;
}

namespace hawser::language {

/// The built-in names of PDL, and those that a program adds. Pass it to Program::load or Program::parse, which copy it.
/// Arguments and results may be numbers, bools, strings, or references to elements; a result may also be a pointer to
/// an element, and an argument a reference to any class that has been added. A name that is taken is a
/// std::invalid_argument.
class Library {
public:
    Library();

    /// A class whose constructor takes `Numbers`, which are all `double`.
    /// If T derives from SimElement, a model writes `Name.Create(numbers)`, and may derive classes from Name.
    /// Any other T is declared as `X: Name(numbers)`; its constructor may first take a Simulation& and a name.
    template <class T, std::same_as<double>... Numbers>
    ClassBinding<T> add_class(const std::string& name) {
        return language::add_class<T>(registry_, describe_class<T>(name, std::index_sequence_for<Numbers...>{}));
    }

    /// A function or lambda that stands alone. If it returns a Process or a Task, it is a wait.
    template <class Function>
    void add_function(std::string name, Function function, Effects effects = Effects::polled) {
        [&]<class Result, class... Args>(std::function<Result(Args...)> typed) {
            registry_.add(entry_for<Args...>(registry_, TypeId::nothing, std::move(name), std::move(typed), effects));
        }(std::function{std::move(function)});
    }

    /// Those of all types, functions, properties and methods, for an editor.
    [[nodiscard]] std::vector<std::string> names() const;

private:
    friend class hawser::Program;

    static BuiltinType class_type(const std::string& name, std::size_t arguments);

    template <class T, std::size_t... i>
    static BuiltinType describe_class(const std::string& name, std::index_sequence<i...> /*positions*/) {
        BuiltinType type = class_type(name, sizeof...(i));
        if constexpr (std::derived_from<T, SimElement>) {
            type.has_process = detail::Control::has_process<T>();
            type.create = [](const ElementArguments& given) -> SimElement& {
                if (!given.has_pdl_process)
                    return given.sim.create<ModelElement<T>>(given.world, given.object, given.numbers[i]...);
                return given.sim.create<ElementWithProcess<T>>(given.world, given.object, given.numbers[i]...);
            };
        } else {
            type.make = [](const ObjectArguments& given) {
                [[maybe_unused]] const std::vector<double> numbers = given.numbers(sizeof...(i));
                if constexpr (requires { T(given.sim, given.name, numbers[i]...); }) {
                    return std::make_unique<Holder<T>>(given, given.sim, given.monitor_name(), numbers[i]...);
                } else {
                    return std::make_unique<Holder<T>>(given, numbers[i]...);
                }
            };
        }
        return type;
    }

    Registry registry_;
};

}  // namespace hawser::language
