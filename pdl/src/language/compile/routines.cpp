// The kinds of routine, and the registers and instructions that all of them need.

#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include <limits>
#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

RoutineCompiler::RoutineCompiler(Compilation& shared, Index routine, Index owner)
    : shared_(shared), code_(shared.code), symbols_(shared.symbols), routine_(routine), owner_(owner) {
    code_.routines[routine].start = here();
}

void RoutineCompiler::end_routine() {
    emit(Op::return_value, 0, constant({}, statement_), {});
    code_.routines[routine_].end = here();
    code_.routines[routine_].frame_size = frame_size_;
}

void RoutineCompiler::body(const RoutineText& text) {
    is_method_ = text.kind == RoutineText::Kind::method;
    begin_statement(text.name.span);
    for (std::size_t i = 0; i < text.arguments.size(); ++i) {
        const Name& name = text.arguments[i].name;
        if (find_local(name.key) != nullptr) shared_.diagnostics.add(name.span, "two arguments have this name");
        Local& argument = add_local(name, code_.routines[routine_].arguments[i].type);
        argument.declared = argument.used = true;
    }
    block(text.body);
    report_unused_near_misses();
    end_routine();
}

// A misspelled attribute would otherwise pass as a new local variable.
void RoutineCompiler::report_unused_near_misses() {
    constexpr std::size_t shortest = 4;
    constexpr int most_looks = 200;  // Each look compares a name with all others.
    for (const auto& [key, local] : locals_) {
        if (local.used || local.declared || key.size() < shortest || key.find_first_of("0123456789") < key.size())
            continue;
        if (++shared_.unused_locals > most_looks) return;
        std::vector<std::string> names;
        const auto offer = [&](const Variable& variable) {
            const bool assignable = variable.role != Variable::Role::parameter;
            if (assignable && symbols_.may_be(local.type, variable.type)) names.push_back(variable.name);
        };
        std::ranges::for_each(code_.classes[owner_].attributes, offer);
        std::ranges::for_each(code_.globals, offer);
        if (const auto near = text::nearest(key, names)) {
            shared_.diagnostics.add(
                local.name.span,
                fmt::format("{} is a new name that is never used; did you mean {}?", local.name.text, *near));
        }
    }
}

void RoutineCompiler::parameters(const std::vector<Declaration>& declared) {
    for (const auto& [global, otherwise] :
         {std::pair{warmup_global, 0.0}, std::pair{length_global, std::numeric_limits<double>::infinity()}}) {
        const Index given = emit(Op::jump_if_given, 0, {}, {global, {}, {}});
        emit(Op::set_global, 0, constant(otherwise, {}), {}, global);
        patch_jump(given);
    }
    visible_globals_ = length_global + 1;
    for (const Declaration& one : declared) {
        const Index global = symbols_.find_global(one.name.key);
        if (global == no_index) continue;
        if (one.value) shared_.diagnostics.attempt([&] { parameter(one); });
        visible_globals_ = std::max(visible_globals_, global + 1);
    }
    end_routine();
}

void RoutineCompiler::parameter(const Declaration& declared) {
    begin_statement(declared.name.span);
    const Index global = symbols_.find_global(declared.name.key);
    const Index given = emit(Op::jump_if_given, 0, {}, {global, {}, {}});
    const Operand first = value(*declared.value, {TypeId::plain});
    shared_.pure_ranges.push_back({given, here(), "a Parameter"});
    Type& type = code_.globals[global].type;
    require_fit(first, type, declared.name.text);
    if (first.type.id == TypeId::distribution && declared.value->name.key != "constant")
        code_.globals[global].drawn_from = declared.value->name.text;
    // A distribution may be replaced by a number, so its type stays open.
    if (!declared.type.name.given() && first.type.id != TypeId::distribution && first.type.id != TypeId::any) {
        type = is_run_setting(global) ? type : first.type;
    }
    emit(Op::set_global, 0, first, {}, global);
    patch_jump(given);
}

void RoutineCompiler::first_values(const std::vector<Declaration>& declared) {
    for (const Declaration& one : declared) {
        const Index global = routine_ == code_.set_globals ? symbols_.find_global(one.name.key) : no_index;
        const Index slot = routine_ != code_.set_globals ? symbols_.member_of(owner_, one.name.key).slot : no_index;
        if (global == no_index && slot == no_index) continue;
        const Variable& variable = global != no_index ? code_.globals[global] : code_.classes[owner_].attributes[slot];
        if (!one.value && !is_builtin_object(variable.type.id)) continue;
        begin_statement(one.name.span);
        assigned_name_ = one.name.text;
        shared_.diagnostics.attempt([&] {
            const Operand first = first_value(one, variable.type, variable.origin);
            if (is_builtin_object(variable.type.id) && global != no_index) {
                emit(Op::set_global, 0, first, {}, global);
            } else if (is_builtin_object(variable.type.id)) {
                emit(Op::set_attribute, 0, self(one.name.span), first, symbols_.find_member_name(one.name.key));
            } else if (global != no_index) {
                assign_global(global, one.name, first);
            } else {
                assign_attribute(self(one.name.span), one.name, first);
            }
        });
    }
    end_routine();
}

