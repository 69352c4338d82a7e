// Checks and translates the statements of one routine. Its functions are grouped in files as they are here.
#pragma once

#include <functional>
#include "language/compile/symbols.hpp"

namespace hawser::language {

/// Instructions that must not change the model. They are checked when all methods are known.
struct PureRange {
    Index start;
    Index end;
    std::string_view what;       ///< For the error. Empty if only the run shows whether this is a time or a condition.
    Index condition = no_index;  ///< In Code::conditions.
};

/// What the routines of one model share.
struct Compilation {
    Code& code;
    Symbols& symbols;
    Diagnostics& diagnostics;
    std::vector<PureRange> pure_ranges{};
    std::set<Index> uses_of_self{};  ///< The instructions with Self as `b` or `c`, where 0 may also mean no operand.
    int unused_locals = 0;
};

/// Finds the methods that the registry declares as rules.
void compile_rules(Compilation& shared);
/// Call it when all routines are compiled.
void check_effects(Compilation& shared);
void find_condition_inputs(Compilation& shared);

/// A value that has been computed.
struct Operand {
    Register at = 0;
    Type type;
    Span span;
};

class RoutineCompiler {
public:
    RoutineCompiler(Compilation& shared, Index routine, Index owner);

    // routines.cpp: each of these functions compiles a whole routine.
    void body(const RoutineText& text);
    void parameters(const std::vector<Declaration>& declared);
    void first_values(const std::vector<Declaration>& declared);
    void kpis(const std::vector<Declaration>& declared);
    void plot(const Declaration& declared);
    void activity_test(const Expr& condition, Index start);
    void rule_test(const RuleDeclaration& rule, Index method);

private:
    struct Local {
        Name name;
        Register at = 0;
        Type type;
        bool declared = false;  ///< Its type is fixed.
        bool used = false;
        bool counts = false;  ///< The variable of a counted loop.
    };
    /// The element that a selection or SortedOn is looking at. Its attributes need no owner.
    struct Candidate {
        Operand element;
        std::vector<std::string> names;
        bool named_in_clause = false;
        bool used = false;
    };
    /// As a statement, a name cannot mean a variable.
    enum class Use : std::uint8_t { value, statement };

    // routines.cpp
    void end_routine();
    void parameter(const Declaration& declared);
    void report_unused_near_misses();
    Register temporary(std::size_t count = 1);
    /// A register that lasts to the end of the routine.
    Register local_register();
    Index emit(Op op, Register a, const Operand& b, const Operand& c, Index index = 0);
    Operand compute(Op op, Type type, Span span, const Operand& b, const Operand& c, Index index = 0);
    Operand constant(Literal literal, Span span);
    void move(Register to, const Operand& from);
    [[nodiscard]] Index here() const { return next_index(code_.instructions); }
    /// Makes the next instruction the target of the jump.
    void patch_jump(Index jump) { code_.instructions[jump].index = here(); }
    [[nodiscard]] Operand self(Span span) const { return {0, {TypeId::element, owner_}, span}; }
    [[nodiscard]] std::string quote(Span span) const { return code_.source.quote(span); }
    void warn(Span span, std::string message) { code_.warnings.push_back({span, std::move(message)}); }

    // statements.cpp
    void block(const std::vector<Statement>& statements);
    void begin_statement(Span span);
    void simple(const Statement& statement);
    void clear_scoped_temporaries();
    void call(const Expr& expr);
    void return_statement(const Statement& statement);

    // assignment.cpp
    void assignment(const Statement& statement);
    Operand updated(const Operand& held, Operator op, const Operand& amount);
    void assign(const Expr& target, const Operand& value);
    void assign_global(Index global, const Name& name, const Operand& value);
    void assign_attribute(const Operand& owner, const Name& name, const Operand& value);
    void require_fit(const Operand& value, Type type, const std::string& name) const;
    void check_during_run(const Operand& value, Type type);
    void declare(const Declaration& declared);
    Local& add_local(const Name& name, Type type);

