#include "language/run/data_file.hpp"
#include <fmt/format.h>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/tables/reader.hpp>
#include "tables/sheet.hpp"
#include "tables/unit_words.hpp"

namespace hawser::language {

namespace {

/// True for "about 300", "n/a" and "-", but not for "fast".
bool stands_for_a_number(std::string_view cell) {
    const tables::Words words{cell};
    return words.all().empty() || words.spell("na nan inf null tba tbc") || tables::has_digit(cell);
}

/// Cells of a table, one after the other.
class Cells final : public DataFile {
public:
    using Places = std::vector<std::pair<std::size_t, std::size_t>>;

    Cells(tables::Table table, Places places, const std::vector<std::string>& warnings)
        : DataFile(table.source()), table_(std::move(table)), places_(std::move(places)) {
        while (!places_.empty() && table_.cell(places_.back().first, places_.back().second).empty()) places_.pop_back();
        std::vector<tables::Digits> digits;
        digits.reserve(places_.size());
        for (const auto& [row, column] : places_)
            digits.push_back({table_.cell(row, column), table_.is_number(row, column)});
        numbers_ = tables::read_numbers(digits, {.separator = table_.separator()});
        const auto is_in_other_column = [&](const auto& place) { return place.second != places_.front().second; };
        is_of_numbers_ = std::ranges::none_of(places_, is_in_other_column) &&
                         2 * std::ranges::count_if(numbers_, [](const auto& number) { return number.has_value(); }) >
                             std::ssize(numbers_);
        if (!warnings.empty()) warning_ = warnings.front();
    }

    [[nodiscard]] bool has_more() const override { return next_ < places_.size(); }

private:
    Value take() override {
        const auto [row, column] = places_[next_];
        const std::optional<tables::Number> number = numbers_[next_++];
        const std::string_view cell = table_.cell(row, column);
        const auto fault = [&, at = places_[next_ - 1]](std::string_view cause) {
            return fmt::format("{}: {} {}", name(), table_.describe(at.first, at.second), cause);
        };
        if (cell.empty()) throw InputError(fault("is empty; fill the cell"));
        if (cell == tables::never_computed)
            throw InputError(fault(fmt::format("has no value; {}", tables::cure_for_never_computed)));
        if (!number && table_.is_number(row, column))
            return Value::number(text::to_number(cell.substr(0, cell.find(' '))).value_or(0));
        if (!number && tables::is_spreadsheet_error(cell)) {
            warning_ = fault("is an error of the spreadsheet, and is read as a text; mend the cell");
        } else if (!number && is_of_numbers_ && stands_for_a_number(cell)) {
            warning_ = fault("is read as a text, among numbers; write a plain number");
        }
        if (!number) return Value::text(std::string{cell});
        if (number->or_thousands)
            throw InputError(fault("may have decimals or a thousands separator; write it without the separator"));
        return Value::number(number->value);
    }

    tables::Table table_;
    Places places_;
    std::vector<std::optional<tables::Number>> numbers_;
    bool is_of_numbers_ = false;
    std::size_t next_ = 0;
};

std::unique_ptr<DataFile> open_column(std::string_view bytes, const std::string& name, const std::string& column) {
    tables::Reader reader{bytes, name, {{.name = column, .is_required = true}}, {.columns = {{column, column}}}};
    Cells::Places places;
    for (const std::size_t row : reader.valid_rows())
        places.emplace_back(reader.rows()[row], reader.column_for(0).value());
    return std::make_unique<Cells>(reader.table(), std::move(places), reader.warnings());
}

std::unique_ptr<DataFile> open_workbook(std::string_view bytes, const std::string& name) {
    tables::Table table{bytes, name, {}};
    Cells::Places places;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        for (std::size_t column = 0; column < table.header().size(); ++column) {
            if (!table.cell(row, column).empty()) places.emplace_back(row, column);
        }
    }
    return std::make_unique<Cells>(std::move(table), std::move(places), std::vector<std::string>{});
}

}  // namespace

std::optional<std::string> problem_with_data_file(const std::filesystem::path& path, const text::Files& files) {
    std::error_code ignored;
    if (files.holds(path) || std::filesystem::is_regular_file(path, ignored)) return std::nullopt;
    return fmt::format("there is no data file {}; in the model, paths start from the model's folder", path.string());
}

std::unique_ptr<DataFile> open_data_file(const std::filesystem::path& path, const std::string& column,
                                         const text::Files& files) {
    constexpr std::size_t most_bytes = std::size_t{64} << 20U;
    if (const auto problem = problem_with_data_file(path, files)) throw InputError(*problem);
    const std::string bytes = files.bytes(path, most_bytes);
    const std::string name = path.filename().string();
    if (!column.empty()) return open_column(bytes, name, column);
    if (!tables::is_workbook(bytes)) return open_free_format(name, text::decode(bytes, path.string()));
    return open_workbook(bytes, name);
}

Value DataFile::next() {
    if (!has_more())
        throw InputError(fmt::format("{} has no more than {} values; add some, or ask CanRead first", name_, count_));
    Value value = take();
    ++count_;
    return value;
}

}  // namespace hawser::language