void RoutineCompiler::kpis(const std::vector<Declaration>& declared) {
    std::set<std::string> seen;
    for (const Declaration& one : declared) {
        begin_statement(one.name.span);
        shared_.diagnostics.attempt([&] {
            if (!seen.insert(one.name.key).second)
                throw CompileError(one.name.span, "two KPIs have this name; rename one");
            code_.kpi_names.push_back(one.name.text);
            const Index start = here();
            const Operand title = constant(one.name.text, one.name.span);
            const Operand figure = value(*one.value, {TypeId::number});
            const Operand unit = constant(one.type.unit ? one.type.unit->text : "", one.name.span);
            const std::vector<Operand> operands = list({title, figure, unit});
            shared_.pure_ranges.push_back({start, here(), "a KPI"});
            compute_on(Op::report, {TypeId::nothing}, one.name.span, operands);
        });
    }
    end_routine();
}

void RoutineCompiler::plot(const Declaration& declared) {
    begin_statement(declared.name.span);
    shared_.diagnostics.attempt([&] {
        const Operand plotted = value(*declared.value, {TypeId::number});
        shared_.pure_ranges.push_back({code_.routines[routine_].start, here(), "a Plot"});
        emit(Op::return_value, 0, plotted, {});
        code_.plots.push_back({declared.name.text, declared.type.unit ? declared.type.unit->text : "", routine_});
    });
    end_routine();
}

void RoutineCompiler::activity_test(const Expr& condition, Index start) {
    begin_statement(condition.span);
    shared_.diagnostics.attempt([&] {
        const Operand holds = this->condition(condition);
        const Index index = next_index(code_.conditions);
        code_.conditions.push_back({code_.routines[routine_].start, here()});
        shared_.pure_ranges.push_back({code_.routines[routine_].start, here(), "the condition of an activity", index});
        emit(Op::advance_until, 0, holds, {}, index);
        code_.activities.push_back({routine_, index, start});
    });
    end_routine();
}

void RoutineCompiler::rule_test(const RuleDeclaration& rule, Index method) {
    const Span heading = code_.routines[method].span;
    std::vector<Operand> operands{self(heading)};
    for (std::size_t i = 0; i < code_.routines[method].arguments.size(); ++i)
        operands.push_back({local_register(), {}, heading});
    const Operand last_answer{local_register(), {TypeId::boolean}, heading};
    begin_statement(heading);
    const Index start = here();
    const Operand answer = compute_on(Op::call, {}, heading, list(operands), method);
    const Operand differs = compute(Op::unequal, {TypeId::boolean}, heading, answer, last_answer);
    const Index condition = next_index(code_.conditions);
    code_.conditions.push_back({start, here()});
    shared_.pure_ranges.push_back({code_.routines[method].start, code_.routines[method].end, rule.name, condition});
    emit(Op::advance_until, 0, differs, {}, condition);
    code_.rules.push_back({&rule, method, routine_, condition, answer.at});
    end_routine();
}

Register RoutineCompiler::temporary(std::size_t count) {
    const Register first = top_;
    top_ += static_cast<Register>(count);
    frame_size_ = std::max(frame_size_, top_);
    return first;
}

Register RoutineCompiler::local_register() {
    floor_ = top_ = ++frame_size_;
    return frame_size_ - 1;
}

Index RoutineCompiler::emit(Op op, Register a, const Operand& b, const Operand& c, Index index) {
    constexpr Index most_instructions = 2'000'000;
    if (here() == most_instructions) {
        shared_.diagnostics.add(statement_, "the model grows past the limit of 2 million instructions here");
        shared_.diagnostics.throw_if_any();
    }
    const auto is_self = [](const Operand& operand) { return operand.at == 0 && operand.type.id != TypeId::any; };
    if (is_self(b) || is_self(c)) shared_.uses_of_self.insert(here());
    const Site site = code_.source.site_of(statement_);
    code_.instructions.push_back(
        {op, a, b.at, c.at, index, site.line, op != Op::constant ? code_.registry.find(op) : nullptr, site.file});
    code_.spans.push_back({statement_, b.span, c.span});
    return here() - 1;
}

Operand RoutineCompiler::compute(Op op, Type type, Span span, const Operand& b, const Operand& c, Index index) {
    const Operand result{temporary(), type, span};
    if (code_.registry[type.id].is_scoped) scoped_temporaries_.push_back(result.at);
    code_.spans[emit(op, result.at, b, c, index)].whole = span;
    return result;
}

Operand RoutineCompiler::constant(Literal literal, Span span) {
    TypeId id = TypeId::none;
    if (std::holds_alternative<bool>(literal)) id = TypeId::boolean;
    if (std::holds_alternative<double>(literal)) id = TypeId::number;
    if (std::holds_alternative<std::string>(literal)) id = TypeId::text;
    code_.constants.push_back(std::move(literal));
    return compute(Op::constant, {id}, span, {}, {}, next_index(code_.constants) - 1);
}

void RoutineCompiler::move(Register to, const Operand& from) { emit(Op::move, to, from, {}); }

}  // namespace hawser::language
