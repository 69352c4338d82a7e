// Dates and times in the spellings that people and spreadsheets use.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace hawser::tables {

enum class DateOrder : std::uint8_t { day_first, month_first };

struct Moment {
    double local = 0;       ///< Seconds since 1970 began, on the clock on the wall.
    double offset = 0;      ///< Of that clock from UTC, in seconds, if the text gives one.
    bool has_zone = false;  ///< The text gives an offset, or says UTC.

    friend bool operator==(const Moment& a, const Moment& b) { return a.local == b.local && a.offset == b.offset; }
};

/// "2025-03-01 04:30", "1 March 2025 4:30 pm", "01.03.25", a spreadsheet's day number, and the like. `order` matters
/// only where day and month are both numbers, ahead of the year and not parted by dots. Nothing if it is no date.
[[nodiscard]] std::optional<Moment> parse_moment(std::string_view text, DateOrder order);

/// In either order of day and month.
[[nodiscard]] inline bool is_moment(std::string_view text) {
    return parse_moment(text, DateOrder::day_first) || parse_moment(text, DateOrder::month_first);
}

/// "2025-03-02 22:00", to the nearest minute.
[[nodiscard]] std::string format_moment(double local);

}  // namespace hawser::tables
