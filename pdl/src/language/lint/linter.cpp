#include "language/lint/linter.hpp"
#include <algorithm>

namespace hawser::language {

Linter::Linter(const ModelText& text, Code& compiled) : model(text), code(compiled) {
    const auto declare = [this](const std::vector<Declaration>& all) {
        for (const Declaration& one : all) {
            const auto [entry, is_new] = declarations_.emplace(one.name.key, &one);
            if (!is_new) entry->second = nullptr;
        }
    };
    declare(model.parameters);
    declare(model.globals);
    for (const Declaration& one : model.parameters) parameters_.insert(one.name.key);
    for (const ClassText& kind : model.classes) declare(kind.attributes);
    for (const RoutineText& routine : model.routines) {
        routines_.insert(routine.name.key);
        for_each_statement(routine.body, [&](const Statement& statement) {
            if (statement.kind == Statement::Kind::assign)
                assignments_[statement.target->name.key].push_back({&statement, &routine});
        });
    }
    const auto note_creation = [this](const Expr& expr) {
        if (creates(expr)) created_repeatedly_.insert(expr.owner->name.key);
    };
    for (const RoutineText& routine : model.routines) {
        if (routine.kind != RoutineText::Kind::main) for_each_expression(routine.body, note_creation);
        for_each_statement(routine.body, [&](const Statement& statement) {
            if (is_loop(statement)) for_each_expression(statement.body, note_creation);
        });
    }
    for (const Instruction& instruction : code.instructions) ops_.insert(instruction.op);
}

bool Linter::is_global(const Declaration* declared) const {
    return std::ranges::any_of(model.globals, [&](const Declaration& global) { return &global == declared; });
}

bool Linter::takes_time(const Statement& statement) const {
    if (statement.kind != Statement::Kind::call) return false;
    const Builtin* const called = builtin(*statement.value);
    return is_advance(statement) || (called != nullptr && called->wait);
}

std::span<const Linter::Assignment> Linter::assignments(const std::string& key) const {
    const auto found = assignments_.find(key);
    return found != assignments_.end() ? std::span{found->second} : std::span<const Assignment>{};
}

const Declaration* Linter::declaration(const std::string& key) const {
    const auto found = declarations_.find(key);
    return found != declarations_.end() ? found->second : nullptr;
}

const Builtin* Linter::builtin(const Expr& expr) const {
    const std::string& key = expr.name.key;
    if (expr.form != Expr::Form::name || is_declared(key) || routines_.contains(key) || !assignments(key).empty())
        return nullptr;
    const Builtin* const function = expr.owner ? nullptr : code.registry.find(TypeId::nothing, key);
    return function != nullptr ? function : code.registry.find(TypeId::any, key);
}

bool Linter::calls(const std::vector<Statement>& block, Op op) const {
    bool found = false;
    for_each_expression(block, [&](const Expr& part) { found = found || is(part, op); });
    return found;
}

bool Linter::is_advance(const Expr& call) const {
    if (call.owner) return false;
    const std::string& key = call.name.key;
    const auto is_it = [&](const Name& alias) { return alias.key == key; };
    return (key == "advance" || std::ranges::any_of(model.aliases, is_it)) && !routines_.contains(key);
}

void add_warnings(const ModelText& model, Code& code) {
    const Linter linter{model, code};
    check_waits(linter);
    check_variables(linter);
    check_control_flow(linter);
    check_warm_up(linter);
    check_queues(linter);
    check_numbers(linter);
    check_atomics(linter);
    check_captured_locals(linter);
    drop_warnings_about_unneeded(linter);

    const auto place = [](const Warning& warning) { return warning.span.begin; };
    std::ranges::stable_sort(code.warnings, {}, place);
    const auto is_same = [&](const Warning& a, const Warning& b) { return place(a) == place(b); };
    code.warnings.erase(std::unique(code.warnings.begin(), code.warnings.end(), is_same), code.warnings.end());
    constexpr std::size_t most = 20;
    code.warnings.resize(std::min(most, code.warnings.size()));
}

}  // namespace hawser::language
