// The parser of routine headings. A model's own class called Event, Activity, Atomic or Coupled takes precedence.
#pragma once

#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include <map>
#include "language/syntax/line_parser.hpp"

namespace hawser::language {

/// The DEVS function that the word names, allowing for a typing error.
inline std::optional<std::string> devs_function_near(const std::string& word) {
    return text::nearest(word, {devs_function_names.begin(), devs_function_names.end()});
}

inline void read_parameters(LineParser& words, RoutineText& routine) {
    if (!words.accept("(") || words.accept(")")) return;
    do {
        Declaration& argument = routine.arguments.emplace_back();
        argument.name = words.name("an argument");
        if (words.accept(":")) argument.type = words.type_name();
    } while (words.accept(",") || words.accept(";"));
    words.expect(")", "Crane.Lift(Box: Container, Height): Method");
}

class Headings {
public:
    /// Call it for each file of the model, since a heading may name a class of another file.
    void add_classes(const std::vector<Line>& lines) {
        for (const Line& line : lines) {
            const LineParser words{line};
            if (words.at_name() && words.at(":", 1) && words.at("(", 2)) parents_[words.peek().key] = words.peek(3).key;
        }
    }

    [[nodiscard]] std::optional<RoutineText::Kind> kind_of(const Line& line) const {
        using Kind = RoutineText::Kind;
        const LineParser words{line};
        const bool is_method = is_marked(line, "method");
        const auto ends_after = [&](std::size_t count) {
            return words.at_end(count) || (words.at(":", count) && (words.at_end(count + 1) || is_method));
        };
        const bool process = words.at(".", 1) && words.at("process", 2) && ends_after(3);
        if (words.at("main") && (process || ends_after(1))) return Kind::main;
        if (process) return Kind::process;
        if (is_method) return Kind::method;
        if (is_marked(line, "event")) return Kind::event;
        if (is_marked(line, "activity")) return Kind::activity;
        const bool may_be_function = line.steps.empty() && words.at(".", 1) && (ends_after(3) || words.at("(", 3)) &&
                                     is_devs_class(words.peek().key);
        const auto function = may_be_function ? devs_function_near(words.peek(2).text) : std::nullopt;
        if (function && (line.margin.empty() || key_of(*function) == words.peek(2).key)) return Kind::method;
        return std::nullopt;
    }

    void read(LineParser& words, RoutineText::Kind kind, RoutineText& routine) const {
        using Kind = RoutineText::Kind;
        routine.name = words.name("a class or method");
        if (words.accept(".")) routine.owner = std::exchange(routine.name, words.name("a method"));
        read_parameters(words, routine);
        const bool has_colon = words.accept(":");
        if (has_colon && kind == Kind::activity) {
            words.next();
            words.expect("when", "Mooring: Activity when Anchorage.IsNotEmpty");
            routine.condition = words.expression();
        } else if (has_colon && words.accept(kind == Kind::event ? "event" : "method")) {
            read_parameters(words, routine);
            if (kind != Kind::event && (words.accept(":") || words.accept("returns") || words.accept("of")))
                routine.result = words.type_name();
        } else if (kind == Kind::method && is_devs_class(routine.owner.key)) {
            const std::string meant = devs_function_near(routine.name.text).value_or(routine.name.text);
            if (key_of(meant) != routine.name.key)
                throw CompileError(routine.name.span,
                                   fmt::format("DEVS has no such function; did you mean {}?", meant));
        }
        routine.kind = kind;
    }

private:
    /// Whether the line has `: Word`, where Word is not a class of the model.
    [[nodiscard]] bool is_marked(const Line& line, const std::string& key) const {
        const auto marks = [&](const Token& a, const Token& b) { return a.key == ":" && b.key == key; };
        if (key == "method") return std::ranges::adjacent_find(line.tokens, marks) != line.tokens.end();
        // The mark counts only after a name and its parameters, since `If Late: Event = 1` is a statement.
        const LineParser words{line};
        std::size_t at = words.at(".", 1) ? 3 : 1;
        if (words.at("(", at)) {
            while (!words.at_end(at) && !words.at(")", at)) ++at;
            ++at;
        }
        return words.at_name() && marks(words.peek(at), words.peek(at + 1)) && !parents_.contains(key);
    }

    [[nodiscard]] bool is_devs_class(std::string key) const {
        constexpr int longest_descent = 25;  // Inheritance may be circular.
        for (int step = 0; step < longest_descent; ++step) {
            const auto found = parents_.find(key);
            if (found == parents_.end()) return step > 0 && (key == "atomic" || key == "coupled");
            key = found->second;
        }
        return false;
    }

    std::map<std::string, std::string> parents_;  // The parent of each class of the model.
};

}  // namespace hawser::language
