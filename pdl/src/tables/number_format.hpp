// A workbook's number format, which shows a number as a date, a time, a duration, or an amount with a unit.
#pragma once

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <hawser/engine/text/strings.hpp>
#include <string_view>
#include "tables/spreadsheet_dates.hpp"

namespace hawser::tables {

struct NumberFormat {
    /// `code` is empty for one of the built-in formats (ECMA-376, part 1, 18.8.30).
    NumberFormat(std::size_t id, std::string_view code) {
        if (code.empty()) {
            has_date =
                (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58);
            has_time = (id >= 18 && id <= 22) || (id >= 32 && id <= 35) || (id >= 45 && id <= 47);
            is_duration = id == 46;
            return;
        }
        std::string signs;  // The code without literal text, colours and locales.
        for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
            const char c = code[at];
            std::size_t end = at;
            if (c == '"' || c == '[') end = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
            if (c == '\\' || c == '_' || c == '*') end = at + 1;
            if (c == '"' || c == '\\') unit += code.substr(at + 1, c == '"' ? end - at - 1 : 1);
            if (c == '[' && end > at + 1 && code.find_first_not_of("hHmMsS", at + 1) == end) is_duration = true;
            if (end == at) signs += c;
            at = end;
        }
        signs = text::lower(signs);
        has_date = signs.find_first_of("dy") != std::string::npos || signs.find("mmm") != std::string::npos;
        has_time =
            is_duration || signs.find_first_of("hs") != std::string::npos || signs.find(":m") != std::string::npos;
        // A comma that no digit follows divides by 1,000, as in "#,##0," and "0,.0".
        for (std::size_t at = signs.find_first_of("0#?"); at < signs.size() && !has_date && !has_time; ++at) {
            const std::size_t next = std::min(signs.find_first_not_of(',', at), signs.size());
            if (signs[at] == ',' && signs.find_first_of("0#?", next) != next && thousands < 3) ++thousands;
        }
        constexpr std::size_t longest_unit = 20;
        if (unit.size() > longest_unit ||
            text::lower(unit).find_first_of("abcdefghijklmnopqrstuvwxyz") == std::string::npos) {
            unit.clear();
        }
    }

    /// Returns an empty text if the format adds nothing to the number.
    [[nodiscard]] std::string shown(std::string_view number, bool counts_from_1904) const {
        if (!has_date && !has_time) return unit.empty() ? "" : fmt::format("{} {}", number, text::trim(unit));
        constexpr double days_to_9999 = 2'957'000;
        const double days = text::to_number(number).value_or(-1);
        if (days < 0 || days > days_to_9999) return {};
        const std::chrono::seconds time{std::llround(days * seconds_per_day)};
        const std::chrono::days day{1};
        if (is_duration || time < day || (!has_date && time == day)) return clock_text(time);
        const std::chrono::seconds of_day = time % day;
        return date_text(day_zero(counts_from_1904) + std::chrono::floor<std::chrono::days>(time)) +
               (of_day.count() != 0 || has_time ? " " + clock_text(of_day) : "");
    }

    bool has_date = false;
    bool has_time = false;
    bool is_duration = false;
    std::uint8_t thousands = 0;  ///< How many times the format divides the number by 1,000.
    std::string unit;
};

}  // namespace hawser::tables
