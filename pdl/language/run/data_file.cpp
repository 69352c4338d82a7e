#include <fmt/core.h>

#include <algorithm>
#include <hawser/engine/kernel/error.hpp>
#include <hawser/engine/text/file.hpp>
#include <hawser/engine/text/words.hpp>
#include <hawser/pdl/language/run/data_file.hpp>

namespace hawser::language {

namespace {

constexpr std::size_t most_bytes = std::size_t{64} << 20U;

void replace_all(std::string& text, std::string_view from, char to) {
    std::size_t kept = 0;
    for (std::size_t at = 0; at < text.size(); ++kept) {
        const bool found = text[at] == from.front() && std::string_view{text}.substr(at).starts_with(from);
        text[kept] = found ? to : text[at];
        at += found ? from.size() : 1;
    }
    text.resize(kept);
}

/// Without comments, and with plain spaces, quotes and minus signs.
std::string tidied(std::string text) {
    for (const std::string_view space : {"\u00A0", "\u202F"}) replace_all(text, space, ' ');
    for (const std::string_view quote : {"\u201C", "\u201D", "\u201E"}) replace_all(text, quote, '"');
    replace_all(text, "\u2212", '-');
    bool quoted = false;
    bool comment = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '\n') quoted = comment = false;
        if (text[at] == '"') quoted = !quoted;
        comment = comment || (!quoted && (text[at] == '#' || (text[at] == '/' && text[at + 1] == '/')));
        if (comment) text[at] = ' ';
    }
    return text;
}

bool has_outside_quotes(std::string_view text, char wanted) {
    bool quoted = false;
    for (const char c : text) {
        if (c == '"') quoted = !quoted;
        if (c == wanted && !quoted) return true;
    }
    return false;
}

}  // namespace

std::optional<std::string> problem_with_data_file(const std::filesystem::path& path) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(path, ignored)) return std::nullopt;
    return fmt::format("there is no data file {}; in the model, paths start from the model's folder", path.string());
}

DataFile::DataFile(const std::filesystem::path& path) : name_(path.filename().string()) {
    if (const auto problem = problem_with_data_file(path)) throw InputError(*problem);
    text_ = tidied(text::read_file(path, most_bytes));
    // Spreadsheets part their fields by semicolons or tabs where the comma is the decimal sign.
    decimal_commas_ = has_outside_quotes(text_, ';') ||
                      (has_outside_quotes(text_, '\t') && text_.find(",\t") == std::string::npos &&
                       text_.find(", ") == std::string::npos && text_.find('.') == std::string::npos);
    find_value();
}

bool DataFile::separates(char c) const {
    return c == ' ' || c == '\t' || c == '\n' || c == ';' || (c == ',' && !decimal_commas_);
}

void DataFile::find_value() {
    while (has_more() && separates(text_[at_])) ++at_;
}

void DataFile::fail(std::string_view message) const {
    const auto line = std::count(text_.begin(), text_.begin() + static_cast<std::ptrdiff_t>(at_), '\n') + 1;
    throw InputError(fmt::format("{}:{}: {}", name_, line, message));
}

Value DataFile::next() {
    if (!has_more()) {
        throw InputError(fmt::format("{} has no more than {} values; add some, or ask CanRead first", name_, count_));
    }
    const bool quoted = text_[at_] == '"';
    const std::size_t begin = at_ + (quoted ? 1 : 0);
    std::size_t end = begin;
    while (end < text_.size() && (quoted ? text_[end] != '"' && text_[end] != '\n' : !separates(text_[end]))) ++end;
    if (quoted && text_[end] != '"') fail("this text has no closing quote; add one");
    std::string field = text_.substr(begin, end - begin);
    at_ = end + (quoted ? 1 : 0);
    ++count_;
    find_value();

    std::string digits = field;
    if (decimal_commas_) std::replace(digits.begin(), digits.end(), ',', '.');
    const auto number = text::to_number(digits);
    return number ? Value::number(*number) : Value::text(std::move(field));
}

}  // namespace hawser::language
