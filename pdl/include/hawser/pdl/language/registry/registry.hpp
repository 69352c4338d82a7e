// The table of PDL's built-in types, functions and waits. The compiler, the warnings, the interpreter and the page's
// highlighting all read it. Only `Effects` is meant for users, who fill the table through library.hpp.
#pragma once

#include <cstdint>
#include <functional>
#include <hawser/engine/process/task.hpp>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <typeinfo>
#include <vector>

namespace hawser {
class SimElement;
}

namespace hawser::language {

/// What a call may do besides giving its result. Combine them with `|`.
enum class Effects : std::uint16_t {
    none = 0,               ///< The result changes only when its object calls Watchable::changed, or never.
    polled = 1U << 0U,      ///< The result may change in any event, so a waiting condition is computed after each.
    continuous = 1U << 1U,  ///< The result also changes between events. A condition on it gets a warning.
    changes = 1U << 2U,
    draws = 1U << 3U,
    waits = 1U << 4U,
    output = 1U << 5U,  ///< The call writes a line or sends a message, which a DEVS output function may do.
    reads_clock = 1U << 6U,
    statistic = 1U << 7U,  ///< The result sums up the run so far.
    total = 1U << 8U,      ///< The result is a count or a sum that returns to 0 after the warm-up.
};

[[nodiscard]] constexpr Effects operator|(Effects a, Effects b) {
    return static_cast<Effects>(static_cast<unsigned>(a) | static_cast<unsigned>(b));
}
[[nodiscard]] constexpr bool has_any(Effects effects, Effects wanted) {
    return (static_cast<unsigned>(effects) & static_cast<unsigned>(wanted)) != 0;
}

/// A position in Registry::types. The types that are not named here get theirs when they are added.
enum class TypeId : std::uint16_t {
    any,    ///< Known only during the run.
    plain,  ///< A number, truth value, text or distribution.
    number,
    boolean,
    text,
    distribution,
    element,
    set,
    none,
    nothing,     ///< The result of a statement, and the owner of a function that stands alone.
    class_name,  ///< The owner of Create.
    data_file,   ///< The name of a file, between quotes or in a Parameter.
    array,
    input,
    output,
};

enum class Op : std::uint8_t;
class BuiltinObject;
class Context;
class Library;
struct ObjectArguments;

struct Signature {
    TypeId result = TypeId::nothing;
    std::vector<TypeId> parameters{};
    std::size_t optional = 0;          ///< How many of the last parameters may be left out.
    std::string usage{};               ///< An example for error messages, with {0} for the name.
    bool repeats_last = false;         ///< The last parameter may be given any number of times.
    TypeId result_item = TypeId::any;  ///< If the result is an array.
};

/// An argument that is given by its name, in any place behind the others, as `AtMost(300)` is.
struct NamedArgument : Signature {
    std::string name;
    bool may_repeat = false;
};

/// A function, property, method or wait. The setter of a property X is called "X=". The value of a type that stands for
/// a number is the property "".
struct Builtin : Signature {
    TypeId owner;
    std::string name;  ///< Empty for an instruction that only the compiler writes.
    Effects effects;
    Op op{};  ///< Set where the compiler, a warning or the fast path must recognise the call.
    std::function<void(Context&)> run{};
    std::function<Process(Context&)> wait{};  ///< In place of `run`.
    bool accepts_time_out = false;            ///< `wait` may stand in Within.
    double constant = 0;                      ///< The value of Op::constant.
    /// The same as `run`, for the fast path, where a method takes one number and gives nothing.
    std::function<void(BuiltinObject&, double)> update{};
    std::vector<NamedArgument> named_arguments{};
};

struct BuiltinType {
    std::string name;
    std::string description;  ///< "a resource"
    const std::type_info* cpp_type = nullptr;

    // For a type whose objects a declaration makes, as `Cranes: Resource = 2` does:
    std::function<std::unique_ptr<BuiltinObject>(const ObjectArguments&)> make{};
    /// Whether a declaration may have so many numbers in brackets, and so many behind "=".
    std::function<bool(std::size_t sizes, std::size_t values)> accepts{};
    std::string declarations{};   ///< The forms that `accepts` allows, for error messages.
    std::string how_to_change{};  ///< Advice for error messages, with {0} for the variable.
    bool has_unit = false;
    /// The type whose members it has too, and for which it may stand. The C++ class must derive from that type's.
    std::optional<TypeId> base{};
    /// An object ends its work when no variable refers to it any more, so no temporary may keep it.
    bool is_scoped = false;

