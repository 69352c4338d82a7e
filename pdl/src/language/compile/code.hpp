// A checked model as instructions for a register machine. It never changes, so all replications share it.
#pragma once

#include <span>
#include <variant>
#include "language/syntax/tree.hpp"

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

enum class Sort : std::uint8_t {
    any,    ///< Known only during the run.
    plain,  ///< What needs no class: a number, truth value, text or distribution.
    number,
    truth,
    text,
    distribution,
    element,
    set,
    // Things: what a declaration makes, other than a set.
    resource,
    level,
    tally,
    time_weighted,
    array,
    input,
    output,
    none,
    nothing,  ///< The result of a statement.
};

[[nodiscard]] constexpr bool is_thing(Sort sort) { return sort > Sort::set && sort < Sort::none; }

struct Type {
    Sort sort = Sort::any;
    Index of = root_class;  ///< The class of an element, or of the elements that it holds in the end.
    Sort item = Sort::any;  ///< Of an array or a port.

    [[nodiscard]] Type item_type() const { return {item, of}; }
    friend bool operator==(Type, Type) = default;
};

/// A parameter, global variable or attribute.
struct Variable {
    enum class Role : std::uint8_t { ordinary, parameter, counter };

    std::string name;
    Type type;
    Role role = Role::ordinary;
    Index origin = no_index;  ///< Of the set or thing that it starts with.
    Span span{};
    std::string drawn_from{};  ///< The name of a Parameter's distribution, if that varies.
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
    std::vector<Variable> attributes;  ///< The inherited ones first.
    std::vector<Member> members;       ///< One for each of Code::member_names.
    Index process = no_index;
    std::array<Index, devs_function_names.size()> functions{};  ///< Unless it is an element.
    bool may_forget_elapsed = false;                            ///< Its External does not look at the time.
    Span span;

    [[nodiscard]] Index function(DevsFunction which) const { return functions.at(static_cast<std::size_t>(which)); }
};

/// A place in the model where sets or things come from.
struct Origin {
    std::string name;
    std::string owner_class;  ///< Empty unless it is an attribute.
    Type type;
    bool is_queue = false;
    bool reassigned = false;  ///< Its variable is also used to point at others.
    std::string unit{};
};

struct Routine {
    enum class Kind : std::uint8_t { other, process, method, event, activity };

    std::string name;
    Kind kind = Kind::other;
    Index owner = root_class;
    Index member = no_index;  ///< Its name among the members, if it belongs to a class.
    std::vector<Variable> arguments;
    Type result;
    Index start = 0;
    Index end = 0;
    Register frame_size = 0;
    Span span;
    std::vector<std::pair<std::string, Register>> locals;
};

/// The instructions from `start` up to the `advance` at `end` compute it, and are run again while the process waits.
struct Condition {
    Index start = 0;
    Index end = 0;
    bool pure = true;
    bool polled = false;  ///< It reads something that gives no notice of its changes, such as the clock.
    bool on_clock_alone = false;
    bool limited = false;  ///< The `advance` has a time-out in `c`, and tells in `a` whether it was met.
};

struct ActivityCode {
    Index test;  ///< A routine that begins with the condition.
    Index condition;
    Index start;
};

struct Plot {
    std::string name;
    std::string unit;
    Index routine;
};

/// A place that draws from or makes a distribution.
struct Draw {
    enum class Table : std::uint8_t { none, discrete, tabulated, by_period, arrival_rate };

    std::string name;  ///< Of the distribution.
    const detail::Family* family = nullptr;
    Table table = Table::none;
    std::string stream;
};

struct Function {
    enum class Shape : std::uint8_t { rising, vee, sine, cosine };

    std::string_view name;
    std::size_t least;
    std::size_t most;
    double (*apply)(std::span<const double>);
    Shape shape = Shape::rising;
};
[[nodiscard]] std::span<const Function> functions();

/// What can be asked of a thing, told to it, or waited for.
enum class Word : std::uint8_t {
    // A thing gives notice when these change ...
    capacity,
    in_use,
    available,
    amount,
    room,
    value,
    length,
    is_empty,
    is_not_empty,
    first,
    // ... but not these ...
    waiting,
    mean_wait,
    max_wait,
    granted,
    preemptions,
    total_put,
    total_got,
    count,
    sum,
    min,
    max,
    deviation,
    variance,
    histogram,
    // ... and these also move between events, unless they are a tally's.
    mean,
    percentile,
    integral,
    utilisation,
    mean_waiting,
    // Told
    add,
    take,
    set,
    // Waited for
    claim,
    preempt,
    put,
    get,
    receive,
    resumption,
};

enum class Place : std::uint8_t { tail, head, after, before, sorted };
enum class SetFigure : std::uint8_t { mean_length, max_length, min_length, mean_time, max_time, min_time, completed };
enum class Query : std::uint8_t {
    name,
    serial,
    exists,
    is_scheduled,
    is_waiting,
    is_passive,
    is_interrupted,
    is_finished
};

