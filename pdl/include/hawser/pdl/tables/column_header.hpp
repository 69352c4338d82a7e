// The words of a header or a cell, and the unit that they name.
#pragma once

#include <hawser/pdl/tables/units.hpp>
#include <optional>
#include <string>
#include <vector>

namespace hawser::tables {

/// A text in lower case, split at punctuation, at the capitals of "EtaDate", and between digits and letters.
class Words {
public:
    explicit Words(std::string_view text);

    /// A `list` is words separated by spaces.
    [[nodiscard]] bool any_in(std::string_view list) const;
    [[nodiscard]] bool all_in(std::string_view list) const;
    /// Whether the words, joined together, are in the list.
    [[nodiscard]] bool spell(std::string_view list) const;
    [[nodiscard]] const std::vector<std::string>& all() const { return words_; }
    /// The size of the unit in base units, if the words name a unit and nothing else.
    [[nodiscard]] std::optional<double> unit(Dimension dimension) const;

private:
    std::vector<std::string> words_;
};

struct Header {
    explicit Header(std::string spelled);

    std::string text;
    Words words;   ///< The words before any bracket.
    Words remark;  ///< The words from the first bracket on.
};

}  // namespace hawser::tables
