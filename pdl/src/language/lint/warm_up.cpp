// Figures that mix the whole run with the time after the warm-up. The warnings are given only if there is a warm-up.

#include <algorithm>
#include "language/lint/linter.hpp"

namespace hawser::language {

namespace {

class WarmUpChecks {
public:
    explicit WarmUpChecks(const Linter& linter) : linter_(linter) {}

    void find() {
        for (const Declaration& kpi : linter_.model.kpis) check_result(*kpi.value);
        for_each_expression(linter_.model, [this](const Expr& expr) {
            if (linter_.is(expr, Op::report) && expr.operands.size() > 1) check_result(expr.operands[1]);
            if (expr.is(Operator::divide)) check_ratio(expr.operands.front(), expr.operands.back());
        });
        for (const RoutineText& routine : linter_.model.routines) {
            for_each_statement(routine.body, [this](const Statement& statement) { check_state(statement); });
        }
    }

private:
    [[nodiscard]] bool is_counter(const Expr& expr) const {
        const Declaration* const declared =
            expr.form == Expr::Form::name ? linter_.declaration(expr.name.key) : nullptr;
        return declared != nullptr && declared->type.name.key == "counter";
    }

    [[nodiscard]] bool is_reset(const Expr& expr) const {
        const std::string& key = expr.name.key;
        const Builtin* const member = linter_.code.registry.find(TypeId::any, key);
        const bool is_total = member != nullptr && has_any(member->effects, Effects::total);
        return is_counter(expr) || (expr.owner && is_total && !linter_.is_declared(key));
    }

    static bool changes_by(const Statement& statement, Operator op) {
        const Expr* first = &*statement.value;
        bool is_op = statement.update == op;
        while (!statement.update && first->is(op)) {
            is_op = true;
            first = &first->operands.front();
        }
        return is_op && (statement.update || first->name.key == statement.target->name.key);
    }

    /// A variable that is only ever added to, and is no Counter.
    [[nodiscard]] bool is_sum(const Expr& expr) const {
        if (expr.form != Expr::Form::name || is_counter(expr)) return false;
        const auto [known, is_new] = sums_.try_emplace(expr.name.key);
        if (!is_new) return known->second;
        const Declaration* const declared = linter_.declaration(expr.name.key);
        const auto all = linter_.assignments(expr.name.key);
        const auto adds = [](const Linter::Assignment& one) { return changes_by(*one.statement, Operator::add); };
        const auto begins = [](const Linter::Assignment& one) {
            const Statement& statement = *one.statement;
            return one.routine->kind == RoutineText::Kind::main && statement.value->form == Expr::Form::number &&
                   std::all_of(one.routine->body.begin(), one.routine->body.end(), [&](const Statement& other) {
                       return other.span.begin >= statement.span.begin || other.kind == Statement::Kind::assign;
                   });
        };
        known->second = declared != nullptr && declared->type.name.key != "timeweighted" &&
                        std::ranges::any_of(all, adds) &&
                        std::ranges::all_of(all, [&](const auto& one) { return adds(one) || begins(one); });
        return known->second;
    }

    void check_sum(const Expr& sum) {
        add(sum.span,
            fmt::format("{0} includes the warm-up; declare it as {0}: Counter, which starts again after that",
                        sum.name.text),
            sum.name.key);
    }

    // A sum that stands alone, or is divided by Now, may be meant to cover the whole run.
    void check_result(const Expr& result) {
        for_each_part(result, [this](const Expr& expr) {
            if (!expr.is(Operator::divide)) return;
            const Expr& below = expr.operands.back();
            check_ratio(expr.operands.front(), below);
            const bool is_length = mentions(below, "run") && (mentions(below, "length") || mentions(below, "warmup"));
            if (!is_length && !has_term(below, &WarmUpChecks::is_sum) && !has_term(below, &WarmUpChecks::is_reset))
                return;
            for_each_term(expr, [this](const Expr& term) {
                if (is_sum(term)) check_sum(term);
            });
        });
    }

    /// A difference is skipped, since the modeller may be subtracting the warm-up.
    template <class Visit>
    static void for_each_term(const Expr& expr, const Visit& visit) {
        if (expr.is(Operator::subtract)) return;
        visit(expr);
        for (const Expr& operand : expr.operands) for_each_term(operand, visit);
    }

    [[nodiscard]] bool has_term(const Expr& expr, bool (WarmUpChecks::*test)(const Expr&) const) const {
        bool found = false;
        for_each_term(expr, [&](const Expr& term) { found = found || (this->*test)(term); });
        return found;
    }

    void check_ratio(const Expr& above, const Expr& below) {
        if (is_sum(above) && is_reset(below)) check_sum(above);
        if (is_reset(above) && is_sum(below)) check_sum(below);
        if (is_reset(above) && below.is_word() && linter_.is(below, Op::now)) {
            add(below.span,
                fmt::format("{} starts again after the warm-up, but Now does not; divide by (Now - Run.WarmUp)",
                            linter_.quote(above)),
                {});
        }
    }

    // A Counter may be lowered by a cost. But one that goes up and down by 1 counts what is present, and must not be
    // reset.
    void check_state(const Statement& statement) {
        if (statement.kind != Statement::Kind::assign || !is_counter(*statement.target)) return;
        if (!changes_by(statement, Operator::subtract)) return;
        const Expr& amount = statement.update ? *statement.value : statement.value->operands.back();
        if (amount.form != Expr::Form::number || amount.number != 1) return;
        add(statement.target->span,
            fmt::format("{0} goes up and down, but as a Counter it is set to 0 after the warm-up; declare it as {0}: "
                        "TimeWeighted",
                        statement.target->name.text),
            {});
    }

    void add(Span span, std::string message, std::string key) {
        constexpr std::size_t most = 20;
        std::vector<Code::WarningAtReset>& warnings = linter_.code.warnings_at_reset;
        const bool is_known = !key.empty() && std::ranges::count(warnings, key, &Code::WarningAtReset::key) > 0;
        if (!is_known && warnings.size() < most) warnings.push_back({{span, std::move(message)}, std::move(key)});
    }

    const Linter& linter_;
    mutable std::map<std::string, bool> sums_;
};

}  // namespace

void check_warm_up(const Linter& linter) { WarmUpChecks{linter}.find(); }

}  // namespace hawser::language