    // For a class that derives from SimElement:
    /// Takes the arguments of Create, and gives a Constructor.
    std::optional<Builtin> constructor{};
    bool has_process = false;
    bool has_fixed_process = false;  ///< A model cannot replace the process.
    /// Called when the element is whole, before its attributes get their first values.
    std::function<void(SimElement&)> on_creation{};
    /// In place of SimElement::destroy.
    std::function<void(SimElement&)> destroy{};
    /// Gives the resource or level for which the element may stand.
    std::optional<Builtin> conversion{};
    /// C++ code creates elements of the model's class of this name, so the model may add to the class itself.
    bool is_created_by_host = false;
};

/// A method that a model may define, and that C++ code then calls. It is global, or belongs to a class of the owner.
struct RuleDeclaration : Signature {
    TypeId owner;
    std::string name;
};

/// The names that a model gets with `Use NAME`.
struct Module {
    std::string name;
    std::function<void(Library&)> add;
    std::string time_unit{};  ///< If it is given, the model must count in this unit.
};

/// Names are looked up by their keys, which are in lower case.
class Registry {
public:
    /// These throw std::invalid_argument for a name that is taken, or that PDL could not spell.
    TypeId add_type(BuiltinType type, const std::vector<std::string>& synonyms = {});
    void add(Builtin builtin);
    void add(TypeId owner, std::string name, Signature signature, Effects effects, Op op,
             std::function<void(Context&)> run = {});
    /// A wait that stands without an owner, and accepts a time-out.
    void add_wait(std::string name, Signature signature, Op op, std::function<Process(Context&)> wait,
                  std::vector<NamedArgument> named_arguments = {});
    void add_instruction(Op op, Effects effects, std::function<void(Context&)> run);
    [[nodiscard]] BuiltinType& type(TypeId id) { return types_[static_cast<std::size_t>(id)]; }

    std::vector<RuleDeclaration> rules;
    std::vector<Module> modules;  ///< Those that have not been added.
    std::vector<Module> used_modules;
    /// A copy, to which the module at this position has added its names.
    [[nodiscard]] Registry with_module(std::size_t position) const;

    [[nodiscard]] const std::vector<BuiltinType>& types() const { return types_; }
    [[nodiscard]] const BuiltinType& operator[](TypeId id) const { return types_[static_cast<std::size_t>(id)]; }
    [[nodiscard]] std::optional<TypeId> find_type(const std::string& key) const;
    /// Throws std::invalid_argument if no such class has been added.
    [[nodiscard]] TypeId type_of(const std::type_info& cpp_type) const;
    [[nodiscard]] bool is_a(TypeId type, TypeId wanted) const {
        const std::optional<TypeId> base = type != wanted ? (*this)[type].base : std::nullopt;
        return base ? is_a(*base, wanted) : type == wanted;
    }
    [[nodiscard]] const std::vector<std::string>& type_names() const { return type_names_; }

    /// Null if there is none. The owner `any` stands for elements, then sets, then every other type in turn.
    [[nodiscard]] const Builtin* find(TypeId owner, const std::string& key) const;
    /// The first with this op, or null.
    [[nodiscard]] const Builtin* find(Op op) const;
    /// Whether the owner's built-in of this name has this op.
    [[nodiscard]] bool is(TypeId owner, const std::string& key, Op op) const;
    /// In the order in which they were added. `any` gives those of all owners.
    [[nodiscard]] std::vector<std::string> names_of(TypeId owner) const;

private:
    std::vector<BuiltinType> types_;
    std::vector<std::string> type_names_;
    std::map<std::string, TypeId> type_ids_;
    std::vector<Builtin> builtins_;
    std::multimap<std::string, std::size_t> by_key_;
    std::map<Op, std::size_t> by_op_;
};

}  // namespace hawser::language