    // loops.cpp
    void loop(const Statement& statement);
    void for_each(const Statement& statement);
    void for_each_item(const Statement& statement, const Operand& list);
    void count(const Statement& statement);
    /// A loop of so many rounds. `variable_for` computes the variable from the number of rounds done.
    void counted_loop(const Statement& statement, const Name& name, const Operand& rounds,
                      const std::function<Operand(const Operand& done)>& variable_for);
    void loop_body_with(const Local& variable, const Statement& statement, Index exit, const Instruction& again);
    Operand kept(const Operand& operand);
    void loop_body(const Statement& statement, std::vector<Index> exits, const Instruction& again);

    // waits.cpp
    void advance(const Expr& clause);
    Operand wait_on(const Expr& given, const Operand* limit);
    [[nodiscard]] bool is_advance(const Expr& expr) const;
    Operand within(const Expr& expr);

    // object_declarations.cpp
    Operand first_value(const Declaration& declared, Type type, Index origin);
    /// A time-weighted value stands for its number.
    Operand plain(const Operand& operand);
    [[nodiscard]] bool stands_for_number(Type type) const {
        return code_.registry.find(type.id, "=") != nullptr && type.id != TypeId::any;
    }
    /// Calls the setter of the property, or with no name that of the object's own number.
    void set_property(const Operand& owner, const std::string& key, const Operand& value, Span span);
    /// "; did you mean Tank.Amount?"
    [[nodiscard]] std::string how_to_read(TypeId type, const std::string& name) const;
    /// "; write Put(Tank, 5) ..."
    [[nodiscard]] std::string how_to_change(TypeId type, const std::string& name) const;
    std::vector<Operand> item_operands(const Operand& list, const Expr& expr);
    Operand item(const Operand& list, const Expr& expr);
    /// The array or Input that `expr` takes an item from, if it does. Its owner has been computed.
    std::optional<Operand> indexed(const Expr& expr, const Operand* owner);

    // events_and_messages.cpp
    /// Gives the event's routine, and a list of its Self and its arguments.
    std::pair<Index, std::vector<Operand>> event_call(const Expr& expr, bool needs_arguments);
    Operand schedule(const Expr& expr);
    Operand unschedule(const Expr& expr);
    Operand send(const Expr& expr);
    Operand connect(const Expr& expr);
    Operand port_in(const Expr& expr);

    [[nodiscard]] Operand main_element(Span span) {
        return compute(Op::latest, {TypeId::element, main_class}, span, {}, {}, main_class);
    }

    // expressions.cpp
    Operand value(const Expr& expr) { return plain(reference(expr)); }
    Operand reference(const Expr& expr);
    Operand value(const Expr& expr, Type wanted);
    Operand condition(const Expr& expr);
    void require(const Operand& operand, Type wanted) const;
    Operand operation(const Expr& expr);
    Operand logic(const Expr& expr);
    Operand comparison(const Expr& expr, const Operand& left, const Operand& right);
    /// Puts the values in consecutive registers, behind `owner` if there is one.
    std::vector<Operand> list(std::span<const Expr> exprs, const Operand* owner = nullptr,
                              const std::function<TypeId(std::size_t position)>& wanted = {});
    std::vector<Operand> list(const std::vector<Operand>& computed);
    Operand compute_on(Op op, Type type, Span span, const std::vector<Operand>& operands, Index index = 0);
    void count_operands(const Expr& expr, std::size_t least, std::size_t most, std::string_view example,
                        std::size_t uncounted = 0) const;

    // set_selection.cpp
    Operand selection(const Expr& expr);
    [[nodiscard]] Operand candidate_for(const Expr& selection, const Operand& set, Register at) const;
    void skip_unless_chosen(const Expr& selection, const Operand& set, const Operand& element,
                            std::vector<Index>& skips);
    Operand key_for(const Expr& key, Candidate candidate, std::string_view what);
    void enter(const Expr& call, const Operand& element, const Operand& set, const Expr* mover);
    Operand sorted_place(const Expr& key, const Operand& element, const Operand& set, const Expr* mover);

