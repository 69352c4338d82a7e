// A workbook's number format, which shows a number as a date, a time, a duration, or an amount with a unit.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace hawser::tables {

struct NumberFormat {
    /// `code` is empty for one of the built-in formats (ECMA-376, part 1, 18.8.30).
    NumberFormat(std::size_t id, std::string_view code);

    /// Returns an empty text if the format adds nothing to the number.
    [[nodiscard]] std::string shown(std::string_view number, bool counts_from_1904) const;

    bool has_date = false;
    bool has_time = false;
    bool is_duration = false;
    std::uint8_t thousands = 0;  ///< How many times the format divides the number by 1,000.
    std::string unit;
};

}  // namespace hawser::tables
