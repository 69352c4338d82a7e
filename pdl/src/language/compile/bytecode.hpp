// A checked model as instructions for a register machine. It never changes, so all replications share it.
#pragma once

#include <hawser/pdl/language/registry/class_binding.hpp>
#include <span>
#include <variant>
#include "language/compile/date_scale.hpp"
#include "language/syntax/syntax_tree.hpp"

namespace hawser::detail {
struct Family;
}

namespace hawser::language {

/// A position in one of the lists of Code.
using Index = std::uint32_t;
inline constexpr Index no_index = UINT32_MAX;
/// A position in the frame of a routine. Self is in 0, and the arguments follow.
using Register = std::uint32_t;

inline constexpr Index root_class = 0;  ///< SimElement
inline constexpr Index main_class = 1;
inline constexpr Index warmup_global = 0;
inline constexpr Index length_global = 1;

[[nodiscard]] constexpr bool is_run_setting(Index global) { return global == warmup_global || global == length_global; }

struct Type {
    TypeId id = TypeId::any;
    Index of = root_class;      ///< The class of an element, or of the elements that a set, array or port holds.
    TypeId item = TypeId::any;  ///< The type of the items of an array or a port.

    [[nodiscard]] Type item_type() const { return {item, of}; }
    friend bool operator==(Type, Type) = default;
};

template <class Enum, std::same_as<Enum>... Options>
[[nodiscard]] constexpr bool is_any_of(Enum value, Options... options) {
    return ((value == options) || ...);
}

[[nodiscard]] constexpr bool admits_numbers(TypeId id) {
    return is_any_of(id, TypeId::any, TypeId::plain, TypeId::number);
}
[[nodiscard]] constexpr bool is_plain(TypeId id) {
    return is_any_of(id, TypeId::plain, TypeId::number, TypeId::boolean, TypeId::text, TypeId::distribution);
}
[[nodiscard]] constexpr bool is_port(TypeId id) { return id == TypeId::input || id == TypeId::output; }
[[nodiscard]] constexpr bool is_container(TypeId id) { return id == TypeId::array || is_port(id); }
/// Whether a declaration makes a BuiltinObject of this type.
[[nodiscard]] constexpr bool is_builtin_object(TypeId id) {
    using enum TypeId;
    return !is_plain(id) && !is_any_of(id, any, element, set, none, nothing, class_name, data_file);
}
[[nodiscard]] constexpr bool is_reference(TypeId id) {
    return id == TypeId::element || id == TypeId::set || is_builtin_object(id);
}

/// A parameter, global variable or attribute.
struct Variable {
    enum class Role : std::uint8_t { ordinary, parameter, counter };

    std::string name;
    Type type;
    Role role = Role::ordinary;
    Index origin = no_index;  ///< The AllocationSite of the set or object that it starts with.
    Span span{};
    std::string drawn_from{};  ///< The name of a Parameter's distribution, unless that is Constant.

    [[nodiscard]] bool starts_with_set() const { return origin != no_index && type.id == TypeId::set; }
};

/// What a member's name means in one class: an attribute, a method, or neither.
struct Member {
    Index slot = no_index;
    Index routine = no_index;

    [[nodiscard]] bool exists() const { return slot != no_index || routine != no_index; }
};

struct Class {
    enum class Form : std::uint8_t { element, atomic, coupled };

    std::string name;
    Index parent = no_index;
    Form form = Form::element;
    std::vector<Variable> attributes;  ///< The inherited attributes come first.
    std::vector<Member> members;       ///< One for each of Code::member_names.
    Index process = no_index;
    std::vector<Index> initialisers;  ///< The routines that give the attributes their first values, the parent's first.
    bool is_created_by_host = false;
    TypeId builtin = TypeId::element;                           ///< The C++ class that it derives from.
    std::array<Index, devs_function_names.size()> functions{};  ///< The routines of a DEVS model.
    bool may_forget_elapsed = false;                            ///< Its External ignores the elapsed time.
    Span span;