/// Results go to register `a`; operands are `b` and `c`. A list of operands starts at `b` and is `c` long.
enum class Op : std::uint8_t {
    // Without effect on the model, and so allowed in a condition
    constant,
    move,
    check,  ///< That `b` has the type `index`.
    get_global,
    get_attribute,
    now,
    latest,  ///< With `c`, it may be one of many.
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
    function,
    jump,
    jump_if,
    jump_unless,
    jump_if_given,  ///< If the user has set the parameter `c`.
    loop_test,      ///< Leaves the loop unless `b` is true or at least 1.
    loop_again,     ///< To `index` if `b` is a count, which it lowers; else to `c`, where `b` is computed anew.
    call,
    call_member,
    give_back,
    is_a,
    has_member,
    query,
    length,
    is_empty,
    is_not_empty,
    first,
    last,
    contains,
    is_in,  ///< As `contains`, but the element must exist.
    successor,
    predecessor,  ///< With `index`, for SortedOn.
    set_time,
    time_in,
    set_figure,
    mark,  ///< A statement begins, for the trace.
    open_walk,
    walk_on,
    distribution,
    ask,          ///< `b` for the Word `index`, perhaps with the number `c`.
    ask_average,  ///< The same, for what moves between events.
    get_item,     ///< Of the first of the list. With `index`, the rows of an array count as one.
    holding,      ///< How much the running element, or with `index` the element `b`, holds of the resource `c`.
    // With effect
    set_global,
    set_attribute,
    advance,
    advance_while,
    advance_until,
    passivate,
    create,
    create_set,
    renew_set,  ///< A new set, unless `b` is one that has never been used.
    lease,      ///< Ties the life of the set `b` to register `a`.
    destroy,
    start,  ///< Here and in the next three, `index` is the class that `b` is known to have.
    interrupt,
    resume,
    proceed,
    cancel,
    finish,
    enter,  ///< `b` enters `c` at the Place `index`, next to `a`.
    leave,
    clear,
    sample,
    sample_family,
    read,
    can_read,
    write,
    report,
    reset_statistics,
    make,  ///< The thing of the origin `index`. The list has its sizes, and `a` says how many; then its values.
    set_item,
    tell,
    line_up,  ///< Waits for the Word `index`. The list begins with a time-out or None.
    release,  ///< The list is a holder as for `holding`, a resource, and perhaps a quantity.
    send,
    connect,
    intrude,      ///< An attribute of the atomic `b` has been set, perhaps from outside.
    build,        ///< Runs the Structure of the coupled model `b`.
    adapt,        ///< As `create`, but behind an adapter.
    schedule,     ///< The event `index` with the list, at the time in `a` and the priority behind that.
    unschedule,   ///< Those that begin with the list.
    write_to,     ///< The file `index`.
    find_sorted,  ///< If the set `c` knows the place of `b` by the attribute in `a`, puts it there and jumps.
    rekey,        ///< The attribute `index` of `b`, on which sets may be sorted, has changed.
};

[[nodiscard]] constexpr bool has_effect(Op op) { return op >= Op::set_global; }

[[nodiscard]] constexpr bool is_wait(Op op) { return (op >= Op::advance && op <= Op::passivate) || op == Op::line_up; }

struct Instruction {
    Op op;
    Register a = 0;
    Register b = 0;
    Register c = 0;
    Index index = 0;
    unsigned line = 0;
};

/// Where an instruction and its operands were written, for errors.
struct Written {
    Span whole;
    Span b;
    Span c;
};

/// None, a truth value, a number or a text.
using Literal = std::variant<std::monostate, bool, double, std::string>;

/// The file of a Read or a Write: a name, or else a parameter that holds one.
struct DataSource {
    std::string path;
    Index parameter = no_index;
    Span span;
    std::string column{};  ///< Empty for all values in turn.
};

struct Code {
    explicit Code(Source given) : source(std::move(given)) {}

    [[nodiscard]] bool is_a(Index kind, Index ancestor) const {
        while (kind != ancestor && kind != no_index) kind = classes[kind].parent;
        return kind == ancestor;
    }
    [[nodiscard]] const Routine& routine_at(Index instruction) const;
    /// "a number", "a Job"
    [[nodiscard]] std::string describe(Type type) const;

    Source source;
    std::vector<Instruction> instructions;
    std::vector<Written> written;  ///< Beside the instructions.
    std::vector<Literal> constants;
    std::vector<Type> checks;
    std::vector<Variable> globals;
    std::vector<std::string> member_names;
    std::vector<Class> classes;
    std::vector<Routine> routines;
    std::vector<Origin> origins;
    std::vector<Condition> conditions;
    std::vector<Draw> draws;
    std::vector<DataSource> data_sources;
    std::vector<DataSource> written_files;
    std::vector<ActivityCode> activities;
    std::vector<Plot> plots;
    std::string time_unit;
    bool marks_lines = false;

    /// One that holds only if the statistics are reset, and the variable with this key, if any, changes before and
    /// after that.
    struct DoubtAtReset {
        Doubt doubt;
        std::string key;
    };
    std::vector<Doubt> doubts;
    std::vector<DoubtAtReset> doubts_at_reset;
    std::optional<Doubt> doubt_without_length;

    // Routines that run outside any process.
    Index set_parameters = 0;
    Index set_globals = 0;
    Index report_kpis = 0;
};

}  // namespace hawser::language
