// Recognises units as headers, cells and notes spell them.
#pragma once

#include <algorithm>
#include <hawser/pdl/tables/column_header.hpp>

namespace hawser::tables {

[[nodiscard]] inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
[[nodiscard]] inline bool has_digit(std::string_view cell) { return std::ranges::any_of(cell, is_digit); }
/// `list` is words separated by spaces.
[[nodiscard]] bool is_in(std::string_view word, std::string_view list);

/// The size in base units of a lower-case unit word.
[[nodiscard]] std::optional<double> factor_of(std::string_view word, Dimension dimension);

struct HeaderUnit {
    std::optional<double> size;  ///< Nothing if the header names no unit.
    bool is_unknown = false;     ///< A word of the header may be an unknown unit.
};
/// `own_words` are not units. With `any_name`, no other unknown word before a bracket is a unit either.
[[nodiscard]] HeaderUnit unit_of(const Header& header, Dimension dimension, std::string_view own_words, bool any_name);
/// The one unit that a title or a footnote gives to `own_words`. For masses, tonnes are ignored.
[[nodiscard]] std::optional<double> unit_in_notes(std::string_view notes, Dimension dimension,
                                                  std::string_view own_words);
/// For masses, any other measure of cargo counts too.
[[nodiscard]] bool is_unit(const Words& words, Dimension dimension);
/// Matches cells such as "(local)", "t" and "hh:mm", which stand under a header.
[[nodiscard]] bool describes_a_column(std::string_view cell);
/// "30,000 MT" is "30,000" and "MT".
[[nodiscard]] std::pair<std::string_view, std::string_view> number_and_unit(std::string_view cell);

}  // namespace hawser::tables