    /// Neither a DEVS model, nor derived from a program's own C++ class.
    [[nodiscard]] bool is_plain() const { return form == Form::element && builtin == TypeId::element; }
    [[nodiscard]] Index function(DevsFunction which) const { return functions.at(static_cast<std::size_t>(which)); }
};

/// A place in the model that makes sets or built-in objects.
struct AllocationSite {
    std::string name;
    std::string owner_class;  ///< Empty unless the variable is an attribute.
    Type type;
    bool is_queue = false;
    bool reassigned = false;  ///< The variable is also assigned other sets or objects.
    std::string unit{};
};

struct Routine {
    enum class Kind : std::uint8_t { other, process, method, event, activity };

    std::string name;
    Kind kind = Kind::other;
    Index owner = root_class;
    Index member = no_index;  ///< Its position in Code::member_names, if it belongs to a class.
    std::vector<Variable> arguments;
    Type result;
    Index start = 0;
    Index end = 0;
    Register frame_size = 0;
    Span span;
    std::vector<std::pair<std::string, Register>> locals;

    [[nodiscard]] bool is_event_or_activity() const { return kind == Kind::event || kind == Kind::activity; }
};

/// The instructions from `start` up to the `advance` at `end` compute a condition. They run again while a process
/// waits.
struct Condition {
    Index start = 0;
    Index end = 0;
    bool pure = true;
    bool changes_unassigned = false;  ///< It reads more than variables and sets, such as the clock or a status.
    bool polled = false;              ///< Some of that reports no changes, and is not the clock.
    bool reads_clock = false;
    bool on_clock_alone = false;
    bool limited = false;  ///< The `advance` has a time-out in `c`, and tells in `a` whether it was met.

    /// All that the answer takes from the waiting process.
    struct Inputs {
        std::vector<Register> registers;
        std::vector<Index> attributes;  ///< Of Self, as positions in Code::member_names.
    };
    std::optional<Inputs> inputs{};  ///< Nothing if it matters which element Self is.
};

struct ActivityCode {
    Index test;  ///< A routine that begins with the condition.
    Index condition;
    Index start;
};

/// A method of the model that C++ code calls.
struct RuleCode {
    const RuleDeclaration* declaration;
    Index method;
    /// Calls the method, and waits until the answer differs from the register behind the arguments.
    Index test;
    Index condition;
    Register answer;
    bool reads_state = false;
    bool reads_clock = false;
};

struct Plot {
    std::string name;
    std::string unit;
    Index routine;
};

/// A place that draws from or makes a distribution.
struct SampleSite {
    enum class Table : std::uint8_t { none, discrete, tabulated, by_period, arrival_rate };

    std::string name;  ///< The name of the distribution.
    const detail::Family* family = nullptr;
    Table table = Table::none;
    std::string stream;
};

enum class SetPosition : std::uint8_t { tail, head, after, before, sorted };

/// Bits of a wait's `index`.
struct WaitOptions {
    static constexpr Index time_out = 1;  ///< The time is in `a`.
    static constexpr Index abort = 2;     ///< Pre-emption of this claim ends its holder's wait.
    static constexpr Index bits = 2;      ///< The higher bits are a position in Code::named_arguments.
};

/// A named argument of one call.
struct GivenArgument {
    Index which;  ///< In Builtin::named_arguments.
    Index first;  ///< Where its values begin in the call's list.
    Index count;
};

/// Results go to register `a`; operands are `b` and `c`. A list of operands starts at `b` and is `c` long.
enum class Op : std::uint8_t {
    builtin,  ///< Any entry of the registry that has no op of its own.

    // The core of the language
    constant,
    move,
    check,  ///< Fails unless `b` has the type Code::checks[index].
    get_global,
    set_global,
    get_attribute,
    set_attribute,
    add,
    subtract,
    multiply,
    divide,
    whole_divide,
    modulo,
    power,
    join,
    less,
    less_equal,
    equal,
    unequal,
    negation,
    jump,
    jump_if,
    jump_unless,
    jump_if_given,  ///< If the user has set the parameter `c`.
    loop_test,      ///< Leaves the loop unless `b` is true or at least 1.
    loop_again,     ///< To `index` if `b` is a count, which it lowers; else to `c`, where `b` is computed anew.
    call,
    call_member,
    return_value,
    is_a,
    has_member,
    trace_line,  ///< A statement begins.
    advance,
    advance_while,
    advance_until,
    passivate,

