// Finds the definitions of used files that a model does not need, and drops their warnings.

#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include "language/lint/linter.hpp"

namespace hawser::language {

namespace {

/// A definition or a routine, with the names that it mentions.
struct Definition {
    Span span;
    std::string key{};    ///< Empty if no line has to name it, as for a KPI or a process.
    std::string owner{};  ///< The class of a routine.
    std::set<std::string> mentioned{};
    bool is_needed = false;

    void add(const Expr& expr) {
        for_each_part(expr, [this](const Expr& part) { mentioned.insert(part.name.key); });
    }
    void add(const std::optional<Expr>& expr) {
        if (expr) add(*expr);
    }
    void add(const Declaration& declared) {
        mentioned.insert(declared.type.name.key);
        for (const Name& item : declared.type.of) mentioned.insert(item.key);
        if (declared.value) add(*declared.value);
        for (const auto& list : {declared.type.arguments, declared.more_values}) {
            if (list) add_all(*list);
        }
    }
    void add_all(const auto& items) {
        for (const auto& item : items) add(item);
    }
};

Definition definition_of(const RoutineText& routine) {
    const auto is_its_name = [&](std::string_view function) { return text::lower(function) == routine.name.key; };
    const bool is_called = is_any_of(routine.kind, RoutineText::Kind::method, RoutineText::Kind::event) &&
                           std::ranges::none_of(devs_function_names, is_its_name);
    Definition definition{routine.name.span, is_called ? routine.name.key : "", routine.owner.key};
    definition.add(routine.condition);
    definition.add_all(routine.arguments);
    for_each_statement(routine.body, [&](const Statement& statement) {
        definition.add(statement.target);
        definition.add(statement.value);
        definition.add_all(statement.bounds);
        definition.add_all(statement.declarations);
    });
    return definition;
}

std::vector<Definition> definitions_of(const ModelText& model) {
    std::vector<Definition> all;
    for (const auto* const list :
         {&model.parameters, &model.globals, &model.kpis, &model.plots, &model.text_settings}) {
        for (const Declaration& one : *list) {
            all.push_back({one.name.span, list == &model.globals ? one.name.key : ""});
            all.back().add(one);
        }
    }
    for (const ClassText& kind : model.classes) {
        all.push_back({kind.name.span, kind.name.key, "", {kind.parent.key}});
        all.back().add_all(kind.attributes);
    }
    for (const RoutineText& routine : model.routines) all.push_back(definition_of(routine));
    std::ranges::sort(all, {}, [](const Definition& one) { return one.span.begin; });
    return all;
}

void mark_needed(std::vector<Definition>& all, const Source& source) {
    std::set<std::string> names{"", "main"};
    for (bool has_grown = true; std::exchange(has_grown, false);) {
        for (Definition& one : all) {
            if (one.is_needed) continue;
            one.is_needed = !source.is_in_used_file(one.span) || (names.contains(one.key) && names.contains(one.owner));
            if (one.is_needed) names.insert(one.mentioned.begin(), one.mentioned.end());
            has_grown = has_grown || one.is_needed;
        }
    }
}

}  // namespace

// A shared file holds more than one model needs, so a class that this model never creates is no mistake there.
void drop_warnings_about_unneeded(const Linter& linter) {
    Code& code = linter.code;
    if (code.source.files().size() == 1) return;
    std::vector<Definition> all = definitions_of(linter.model);
    mark_needed(all, code.source);
    const auto is_unneeded = [&](const Warning& warning) {
        const auto next =
            std::ranges::upper_bound(all, warning.span.begin, {}, [](const Definition& one) { return one.span.begin; });
        return next != all.begin() && !std::prev(next)->is_needed;
    };
    std::erase_if(code.warnings, is_unneeded);
    if (code.warning_without_length && is_unneeded(*code.warning_without_length)) code.warning_without_length.reset();
}

}  // namespace hawser::language
