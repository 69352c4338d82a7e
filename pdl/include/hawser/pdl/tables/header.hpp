// The words of a header or a cell, and the unit that they name.
#pragma once

#include <hawser/pdl/tables/units.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hawser::tables {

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
    /// Its size in base units, if they name a unit and nothing else.
    [[nodiscard]] std::optional<double> unit(Dimension dimension) const;

private:
    std::vector<std::string> words_;
};

struct Header {
    explicit Header(std::string spelled);

    std::string text;
    Words words;   ///< Before any bracket ...
    Words remark;  ///< ... and from there on.
};

}  // namespace hawser::tables
