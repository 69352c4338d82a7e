// Days and times of day, as spreadsheets count them and as tables show them.
#pragma once

#include <chrono>
#include <string>

namespace hawser::tables {

inline constexpr double seconds_per_day = std::chrono::seconds{std::chrono::days{1}}.count();

[[nodiscard]] constexpr std::chrono::sys_days day_zero(bool counts_from_1904) {
    return counts_from_1904 ? std::chrono::year{1904} / 1 / 1 : std::chrono::year{1899} / 12 / 30;
}

/// "2025-03-01"
[[nodiscard]] std::string date_text(std::chrono::year_month_day date);
/// "04:30:00", or "36:00:00".
[[nodiscard]] std::string clock_text(std::chrono::seconds time);

}  // namespace hawser::tables