    // name_lookup.cpp
    Operand name(const Expr& expr, Use use);
    std::optional<Operand> scoped_name(const Expr& expr, Use use);
    std::optional<Operand> outer_name(const Expr& expr, Use use);
    Operand latest(Index kind, Span span, bool is_meant = false);
    Local* find_local(const std::string& key);
    [[nodiscard]] bool is_variable(const std::string& key);
    [[nodiscard]] std::vector<std::string> visible_names() const;
    [[noreturn]] void fail_unknown_name(const Expr& expr, Use use);
    Operand create(const Expr& expr, Use use);
    Operand create_set(AllocationSite origin, Span span);

    // member_access.cpp
    [[nodiscard]] std::vector<Index> classes_with(Type owner, const Expr& expr, Use use) const;
    Operand member(const Operand& owner, const Expr& expr, Use use);
    Operand own_member(const Operand& owner, const Expr& expr, const std::vector<Index>& classes);
    Operand invoke(const Operand& owner, const Expr& expr, Op op, Index index, const Routine* known);
    std::vector<Operand> arguments_for(const Operand& owner, const Expr& expr, const Routine& routine);
    Operand builtin_member(const Operand& owner, const Expr& expr, const Builtin& builtin);
    Operand membership_call(const Operand& owner, const Expr& expr, const Builtin& builtin);
    [[noreturn]] void fail_no_member(const Operand& owner, const Name& name) const;

    // builtin_calls.cpp
    /// Nothing if the name is no built-in that stands without an owner.
    std::optional<Operand> builtin_function(const Expr& expr);
    Operand call_builtin(const Builtin& builtin, const Expr& expr, const Operand* owner = nullptr,
                         const Operand* time_out = nullptr);
    /// The value, converted if the parameter needs a file, a resource or a level.
    Operand argument(const Expr& given, TypeId wanted);
    Operand emit_builtin(const Builtin& builtin, Span span, const std::vector<Operand>& operands, Index index = 0);
    void count_arguments(const Expr& expr, const Builtin& builtin) const;
    /// The arguments of a call, less the named ones at its end.
    [[nodiscard]] std::span<const Expr> positional_arguments(const Expr& call, const Builtin& builtin) const;
    /// Appends their values to the list, and gives their position in Code::named_arguments.
    Index add_named_arguments(std::span<const Expr> given, const Builtin& builtin, std::vector<Operand>& operands);
    std::optional<SampleSite> distribution_named(const Expr& expr);
    Operand distribution(const Expr& expr, SampleSite draw, Op op);
    Operand sample(const Expr& expr);
    Operand read(const Expr& expr, const Builtin& builtin);
    std::vector<Operand> writable(const Expr& expr);
    DataSource file_named(const Expr& file, const std::string& example);
    void write_to(const Expr& expr, const Expr& file);

    Compilation& shared_;
    Code& code_;
    Symbols& symbols_;
    Index routine_;
    Index owner_;
    bool is_method_ = false;
    Index visible_globals_ = no_index;  ///< A Parameter sees only the Parameters above it.

    Span statement_;
    std::string assigned_name_;  ///< Names a queue that the statement creates.
    std::map<std::string, Local> locals_;
    std::vector<Candidate> candidates_;
    struct Latest {
        Register at = 0;
        const Statement* loop = nullptr;  ///< The loop in which the element was created.
    };
    std::map<Index, Latest> latest_;  ///< Per class, the element that this routine created last.
    struct OpenLoop {
        const Statement* statement;
        std::vector<Index> exits;
    };
    std::vector<OpenLoop> loops_;
    unsigned samples_ = 0;
    std::vector<Register> scoped_temporaries_;  ///< Of this statement: see BuiltinType::is_scoped.

    // Temporaries lie from `floor_` up and last for one statement. No register from `frame_size_` up was ever used.
    Register floor_ = 1;
    Register top_ = 1;
    Register frame_size_ = 1;
};

}  // namespace hawser::language
