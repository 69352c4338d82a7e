// What the words of a header say about its column.
#pragma once

#include <cstdint>
#include <hawser/terminal_models/calls/visit.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hawser::bulk::lists {

enum class Role : std::uint8_t { name, arrival, time, customer, tonnes, length, draught, ballast_draught, ship_class };

/// As the key `columns` spells them.
inline const std::vector<std::string> role_names{"name",    "arrival",         "time", "customer", "tonnes", "length",
                                                 "draught", "ballast_draught", "class"};

/// In lower case, parted at signs, at the humps of "EtaDate", and between digits and letters.
class Words {
public:
    explicit Words(std::string_view text);

    /// `list` is parted by spaces.
    [[nodiscard]] bool any_in(std::string_view list) const;
    [[nodiscard]] bool all_in(std::string_view list) const;
    /// Whether they are one of the list when they are written together.
    [[nodiscard]] bool spell(std::string_view list) const;
    [[nodiscard]] const std::vector<std::string>& all() const { return words_; }

private:
    std::vector<std::string> words_;
};

struct Header {
    explicit Header(std::string spelled);

    /// Its column's cells have the last word.
    [[nodiscard]] bool may_be(Role role) const;
    /// The same, where it matters whether ships come laden or leave so.
    [[nodiscard]] bool may_be(Role role, Side side) const;
    [[nodiscard]] bool is_of_departure() const;

    std::string text;
    Words words;   ///< Before any bracket ...
    Words remark;  ///< ... and from there on.
};

/// In tonnes, or in metres. Nothing if the words may name a unit that is not known.
[[nodiscard]] std::optional<double> unit_of(const Header& header, Role role, bool is_chosen_by_hand);
[[nodiscard]] std::optional<double> unit_of(const Words& unit, Role role);
/// In tonnes, if a title names a unit that is no tonne.
[[nodiscard]] std::optional<double> unit_in_title(std::string_view title);
/// Of mass, or of anything else that cargo is counted in.
[[nodiscard]] bool is_unit_of_cargo(const Words& words);
/// As "(local)", "t" or "hh:mm" are, in a row under the header.
[[nodiscard]] bool describes_a_column(std::string_view cell);

}  // namespace hawser::bulk::lists
