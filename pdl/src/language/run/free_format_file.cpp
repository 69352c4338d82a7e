// A data file that need not be a table: it may have comments, and any number of values on a line.
#include <fmt/format.h>
#include <boost/algorithm/string/replace.hpp>
#include <deque>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/tables/table.hpp>
#include "language/run/data_file.hpp"
#include "tables/date_readings.hpp"
#include "tables/sheet.hpp"
#include "tables/unit_words.hpp"

namespace hawser::language {

namespace {

/// Whether a whole cell that a spreadsheet wrote for an error begins here, such as "#N/A".
bool begins_error(std::string_view text, std::size_t at) {
    const std::string_view cell = text.substr(at, text.find_first_of(",;\t\n", at) - at);
    const auto is_delimiter = [&](std::size_t place) {
        return place < text.size() && std::string_view{",;\t"}.find(text[place]) != std::string_view::npos;
    };
    // Alone on its line, "#TODO!" or "####" is a comment.
    const bool is_in_row = is_delimiter(at + cell.size()) || (is_delimiter(at - 1) && text[at - 1] != '\t');
    for (const std::string_view usual : {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"}) {
        if (cell.starts_with(usual)) return cell.find_first_of("abcdefghijklmnopqrstuvwxyz") == std::string_view::npos;
    }
    return is_in_row && tables::is_spreadsheet_error(cell);
}

/// The text without comments, and with plain spaces, quotes and minus signs.
std::string tidied(std::string text) {
    for (const std::string_view space : {"\u00A0", "\u202F"}) boost::replace_all(text, space, " ");
    for (const std::string_view quote : {"\u201C", "\u201D", "\u201E"}) boost::replace_all(text, quote, "\"");
    boost::replace_all(text, "\u2212", "-");
    bool quoted = false;
    bool comment = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '\n') quoted = comment = false;
        if (text[at] == '"') quoted = !quoted;
        const bool is_hash =
            text[at] == '#' && !comment && !quoted && !(at > 0 && text[at - 1] == '#') && !begins_error(text, at);
        comment = comment || (!quoted && (is_hash || (text[at] == '/' && text[at + 1] == '/')));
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

class FreeFormatFile final : public DataFile {
public:
    FreeFormatFile(std::string name, std::string text, DateScale* dates);

    [[nodiscard]] bool has_more() const override { return !fields_.empty(); }

private:
    Value take() override;
    void choose_delimiter();
    /// Goes on to the next line that has values, if the present one has none left.
    void find_value();
    void split(std::string_view line);
    void join_dates_and_times();
    [[nodiscard]] std::optional<Time> time_in(std::string_view field);
    void check_columns(std::size_t cells);
    void check_number_sign(std::string_view text);
    void check_mark(std::string_view field, double value);
    [[noreturn]] void fail(std::string_view message) const;

    std::string text_;
    DateScale* dates_;
    std::optional<tables::DateOrder> order_;
    bool has_sought_order_ = false;
    std::size_t at_ = 0;
    std::size_t line_ = 0;
    std::deque<std::string_view> fields_;  ///< The rest of the present line.
    char delimiter_ = ',';                 ///< A line without the delimiter is split at spaces.
    bool decimal_commas_ = false;
    bool has_judged_marks_ = false;
    std::optional<std::size_t> columns_;  ///< The width of the first line, if that line is a header.
};

FreeFormatFile::FreeFormatFile(std::string name, std::string text, DateScale* dates)
    : DataFile(std::move(name)), dates_(dates) {
    check_number_sign(text);
    text_ = tidied(std::move(text));
    if (text_.starts_with("sep=")) text_.erase(0, text_.find('\n'));  // Excel writes this line to name the separator.
    choose_delimiter();
    find_value();
}

// In "Berth #2,5" the # is hardly meant to start a comment.
void FreeFormatFile::check_number_sign(std::string_view text) {
    for (std::size_t begin = 0, end = 0, line = 1; begin < text.size(); begin = end + 1, ++line) {
        end = std::min(text.find('\n', begin), text.size());
        const std::string_view own = text::trim(text.substr(begin, end - begin));
        const std::size_t sign = own.find_first_of("#\"/");
        if (sign == 0 || sign == std::string_view::npos || own[sign] != '#' ||
            own.find_first_of("0123456789", sign) != sign + 1 ||
            own.find_first_of(",;\t", sign) == std::string_view::npos)
            continue;
        warning_ =
            fmt::format("{}:{}: # starts a comment, so \"{}\" is not read; if it should be, put quotes around the text",
                        name(), line, text::excerpt(own.substr(sign)));
        return;
    }
}

// Spreadsheets separate fields by semicolons or tabs where the comma is the decimal sign.
void FreeFormatFile::choose_delimiter() {
    using tables::is_digit;
    bool comma_in_number = false;
    for (std::size_t at = 1; at < text_.size(); ++at) {
        comma_in_number = comma_in_number || (text_[at] == ',' && is_digit(text_[at - 1]) && is_digit(text_[at + 1]));
    }
    if (has_outside_quotes(text_, ';')) {
        delimiter_ = ';';
    } else if (has_outside_quotes(text_, '\t') && text_.find(",\t") == std::string::npos) {
        delimiter_ = '\t';
    }
    decimal_commas_ = delimiter_ != ',' && comma_in_number;
}

void FreeFormatFile::find_value() {
    while (fields_.empty() && at_ < text_.size()) {
        const std::size_t end = std::min(text_.find('\n', at_), text_.size());
        split(text::trim(std::string_view{text_}.substr(at_, end - at_)));
        at_ = end + 1;
        ++line_;
    }
}

void FreeFormatFile::split(std::string_view line) {
    const bool delimited = has_outside_quotes(line, delimiter_);
    const bool may_be_empty = delimited && delimiter_ != '\t';  // Tabs and spaces also serve to line values up.
    bool quoted = false;
    std::size_t begin = 0;
    for (std::size_t at = 0; at <= line.size(); ++at) {
        if (at < line.size()) {
            if (line[at] == '"') quoted = !quoted;
            if (quoted || (delimited ? line[at] != delimiter_ : line[at] != ' ' && line[at] != '\t')) continue;
        }
        const std::string_view field = text::trim(line.substr(begin, at - begin));
        if (may_be_empty || !field.empty()) fields_.push_back(field);
        begin = at + 1;
    }
    if (!delimited && dates_ != nullptr) join_dates_and_times();
    const std::size_t cells = fields_.size();
    while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
    if (!fields_.empty()) check_columns(cells);
}

// Where spaces separate the values, "2025-03-01 4:30 pm" is still one value. Without a colon, 0430 may be an amount.
void FreeFormatFile::join_dates_and_times() {
    std::deque<std::string_view> joined;
    for (const std::string_view field : fields_) {
        const bool may_go_on = !joined.empty() && !tables::plain_number(joined.back()) &&
                               (field.find(':') != std::string_view::npos || tables::Words{field}.spell("am pm"));
        const char* const begin = may_go_on ? joined.back().data() : field.data();
        const std::string_view both{begin, static_cast<std::size_t>(field.data() - begin) + field.size()};
        if (may_go_on && tables::is_moment(both)) {
            joined.back() = both;
        } else {
            joined.push_back(field);
        }
    }
    fields_ = std::move(joined);
}

// The order of day and month is settled as in a column of a table, with all dates of the file for that column.
std::optional<Time> FreeFormatFile::time_in(std::string_view field) {
    if (dates_ == nullptr || tables::plain_number(field)) return std::nullopt;
    const tables::DateReadings date{field};
    if (!date.is_date()) return std::nullopt;
    if (!order_) order_ = date.order();
    const bool must_seek = date.error(order_) && !std::exchange(has_sought_order_, true);
    for (std::size_t at = 0, end = 0; must_seek && !order_ && at < text_.size(); at = end + 1) {
        end = std::min(text_.find_first_of(",;\t\n \"", at), text_.size());
        order_ = tables::DateReadings{std::string_view{text_}.substr(at, end - at)}.order();
    }
    if (const auto error = date.error(order_)) fail(fmt::format("{} {}; {}", field, error->cause, error->cure));
    return dates_->time_of(date.moment(order_));
}

// Under a header, a row that ends in empty cells shifts the values after it, and a row with more fields has likely had
// a number cut at its thousands. Without a header, empty cells at the end are a spreadsheet's padding.
void FreeFormatFile::check_columns(std::size_t cells) {
    const auto is_number = [](std::string_view field) { return text::to_number(field).has_value(); };
    if (!columns_) columns_ = std::ranges::none_of(fields_, is_number) ? fields_.size() : SIZE_MAX;
    if (fields_.size() < *columns_ && cells >= *columns_) {
        warning_ = fmt::format(
            "{}:{}: column {} is empty, so Read goes on with the next row; fill the cell, or name the "
            "columns to read, as in Read(\"{}\", \"tonnes\")",
            name(), line_ + 1, tables::column_letters(fields_.size()), name());
    }
    if (delimiter_ != ',') return;
    const auto is_cut = [&](std::string_view before, std::string_view after) {
        return before.size() <= 3 && after.size() == 3 && is_number(before) && is_number(after) &&
               before.data() + before.size() + 1 == after.data() && before.data()[before.size()] == ',';
    };
    const auto cut = std::ranges::adjacent_find(fields_, is_cut);
    if (fields_.size() <= *columns_ || cut == fields_.end()) return;
    warning_ = fmt::format(
        "{}:{}: {},{} is read as two values, which makes more than the header has; write numbers "
        "without a separator",
        name(), line_ + 1, *cut, *std::next(cut));
}

// "31,200" is settled as in a column of a table, with all numbers of the file for that column.
void FreeFormatFile::check_mark(std::string_view field, double value) {
    const tables::Expected expected{.separator = delimiter_};
    const std::optional<tables::Number> alone = tables::read_numbers({{field}}, expected).front();
    if (!alone || !alone->or_thousands || std::exchange(has_judged_marks_, true)) return;
    for (std::size_t at = 0, end = 0; at < text_.size(); at = end + 1) {
        end = std::min(text_.find_first_of(";\t\n ", at), text_.size());
        const std::string_view other = std::string_view{text_}.substr(at, end - at);
        if (other.find_first_of(",.") == std::string_view::npos) continue;
        const std::optional<tables::Number> settled = tables::read_numbers({{field}, {other}}, expected).front();
        if (settled->or_thousands) continue;
        if (settled->value == value) return;
        break;
    }
    warning_ = fmt::format(
        "{}:{}: {} is read as {}, though its mark may part thousands; write it without the separator, or "
        "with a further decimal",
        name(), line_, field, value);
}

void FreeFormatFile::fail(std::string_view message) const {
    throw InputError(fmt::format("{}:{}: {}", name(), line_, message));
}

Value FreeFormatFile::take() {
    std::string_view field = fields_.front();
    if (field.empty()) fail("a value is missing here; fill the empty cell");
    if (std::count(field.begin(), field.end(), '"') % 2 != 0) fail("a text has no closing quote on its line; add one");
    if (field.front() == '#')
        fail(fmt::format("{} is an error of the spreadsheet; mend the cell", text::excerpt(field)));
    if (field.front() == '"' && field.back() == '"') field = field.substr(1, field.size() - 2);

    std::string digits{field};
    if (decimal_commas_) std::replace(digits.begin(), digits.end(), ',', '.');
    const auto number = text::to_number(digits);
    if (const std::optional<Time> time = number ? std::nullopt : time_in(field)) {
        fields_.pop_front();
        find_value();
        return Value::number(*time);
    }
    if (number && decimal_commas_ && field.find('.') != std::string_view::npos) {
        fail(
            fmt::format("{} has a point, but other numbers have a decimal comma; write all alike, without separators "
                        "for thousands",
                        field));
    }
    const bool has_marks = field.find_first_of(",. '") != std::string_view::npos;
    if (number && has_marks && delimiter_ != ',') check_mark(field, *number);
    if (!number && has_marks && tables::read_numbers({{field}}).front()) {
        warning_ = fmt::format(
            "{}:{}: {} is read as a text; write it without a separator, or name its column, as in "
            "Read(\"{}\", \"tonnes\")",
            name(), line_, field, name());
    }
    fields_.pop_front();
    find_value();
    return number ? Value::number(*number) : Value::text(std::string{field});
}

}  // namespace

std::unique_ptr<DataFile> open_free_format(std::string name, std::string text, DateScale* dates) {
    return std::make_unique<FreeFormatFile>(std::move(name), std::move(text), dates);
}

}  // namespace hawser::language
