// The parser of routine headings. A model's own class called Event, Activity, Atomic or Coupled takes precedence.
#pragma once

#include <map>
#include "language/syntax/line_parser.hpp"

namespace hawser::language {

class Headings {
public:
    explicit Headings(const std::vector<Line>& lines);

    [[nodiscard]] std::optional<RoutineText::Kind> kind_of(const Line& line) const;
    void read(LineParser& words, RoutineText::Kind kind, RoutineText& routine) const;

private:
    /// Whether the line has `: Word`, where Word is not a class of the model.
    [[nodiscard]] bool is_marked(const Line& line, const std::string& key) const;
    [[nodiscard]] bool is_devs_class(std::string key) const;

    std::map<std::string, std::string> parents_;  // The parent of each class of the model.
};

}  // namespace hawser::language
