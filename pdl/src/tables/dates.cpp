#include <fmt/format.h>
#include <cmath>
#include <hawser/engine/text/strings.hpp>
#include "tables/column_profile.hpp"
#include "tables/spreadsheet_dates.hpp"
#include "tables/unit_words.hpp"

namespace hawser::tables {

namespace {

constexpr double minute = 60;
constexpr double hour = 3600;

/// A run of digits or letters, with the mark that stands just before it.
struct Token {
    std::string text;
    char mark;

    [[nodiscard]] bool is_number() const { return text.front() <= '9'; }
    [[nodiscard]] int value() const { return std::stoi(text.substr(0, 9)); }
};

std::optional<std::vector<Token>> tokens_of(const std::string& text) {
    const auto kind = [](char c) { return c >= '0' && c <= '9' ? 1 : (c >= 'a' && c <= 'z' ? 2 : 0); };
    std::vector<Token> tokens;
    char previous = ' ';
    for (const char c : text) {
        if (kind(c) == 0 && c != 0 && static_cast<unsigned char>(c) < 0x80 &&
            std::string_view{" \t-/.,:+'_"}.find(c) == std::string_view::npos)
            return {};
        if (kind(c) != 0 && kind(c) != kind(previous)) tokens.push_back({{}, kind(previous) == 0 ? previous : '\0'});
        if (kind(c) != 0) tokens.back().text += c;
        previous = c;
    }
    return tokens;
}

/// The position, from 1, of the name that `word` abbreviates; or 0.
int position_among(const std::string& word, std::initializer_list<std::string_view> names) {
    if (word.size() < 3) return 0;
    const auto* const found = std::ranges::find_if(names, [&](auto name) { return name.starts_with(word); });
    return found != names.end() ? static_cast<int>(found - names.begin()) + 1 : 0;
}

int month_named(const std::string& word) {
    return position_among(word, {"january", "february", "march", "april", "may", "june", "july", "august", "september",
                                 "october", "november", "december"});
}

bool is_filler(const Token& token) {
    return is_in(token.text, "t at of st nd rd th z utc gmt lt h hrs uhr") ||
           position_among(token.text, {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}) !=
               0;
}

std::optional<double> midnight_of(std::vector<Token> parts, DateOrder order) {
    const auto named = std::find_if(parts.begin(), parts.end(), [](const Token& part) { return !part.is_number(); });
    const bool year_first = parts[0].is_number() && parts[0].text.size() == 4;
    if (named != parts.end()) {
        if (named == parts.begin() + 2) return {};
        order = named == parts.begin() ? DateOrder::month_first : DateOrder::day_first;
        named->text = std::to_string(month_named(named->text));
    } else if (parts[1].mark == '.') {
        order = DateOrder::day_first;
    }
    if (!parts[1].is_number() || !parts[2].is_number()) return {};
    if (year_first) {
        std::swap(parts[0], parts[2]);
    } else if (order == DateOrder::month_first) {
        std::swap(parts[0], parts[1]);
    }
    if (parts[0].text.size() > 2 || parts[1].text.size() > 2 ||
        (parts[2].text.size() != 2 && parts[2].text.size() != 4))
        return {};
    int year = parts[2].value();
    if (parts[2].text.size() == 2) year += year < 70 ? 2000 : 1900;
    const std::chrono::year_month_day date{std::chrono::year{year},
                                           std::chrono::month{static_cast<unsigned>(parts[1].value())},
                                           std::chrono::day{static_cast<unsigned>(parts[0].value())}};
    if (!date.ok()) return {};
    return static_cast<double>(std::chrono::sys_days{date}.time_since_epoch().count()) * seconds_per_day;
}

/// Parses "4:30", "04:30:15.5" or "0430" to seconds, and advances `at`.
std::optional<double> clock_at(const std::vector<Token>& tokens, std::size_t& at) {
    std::string digits = tokens[at++].text;
    if (digits.size() == 1) digits.insert(0, "0");
    const auto goes_on = [&](std::string_view marks) {
        return at < tokens.size() && tokens[at].is_number() && marks.find(tokens[at].mark) != std::string_view::npos;
    };
    while (digits.size() < 6 && goes_on(std::string_view{":.\0", 3}) && tokens[at].text.size() == 2)
        digits += tokens[at++].text;
    if (digits.size() > 6 || digits.size() % 2 != 0) return {};
    const double fraction =
        digits.size() == 6 && goes_on(".,") ? text::to_number("0." + tokens[at++].text).value_or(0) : 0;
    digits.resize(6, '0');
    const int minutes = std::stoi(digits.substr(2, 2));
    const int seconds = std::stoi(digits.substr(4, 2));
    const double total = (std::stoi(digits.substr(0, 2)) * hour) + (minutes * minute) + seconds + fraction;
    return minutes < 60 && seconds < 60 && total <= seconds_per_day ? std::optional{total} : std::nullopt;
}

std::optional<Moment> with_time(double midnight, const std::vector<Token>& tokens) {
    if (tokens.empty()) return Moment{midnight};
    std::size_t at = 0;
    std::optional<double> clock = tokens[0].is_number() ? clock_at(tokens, at) : std::nullopt;
    if (!clock) return {};
    std::string half;
    while (at < tokens.size() && !tokens[at].is_number()) half += tokens[at++].text;
    if (!half.empty()) {
        if ((half != "am" && half != "pm") || *clock < hour || *clock >= 13 * hour) return {};
        clock = std::fmod(*clock, 12 * hour) + (half == "pm" ? 12 * hour : 0);
    }
    Moment moment{midnight + *clock};
    if (at < tokens.size() && (tokens[at].mark == '+' || tokens[at].mark == '-')) {
        const double sign = tokens[at].mark == '+' ? 1 : -1;
        const std::optional<double> offset = clock_at(tokens, at);
        if (!offset) return {};
        moment.offset = sign * *offset;
        moment.has_zone = true;
    }
    return at == tokens.size() ? std::optional{moment} : std::nullopt;
}

/// "09:15:00" is not a day of 2000, and "14/03 04:00" is not a day of 2004.
bool takes_from_the_clock(const std::vector<Token>& tokens) {
    if (tokens[0].is_number() && tokens[0].text.size() == 4) return false;
    return tokens[2].mark == ':' ||
           (tokens.size() > 3 && tokens[3].mark == ':' && tokens[2].mark == ' ' && tokens[2].text.size() == 2);
}

/// Spreadsheets count days from the end of 1899. Only numbers in the years 1954 to 2119 are taken for dates.
std::optional<Moment> from_day_number(std::string_view text) {
    const double days = plain_number(text).value_or(0);
    if (days < 20'000 || days > 80'000) return {};
    return Moment{
        std::round((days + static_cast<double>(day_zero(false).time_since_epoch().count())) * seconds_per_day)};
}

}  // namespace

std::optional<Moment> parse_moment(std::string_view text, DateOrder order) {
    constexpr std::size_t longest = 80;
    if (text.size() > longest) return {};
    const std::string plain = text::lower(text::trim(text));
    if (const auto moment = from_day_number(plain)) return moment;
    auto tokens = tokens_of(plain);
    if (!tokens) return {};
    const bool says_utc =
        std::ranges::any_of(*tokens, [](const Token& token) { return is_in(token.text, "z utc gmt"); });
    std::erase_if(*tokens, is_filler);
    // 20250301, perhaps with a time.
    if (!tokens->empty() && tokens->front().is_number() && tokens->front().text.size() >= 8) {
        const std::string digits = tokens->front().text;
        tokens->front().text = digits.substr(0, 4);
        tokens->insert(tokens->begin() + 1, {{digits.substr(4, 2), '-'}, {digits.substr(6, 2), '-'}});
        if (digits.size() > 8) tokens->insert(tokens->begin() + 3, {digits.substr(8), ' '});
    }
    if (tokens->size() < 3 || takes_from_the_clock(*tokens)) return {};
    const std::optional<double> midnight = midnight_of({tokens->begin(), tokens->begin() + 3}, order);
    std::optional<Moment> moment = midnight ? with_time(*midnight, {tokens->begin() + 3, tokens->end()}) : std::nullopt;
    if (moment && says_utc) moment->has_zone = true;
    return moment;
}

std::string format_moment(double local) {
    const std::chrono::sys_time<std::chrono::minutes> time{std::chrono::minutes{std::llround(local / minute)}};
    const auto midnight = std::chrono::floor<std::chrono::days>(time);
    return date_text(midnight) + " " + clock_text(time - midnight).substr(0, 5);
}

std::string date_text(std::chrono::year_month_day date) {
    return fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                       static_cast<unsigned>(date.day()));
}

std::string clock_text(std::chrono::seconds time) {
    const std::chrono::hh_mm_ss clock{time};
    return fmt::format("{:02}:{:02}:{:02}", clock.hours().count(), clock.minutes().count(), clock.seconds().count());
}

}  // namespace hawser::tables