    // Entries of the registry. These two are compiled to other instructions:
    self,
    within,
    // Elements
    latest,  ///< The newest of the class `index`. With `c`, it may be one of many.
    create,  ///< An element of the class `index`, also kept in `c`. A C++ class has its Constructor in `b`.
    adapt,   ///< As `create`, but behind an adapter.
    start,   ///< Here and in the next three, `index` is the class that `b` is known to have.
    interrupt,
    resume,
    proceed,
    cancel,
    finish,  ///< This and the next give True if the running process has ended.
    destroy,
    query,  ///< The name or the number of an element, or whether it exists.
    status,
    // Sets. Where there are two operands, `b` is the element and `c` the set.
    create_set,
    renew_set,  ///< A new set, unless `b` is one that has never been used.
    scope_set,  ///< Destroys the set `b` when register `a` is cleared.
    enter,      ///< At the SetPosition `index`, next to `a`.
    leave,
    clear,
    length,
    is_empty,
    is_not_empty,
    first,
    last,
    contains,
    is_in,  ///< As `contains`, but the element must exist.
    time_in,
    successor,
    predecessor,  ///< With `index`, for SortedOn.
    begin_iteration,
    next_iteration,  ///< Jumps at the end of the set.
    find_sorted,     ///< Puts in `a` where SortedOn the attribute `index` begins its walk towards the head.
    rekey,           ///< The attribute `index` of `b`, on which sets may be sorted, has changed.
    // Built-in objects
    make,      ///< At the AllocationSite `index`. The list has the sizes, and `a` says how many; then the values.
    get_item,  ///< The list is an array and its indices. With `index`, the rows count as one list.
    set_item,
    claim,  ///< Here and in every other wait of the registry, `index` holds WaitOptions.
    preempt,
    release,
    holds,
    claim_all,
    set_priority,
    put,
    get,
    take,
    transfer,  ///< Also StartTransfer.
    // Places
    move_to,
    picture,  ///< Any other word for an element's place, or for the picture.
    // Numbers, input and output
    now,
    time_of_week,
    function,
    distribution,
    sample,
    sample_family,
    read,
    can_read,
    empirical,
    write,
    write_to,  ///< The file `index`.
    report,
    // Events and DEVS
    schedule,    ///< The event `index` with the list, at the time in `a` and the priority behind that.
    unschedule,  ///< The events whose operands begin with the list.
    await_resume,
    send,
    receive,
    connect,
    build,                ///< Runs the Structure of the coupled model `b`.
    check_atomic_change,  ///< An attribute of the atomic `b` has been set, perhaps from outside.
};

[[nodiscard]] constexpr bool is_arithmetic(Op op) {
    using enum Op;
    return is_any_of(op, add, subtract, multiply, divide, whole_divide, modulo, power);
}
[[nodiscard]] constexpr bool is_division(Op op) { return is_any_of(op, Op::divide, Op::whole_divide, Op::modulo); }
[[nodiscard]] constexpr bool is_jump(Op op) {
    using enum Op;
    return is_any_of(op, jump, jump_if, jump_unless, jump_if_given, loop_test, loop_again, next_iteration);
}
[[nodiscard]] constexpr bool is_claim(Op op) { return op == Op::claim || op == Op::preempt; }
/// Whether the op waits for a time or for one of Code::conditions.
[[nodiscard]] constexpr bool is_advance(Op op) {
    return is_any_of(op, Op::advance, Op::advance_while, Op::advance_until);
}

/// What a condition, a KPI and a TimeAdvance must not do.
inline constexpr Effects side_effects = Effects::changes | Effects::draws | Effects::waits | Effects::output;

/// Whether the arguments are a list. Else they are in `b` and `c`.
[[nodiscard]] inline bool takes_list(const Builtin& builtin) {
    return builtin.optional > 0 || builtin.repeats_last || builtin.op == Op::function ||
           !builtin.named_arguments.empty() || builtin.parameters.size() > (builtin.owner == TypeId::nothing ? 2U : 1U);
}

struct Instruction {
    Op op;
    Register a = 0;
    Register b = 0;
    Register c = 0;
    Index index = 0;
    unsigned line = 0;
    const Builtin* builtin = nullptr;  ///< Null in the core of the language.
    const char* file = nullptr;

