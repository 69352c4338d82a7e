// Parses and formats dates and times, in the spellings that people and spreadsheets use.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace hawser::tables {

enum class DateOrder : std::uint8_t { day_first, month_first };

struct Moment {
    double local = 0;       ///< Seconds since 1970 began, in local time.
    double offset = 0;      ///< Local time less UTC, in seconds, if the text gives an offset.
    bool has_zone = false;  ///< The text gives an offset, or says UTC.

    friend bool operator==(const Moment& a, const Moment& b) { return a.local == b.local && a.offset == b.offset; }
};

/// Parses "2025-03-01 04:30", "1 March 2025 4:30 pm", "01.03.25", a spreadsheet's day number, and the like. `order`
/// matters only if day and month are numbers, precede the year, and are not separated by dots.
[[nodiscard]] std::optional<Moment> parse_moment(std::string_view text, DateOrder order);

/// Accepts either order of day and month.
[[nodiscard]] inline bool is_moment(std::string_view text) {
    return parse_moment(text, DateOrder::day_first) || parse_moment(text, DateOrder::month_first);
}

/// "2025-03-02 22:00", to the nearest minute.
[[nodiscard]] std::string format_moment(double local);

}  // namespace hawser::tables
