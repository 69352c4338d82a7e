// What the doubts need to know of a model's names.
#pragma once

#include <map>
#include "language/compile/code.hpp"
#include "language/syntax/visit.hpp"

namespace hawser::language {

class Survey {
public:
    Survey(const ModelText& text, Code& compiled);

    struct Assignment {
        const Statement* statement;
        const RoutineText* routine;
    };

    const ModelText& model;
    Code& code;

    /// To variables and attributes of this name.
    [[nodiscard]] std::span<const Assignment> assignments(const std::string& key) const;
    /// Of the global or attribute, if the name has just one.
    [[nodiscard]] const Declaration* declaration(const std::string& key) const;
    [[nodiscard]] bool is_declared(const std::string& key) const { return declarations_.contains(key); }
    [[nodiscard]] bool is_parameter(const std::string& key) const { return parameters_.contains(key); }
    /// Whether it is this word of the language, and no name of the model.
    [[nodiscard]] bool is_built_in(const Expr& expr, std::string_view key) const;
    [[nodiscard]] bool is_advance(const Statement& statement) const;

    [[nodiscard]] std::string quote(const Expr& expr) const { return code.source.quote(expr.span); }
    void doubt(Span span, std::string message) const { code.doubts.push_back({span, std::move(message)}); }

private:
    std::map<std::string, std::vector<Assignment>> assignments_;
    std::map<std::string, const Declaration*> declarations_;  // Null if there are several.
    std::set<std::string> parameters_;
    std::set<std::string> routines_;
};

// Each has a file of its own.
void doubt_waits(const Survey& survey);
void doubt_variables(const Survey& survey);
void doubt_flow(const Survey& survey);
void doubt_warm_up(const Survey& survey);

}  // namespace hawser::language