    [[nodiscard]] Site site() const { return {file, line}; }
    [[nodiscard]] bool has(Effects wanted) const {
        if (builtin != nullptr) return has_any(builtin->effects, wanted);
        if (op == Op::set_global || op == Op::set_attribute) return has_any(Effects::changes, wanted);
        return (is_advance(op) || op == Op::passivate) && has_any(Effects::waits, wanted);
    }
};

/// Where an instruction and its operands were written, for errors.
struct OperandSpans {
    Span whole;
    Span b;
    Span c;
};

/// None, a truth value, a number or a text.
using Literal = std::variant<std::monostate, bool, double, std::string>;

/// The file of a Read, an Empirical or a Write: a name, or else a parameter that holds one.
struct DataSource {
    std::string path;
    Index parameter = no_index;
    Span span;
    std::string column{};  ///< Empty to read all values in turn.
};

/// "1 number", "2 numbers"
[[nodiscard]] std::string count_of_numbers(std::size_t count);

struct Code {
    Code(Source given, std::shared_ptr<const Registry> builtins)
        : source(std::move(given)), shared_registry(std::move(builtins)), registry(*shared_registry) {}

    [[nodiscard]] bool is_a(Index kind, Index ancestor) const {
        while (kind != ancestor && kind != no_index) kind = classes[kind].parent;
        return kind == ancestor;
    }
    [[nodiscard]] const Routine& routine_at(Index instruction) const;
    /// "a number", "a Job"
    [[nodiscard]] std::string describe(Type type) const;

    [[nodiscard]] bool has_process(Index kind) const {
        return classes[kind].process != no_index || registry[classes[kind].builtin].has_process;
    }

    Source source;
    std::shared_ptr<const Registry> shared_registry;
    const Registry& registry;
    std::vector<Instruction> instructions;
    std::vector<OperandSpans> spans;  ///< One for each instruction.
    std::vector<Literal> constants;
    std::vector<Type> checks;
    std::vector<Variable> globals;
    std::vector<std::string> member_names;
    std::vector<Class> classes;
    std::vector<Routine> routines;
    std::vector<AllocationSite> origins;
    std::vector<Condition> conditions;
    std::vector<Index> branches;  ///< The jumps that test the condition of an If or a Loop, rising.
    std::vector<std::vector<GivenArgument>> named_arguments{1};  ///< The first list is empty.
    std::vector<SampleSite> draws;
    std::vector<DataSource> data_sources;
    std::vector<DataSource> written_files;
    std::vector<ActivityCode> activities;
    std::vector<RuleCode> rules;
    std::vector<Plot> plots;
    std::vector<std::string> kpi_names;
    std::string title;
    std::string time_unit;
    std::optional<DateScale> dates;  ///< Only if the model has a start, or asks for the day or the hour.
    bool marks_lines = false;
    bool is_guest = false;  ///< See Program::Role.

    /// A warning that is given only if the statistics are reset, and the variable with this key, if any, changes both
    /// before and after the reset.
    struct WarningAtReset {
        Warning warning;
        std::string key;
    };
    std::vector<Warning> warnings;
    std::vector<WarningAtReset> warnings_at_reset;
    std::optional<Warning> warning_without_length;

    // Routines that run outside any process.
    Index set_parameters = 0;
    Index set_globals = 0;
    Index report_kpis = 0;
};

/// Fills `code`. Throws InputError with all the mistakes that it finds.
void compile(const ModelText& model, Code& code, Diagnostics& diagnostics);

}  // namespace hawser::language
