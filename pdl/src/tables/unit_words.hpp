// Units as headers, cells and notes spell them.
#pragma once

#include <algorithm>
#include <hawser/pdl/tables/header.hpp>

namespace hawser::tables {

[[nodiscard]] inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
[[nodiscard]] inline bool has_digit(std::string_view cell) { return std::ranges::any_of(cell, is_digit); }
/// `list` is parted by spaces.
[[nodiscard]] bool is_in(std::string_view word, std::string_view list);

/// In base units, for a word in lower case.
[[nodiscard]] std::optional<double> factor_of(std::string_view word, Dimension dimension);

struct HeaderUnit {
    std::optional<double> size;  ///< Nothing if it names none.
    bool is_unknown = false;     ///< Some of its words may be a unit that is not known.
};
/// `own_words` are known to be no unit. With `any_name`, so are all others before a bracket.
[[nodiscard]] HeaderUnit unit_of(const Header& header, Dimension dimension, std::string_view own_words, bool any_name);
/// The one unit that a title or a footnote gives to `own_words`; of masses, only one that is no tonne.
[[nodiscard]] std::optional<double> unit_in_notes(std::string_view notes, Dimension dimension,
                                                  std::string_view own_words);
/// Of that dimension, or for a mass of anything else that cargo is counted in.
[[nodiscard]] bool is_unit(const Words& words, Dimension dimension);
/// As "(local)", "t" or "hh:mm" are, in a row under the header.
[[nodiscard]] bool describes_a_column(std::string_view cell);
/// "30,000 MT" is "30,000" and "MT".
[[nodiscard]] std::pair<std::string_view, std::string_view> number_and_unit(std::string_view cell);

}  // namespace hawser::tables
