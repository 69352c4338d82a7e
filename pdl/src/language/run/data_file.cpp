#include "language/run/data_file.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/words.hpp>
#include <hawser/pdl/tables/table.hpp>
#include "language/run/loose_values.hpp"
#include "platform/code_pages.hpp"
#include "tables/sheet.hpp"

namespace hawser::language {

namespace {

/// Cells of a table, row by row.
class Cells final : public DataFile {
public:
    /// Those of one column, or all that are not empty.
    Cells(tables::Table table, std::optional<std::size_t> only) : DataFile(table.source()), table_(std::move(table)) {
        for (std::size_t row = 0; row < table_.rows(); ++row) {
            if (only) places_.emplace_back(row, *only);
            for (std::size_t column = 0; !only && column < table_.header().size(); ++column) {
                if (!table_.cell(row, column).empty()) places_.emplace_back(row, column);
            }
        }
        while (!places_.empty() && table_.cell(places_.back().first, places_.back().second).empty()) places_.pop_back();
        std::vector<tables::Digits> digits;
        digits.reserve(places_.size());
        for (const auto& [row, column] : places_)
            digits.push_back({table_.cell(row, column), table_.is_number(row, column)});
        numbers_ = tables::read_numbers(digits);
    }

    [[nodiscard]] bool has_more() const override { return next_ < places_.size(); }

private:
    Value take() override {
        const auto [row, column] = places_[next_];
        const std::optional<tables::Number> number = numbers_[next_++];
        const std::string_view cell = table_.cell(row, column);
        const auto refuse = [&, at = places_[next_ - 1]](std::string_view cause) {
            return InputError(fmt::format("{}: {} {}", name(), table_.describe(at.first, at.second), cause));
        };
        if (cell.empty()) throw refuse("is empty; fill the cell");
        if (!number && table_.is_number(row, column))
            return Value::number(text::to_number(cell.substr(0, cell.find(' '))).value_or(0));
        if (!number) return Value::text(std::string{cell});
        const bool is_plainly_decimal =
            cell.find('.') != std::string_view::npos && table_.separator() != ';' && !number->has_mixed_marks;
        if (number->or_thousands && !is_plainly_decimal)
            throw refuse("may have decimals or a thousands separator; write it without the separator");
        return Value::number(number->value);
    }

    tables::Table table_;
    std::vector<std::pair<std::size_t, std::size_t>> places_;
    std::vector<std::optional<tables::Number>> numbers_;
    std::size_t next_ = 0;
};

std::unique_ptr<DataFile> open_column(std::string_view bytes, const std::string& name, const std::string& column) {
    const auto is_it = [&](const std::string& cell) { return tables::read_alike(cell, column); };
    tables::Table table{bytes, name, [&](const std::vector<std::string>& cells) {
                            return std::ranges::any_of(cells, is_it)
                                       ? tables::Table::complete
                                       : static_cast<int>(std::min<std::size_t>(cells.size(), 100));
                        }};
    const std::vector<std::string>& header = table.header();
    if (!table.is_complete()) {
        throw InputError(fmt::format("{}: there is no column \"{}\"; {}", table.source(), column,
                                     header.empty() ? "the file is empty" : text::suggestion(column, header)));
    }
    if (std::ranges::count_if(header, is_it) > 1)
        throw InputError(
            fmt::format("{}: two columns are called \"{}\"; rename or remove one", table.source(), column));
    const auto position = static_cast<std::size_t>(std::ranges::find_if(header, is_it) - header.begin());
    return std::make_unique<Cells>(std::move(table), position);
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
    if (!tables::is_workbook(bytes))
        return std::make_unique<LooseValues>(name,
                                             text::decode(bytes, path.string(), platform::from_detected_code_page));
    return std::make_unique<Cells>(tables::Table{bytes, name, {}}, std::nullopt);
}

Value DataFile::next() {
    if (!has_more())
        throw InputError(fmt::format("{} has no more than {} values; add some, or ask CanRead first", name_, count_));
    Value value = take();
    ++count_;
    return value;
}

}  // namespace hawser::language
