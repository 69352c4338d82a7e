// String helpers, and spelling suggestions by edit distance.
#include <fmt/ranges.h>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <hawser/engine/text/strings.hpp>
#include <numeric>
#include <sstream>

namespace hawser::text {

namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), std::size_t{0});
    std::vector<std::size_t> previous = row;
    std::vector<std::size_t> earlier = row;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        earlier.swap(previous);
        previous.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], earlier[j - 2] + 1);
            }
        }
    }
    return row.back();
}

constexpr std::size_t longest_word = 80;

}  // namespace

std::string_view trim(std::string_view text) {
    const auto is_plain = [](char c) { return c > ' ' && c <= '~'; };
    if (text.empty() || (is_plain(text.front()) && is_plain(text.back()))) return text;
    for (std::size_t size = 0; size != text.size();) {
        size = text.size();
        for (const std::string_view space : {" ", "\t", "\r", "\n", "\u00A0", "\u202F"}) {
            while (text.starts_with(space)) text.remove_prefix(space.size());
            while (text.ends_with(space)) text.remove_suffix(space.size());
        }
    }
    return text;
}

std::string lower(std::string_view text) {
    std::string result{text};
    for (char& c : result) {
        if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    }
    return result;
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts;
    while (true) {
        const std::size_t end = text.find(separator);
        parts.emplace_back(text.substr(0, end));
        if (end == std::string_view::npos) return parts;
        text.remove_prefix(end + 1);
    }
}

std::string excerpt(std::string_view text) {
    if (text.size() <= longest_word) return std::string{text};
    std::size_t end = longest_word;
    while (end > 0 && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U) --end;  // Keep UTF-8 whole.
    return std::string{text.substr(0, end)} + "...";
}

std::optional<double> to_number(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
    double value = 0;
#if defined(_LIBCPP_VERSION) && _LIBCPP_VERSION < 200000  // This libc++'s from_chars reads only integers.
    if (text.starts_with('+') || text.find_first_not_of("0123456789.eE+-") != std::string_view::npos)
        return std::nullopt;
    std::istringstream in{std::string{text}};
    in.imbue(std::locale::classic());
    if (!(in >> value) || !in.eof()) return std::nullopt;
#else
    const char* const begin = text.data();
    const char* const end = begin + text.size();
    const auto [stop, error] = std::from_chars(begin, end, value);
    if (error != std::errc{} || stop != end || !std::isfinite(value)) return std::nullopt;
#endif
    return value;
}

std::optional<std::string> nearest(std::string_view word, const std::vector<std::string>& candidates) {
    if (word.size() < 3 || word.size() > longest_word) return std::nullopt;  // Short words are near to too many.
    const std::string typed = lower(word);
    std::optional<std::string> best;
    std::size_t least = std::max<std::size_t>(1, (typed.size() + 1) / 3) + 1;
    for (const std::string& candidate : candidates) {
        if (candidate.size() > longest_word) continue;
        if (const std::size_t distance = edit_distance(typed, lower(candidate)); distance < least) {
            least = distance;
            best = candidate;
        }
    }
    return best;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& candidates) {
    if (const auto near = nearest(word, candidates)) return fmt::format("did you mean {}?", *near);
    constexpr std::size_t most = 24;
    const auto end = candidates.begin() + static_cast<std::ptrdiff_t>(std::min(most, candidates.size()));
    return fmt::format("choose from {}{}", fmt::join(candidates.begin(), end, ", "),
                       end == candidates.end() ? "" : ", ...");
}

}  // namespace hawser::text

std::string hawser::detail::fold_case(std::string_view name) {
    std::string key = text::lower(name);
    // In UTF-8 the accented capitals of western Europe are C3 80 to C3 9E, and their small letters lie 20 further.
    for (std::size_t i = 1; i < key.size(); ++i) {
        const auto byte = static_cast<unsigned char>(key[i]);
        if (key[i - 1] == '\xC3' && byte >= 0x80 && byte <= 0x9E) key[i] = static_cast<char>(byte + 0x20);
    }
    return key;
}
