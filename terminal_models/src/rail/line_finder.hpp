// Finds the lines among a scenario's sections: follows `next` from each first section, by its `route`, to the sink.
#pragma once

#include <hawser/terminal_models/rail/network.hpp>
#include <hawser/terminal_models/scenario/field.hpp>
#include <map>

namespace hawser::rail {

class LineFinder {
public:
    using Field = scenario::Field;

    LineFinder(std::vector<Field> fields, std::vector<Section> sections);

    /// Returns each line, with the field of its first section.
    [[nodiscard]] std::vector<std::pair<Line, Field>> lines_from(const Field& sources);

private:
    [[nodiscard]] std::size_t position_of(const Field& link) const;
    [[nodiscard]] std::vector<Field> links_of(std::size_t position) const;
    [[nodiscard]] std::vector<std::size_t> follow(const Field& source) const;
    void check_connected(const std::vector<Field>& sources) const;
    void check_intersections(const std::vector<Line>& lines) const;

    std::vector<Field> fields_;
    std::vector<Section> sections_;
    std::map<std::string, std::size_t> positions_;
};

}  // namespace hawser::rail
