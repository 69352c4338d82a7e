#include "language/doubts/survey.hpp"
#include <algorithm>
#include "language/compile/builtins.hpp"
#include "language/doubts/doubts.hpp"

namespace hawser::language {

Survey::Survey(const ModelText& text, Code& compiled) : model(text), code(compiled) {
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
    const auto note_plenty = [this](const Expr& expr) {
        if (expr.owner && creates(expr.name.key)) plentiful_.insert(expr.owner->name.key);
    };
    for (const RoutineText& routine : model.routines) {
        if (routine.kind != RoutineText::Kind::main) for_each_expression(routine.body, note_plenty);
        for_each_statement(routine.body, [&](const Statement& statement) {
            if (is_loop(statement)) for_each_expression(statement.body, note_plenty);
        });
    }
    for (const Instruction& instruction : code.instructions) ops_.insert(instruction.op);
}

bool Survey::is_global(const Declaration* declared) const {
    return std::ranges::any_of(model.globals, [&](const Declaration& global) { return &global == declared; });
}

bool Survey::takes_time(const Statement& statement) const {
    if (statement.kind != Statement::Kind::call) return false;
    const Expr& call = *statement.value;
    return is_advance(statement) || is_built_in(call, "claim") || is_built_in(call, "get") || is_built_in(call, "put");
}

std::span<const Survey::Assignment> Survey::assignments(const std::string& key) const {
    const auto found = assignments_.find(key);
    return found != assignments_.end() ? std::span{found->second} : std::span<const Assignment>{};
}

const Declaration* Survey::declaration(const std::string& key) const {
    const auto found = declarations_.find(key);
    return found != declarations_.end() ? found->second : nullptr;
}

bool Survey::is_built_in(const Expr& expr, std::string_view key) const {
    return expr.form == Expr::Form::name && expr.name.key == key && !is_declared(expr.name.key) &&
           !routines_.contains(expr.name.key) && assignments(expr.name.key).empty();
}

bool Survey::is_advance(const Expr& call) const {
    if (call.owner) return false;
    const std::string& key = call.name.key;
    const auto is_it = [&](const Name& alias) { return alias.key == key; };
    return (key == "advance" || std::ranges::any_of(model.aliases, is_it)) && !routines_.contains(key);
}

void add_doubts(const ModelText& model, Code& code) {
    const Survey survey{model, code};
    doubt_waits(survey);
    doubt_variables(survey);
    doubt_flow(survey);
    doubt_warm_up(survey);
    doubt_queues(survey);
    doubt_numbers(survey);
    doubt_atomics(survey);

    const auto place = [](const Doubt& doubt) { return doubt.span.begin; };
    std::ranges::stable_sort(code.doubts, {}, place);
    code.doubts.erase(std::ranges::unique(code.doubts, {}, place).begin(), code.doubts.end());
    constexpr std::size_t most = 20;
    code.doubts.resize(std::min(most, code.doubts.size()));
}

}  // namespace hawser::language
