#include "tables/formats.hpp"
#include <fmt/format.h>
#include <chrono>
#include <cmath>
#include <hawser/engine/text/words.hpp>

namespace hawser::tables {

NumberFormat::NumberFormat(std::size_t id, std::string_view code) {
    if (code.empty()) {
        has_date = (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58);
        has_time = (id >= 18 && id <= 22) || (id >= 32 && id <= 35) || (id >= 45 && id <= 47);
        return;
    }
    std::string signs;  // All but literal text, colours and locales.
    for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
        const char c = code[at];
        std::size_t end = at;
        if (c == '"' || c == '[') end = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
        if (c == '\\' || c == '_' || c == '*') end = at + 1;
        if (c == '"' || c == '\\') unit += code.substr(at + 1, c == '"' ? end - at - 1 : 1);
        if (end == at) signs += c;
        at = end;
    }
    signs = text::lower(signs);
    has_date = signs.find_first_of("dy") != std::string::npos || signs.find("mmm") != std::string::npos;
    has_time = signs.find_first_of("hs") != std::string::npos || signs.find(":m") != std::string::npos;
    // A comma at the end shows the number in thousands, and the unit then belongs to those.
    constexpr std::size_t longest_unit = 20;
    if (text::trim(signs).ends_with(',') || unit.size() > longest_unit ||
        text::lower(unit).find_first_of("abcdefghijklmnopqrstuvwxyz") == std::string::npos) {
        unit.clear();
    }
}

std::string NumberFormat::shown(std::string_view number, bool counts_from_1904) const {
    if (!has_date && !has_time) return unit.empty() ? "" : fmt::format("{} {}", number, text::trim(unit));
    constexpr double days_to_9999 = 2'957'000;
    const double days = text::to_number(number).value_or(-1);
    if (days < 0 || days > days_to_9999) return {};
    constexpr long long day = 86'400;
    const long long seconds = std::llround(days * day);
    const bool is_clock = seconds < day || (!has_date && seconds == day);
    const long long of_day = is_clock ? seconds : seconds % day;
    std::string clock = fmt::format("{:02}:{:02}:{:02}", of_day / 3600, of_day / 60 % 60, of_day % 60);
    if (is_clock) return clock;

    using namespace std::chrono_literals;
    const std::chrono::sys_days origin = counts_from_1904 ? 1904y / 1 / 1 : 1899y / 12 / 30;
    const std::chrono::year_month_day date{origin + std::chrono::days{seconds / day}};
    return fmt::format("{}-{:02}-{:02}{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                       static_cast<unsigned>(date.day()), of_day != 0 || has_time ? " " + clock : "");
}

}  // namespace hawser::tables
