#include <fmt/format.h>
#include <cmath>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/studies/experiment/setting.hpp>
#include <utility>

namespace hawser {

namespace {

/// Splits "0.5 m" into 0.5 and " m".
std::optional<std::pair<double, std::string_view>> quantity_in(std::string_view text) {
    text = text::trim(text);
    for (std::size_t size = std::min(text.find_first_not_of("0123456789+-.eE"), text.size()); size > 0; --size) {
        if (const std::optional<double> number = text::to_number(text.substr(0, size)))
            return std::pair{*number, text.substr(size)};
    }
    return std::nullopt;
}

/// Expands A..B and A..B:STEP. Any other value is returned alone.
std::vector<std::string> values_in(std::string_view value) {
    const std::size_t dots = value.find("..");
    if (dots == std::string_view::npos || value.find_first_of("\"([{\\") != std::string_view::npos)
        return {std::string{value}};
    const std::size_t colon = std::min(value.find(':', dots), value.size());
    const auto from = quantity_in(value.substr(0, dots));
    const auto to = quantity_in(value.substr(dots + 2, colon - dots - 2));
    if (!from || !to || value[dots + 2] == '/') return {std::string{value}};

    const auto refuse = [&](std::string_view cause) {
        return InputError(
            fmt::format("--vary {}: {}; write it as in 1..4, or \"12..16:0.5 m\"", text::excerpt(value), cause));
    };
    const auto step = colon < value.size() ? quantity_in(value.substr(colon + 1)) : std::pair{1.0, std::string_view{}};
    if (!step || step->first <= 0) throw refuse("the step must be a number above 0");
    if (to->first < from->first) throw refuse("the range must rise");
    std::string_view unit;
    for (const std::string_view own : {from->second, to->second, step->second}) {
        if (!own.empty() && !unit.empty() && text::trim(own) != text::trim(unit)) throw refuse("its units differ");
        if (!own.empty()) unit = own;
    }
    const double steps = std::floor(((to->first - from->first) / step->first) + 1e-9);
    if (steps >= 1e5) throw refuse("that is more than the limit of 100,000 values");
    if (colon == value.size() && std::abs(from->first + steps - to->first) > 1e-9)
        throw refuse("steps of 1 do not reach its end");
    std::vector<std::string> values;
    for (int i = 0; i <= static_cast<int>(steps); ++i) {
        const double number = from->first + (i * step->first);
        values.push_back(fmt::format("{:.12g}{}", std::abs(number) < 1e-12 * step->first ? 0 : number, unit));
    }
    return values;
}

}  // namespace

Factor Factor::parse(std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos || text::trim(text.substr(0, equals)).empty()) {
        throw InputError(fmt::format("--vary {}: write KEY=A,B,C", text::excerpt(text)));
    }
    Factor factor{std::string{text::trim(text.substr(0, equals))}, {""}};
    int depth = 0;
    bool quoted = false;
    bool escaped = false;
    for (const char c : text.substr(equals + 1)) {
        quoted = quoted != (c == '"' && !escaped);
        escaped = quoted && c == '\\' && !escaped;
        if (!quoted && (c == '(' || c == '[' || c == '{')) ++depth;
        if (!quoted && (c == ')' || c == ']' || c == '}')) --depth;
        if (c == ',' && depth == 0 && !quoted) {
            factor.values.emplace_back();
        } else {
            factor.values.back() += c;
        }
    }
    for (const std::string& value : std::exchange(factor.values, {})) {
        if (text::trim(value).empty())
            throw InputError(fmt::format("--vary {}: a value is empty; write KEY=A,B,C", text::excerpt(text)));
        for (std::string& one : values_in(text::trim(value))) factor.values.push_back(std::move(one));
    }
    return factor;
}

}  // namespace hawser
