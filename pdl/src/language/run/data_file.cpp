#include "language/run/data_file.hpp"
#include <fmt/format.h>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/tables/reader.hpp>
#include "tables/date_readings.hpp"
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
class Cells final : public TableColumn {
public:
    using Places = std::vector<std::pair<std::size_t, std::size_t>>;

    Cells(tables::Table table, Places places, const std::vector<std::string>& warnings, DateScale* dates)
        : TableColumn(table.source()), table_(std::move(table)), places_(std::move(places)), dates_(dates) {
        while (!places_.empty() && table_.cell(places_.back().first, places_.back().second).empty()) places_.pop_back();
        std::vector<tables::Digits> digits;
        digits.reserve(places_.size());
        for (const auto& [row, column] : places_)
            digits.push_back({table_.cell(row, column), table_.is_number(row, column)});
        numbers_ = tables::read_numbers(digits, {.separator = table_.separator()});
        const auto is_in_other_column = [&](const auto& place) { return place.second != places_.front().second; };
        const bool is_one_column = !places_.empty() && std::ranges::none_of(places_, is_in_other_column);
        is_of_numbers_ = is_one_column && 2 * std::ranges::count_if(numbers_, [](const auto& number) {
                                              return number.has_value();
                                          }) > std::ssize(numbers_);
        if (dates_ != nullptr) survey_dates(is_one_column);
        if (!warnings.empty()) warning_ = warnings.front();
    }

    [[nodiscard]] bool has_more() const override { return next_ < places_.size(); }

    [[nodiscard]] Value at(std::size_t position) override {
        next_ = position;
        return has_more() && !table_.cell(places_[next_].first, places_[next_].second).empty() ? take()
                                                                                               : Value::text("");
    }

    /// Takes all cells, which are of this column.
    ColumnDistribution distribution(const std::string& column) {
        Distribution::Table weights;
        while (has_more()) {
            const auto [row, at] = places_[next_];
            if (table_.cell(row, at).empty()) {
                warning_ = fmt::format("{}: {} is empty, and Empirical leaves empty cells out; if it means 0, write 0",
                                       name(), table_.describe(row, at));
                ++next_;
            } else if (const Value value = take(); value.is_numeric()) {
                weights.emplace_back(value.number(), 1);
            } else {
                throw InputError(
                    fmt::format("{}: {} is no number, but Empirical needs numbers; write a plain number, "
                                "or empty the cell",
                                name(), table_.describe(row, at)));
            }
        }
        if (weights.empty())
            throw InputError(
                fmt::format("{}: the column \"{}\" has no values, so Empirical has nothing to draw; add some", name(),
                            text::excerpt(column)));
        return {Distribution::discrete(weights), take_warning()};
    }

private:
    [[nodiscard]] bool looks_like_number(std::size_t place) const {
        return numbers_[place] || tables::plain_number(table_.cell(places_[place].first, places_[place].second));
    }

    // A spreadsheet may store a date as a number of days, but 45717 may also be tonnes. So numbers count as dates only
    // if all of them are near the start, and if other cells or the header say so.
    void survey_dates(bool is_one_column) {
        constexpr double ten_years = 3653 * tables::seconds_per_day;
        std::size_t written_dates = 0;
        bool numbers_may_be_dates = true;
        double farthest = 0;
        for (std::size_t i = 0; i < places_.size(); ++i) {
            const tables::DateReadings date{table_, places_[i].first, places_[i].second};
            if (looks_like_number(i)) {
                numbers_may_be_dates = numbers_may_be_dates && date.is_date();
                farthest = std::max(farthest, std::abs(date.moment({}).local - dates_->start()));
            } else if (date.is_date()) {
                ++written_dates;
                if (!order_) order_ = date.order();
            }
        }
        if (!is_one_column) return;
        const bool header_says_date = tables::Words{table_.header()[places_.front().second]}.any_in(
            "date datetime timestamp datum eta ata etb atb etd atd arrival arrived departure departed");
        is_of_dates_ = 2 * written_dates > places_.size();
        if (!numbers_may_be_dates || (written_dates == 0 && !header_says_date)) return;
        numbers_are_dates_ = farthest < ten_years;
        is_of_dates_ = true;
    }

    Value take() override {
        const auto [row, column] = places_[next_];
        const bool may_be_date = dates_ != nullptr && (numbers_are_dates_ || !looks_like_number(next_));
        const std::optional<tables::Number> number = numbers_[next_++];
        const std::string_view cell = table_.cell(row, column);
        const auto fault = [&, at = places_[next_ - 1]](std::string_view cause) {
            return fmt::format("{}: {} {}", name(), table_.describe(at.first, at.second), cause);
        };
        if (cell.empty()) throw InputError(fault("is empty; fill the cell"));
        if (cell == tables::never_computed)
            throw InputError(fault(fmt::format("has no value; {}", tables::cure_for_never_computed)));
        if (const auto date = may_be_date ? std::optional<tables::DateReadings>{{table_, row, column}} : std::nullopt;
            date && date->is_date()) {
            if (const auto error = date->error(order_)) throw InputError(fault(error->cause + "; " + error->cure));
            return Value::number(dates_->time_of(date->moment(order_)));
        }
        if (is_of_dates_)
            warning_ = fault("is not read as a date, though its column has dates; write it as in 2025-03-01 04:30");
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
    DateScale* dates_;
    std::optional<tables::DateOrder> order_;
    bool is_of_numbers_ = false;
    bool is_of_dates_ = false;
    bool numbers_are_dates_ = false;
    std::size_t next_ = 0;
};

std::unique_ptr<Cells> open_column(std::string_view bytes, const std::string& name, const std::string& column,
                                   DateScale* dates) {
    tables::Reader reader{bytes, name, {{.name = column, .is_required = true}}, {.columns = {{column, column}}}};
    Cells::Places places;
    for (const std::size_t row : reader.valid_rows())
        places.emplace_back(reader.rows()[row], reader.column_for(0).value());
    return std::make_unique<Cells>(reader.table(), std::move(places), reader.warnings(), dates);
}

std::unique_ptr<DataFile> open_workbook(std::string_view bytes, const std::string& name, DateScale* dates) {
    tables::Table table{bytes, name, {}};
    Cells::Places places;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        for (std::size_t column = 0; column < table.header().size(); ++column) {
            if (!table.cell(row, column).empty()) places.emplace_back(row, column);
        }
    }
    return std::make_unique<Cells>(std::move(table), std::move(places), std::vector<std::string>{}, dates);
}

std::string bytes_of(const std::filesystem::path& path, const text::Files& files) {
    constexpr std::size_t most_bytes = std::size_t{64} << 20U;
    if (const auto problem = problem_with_data_file(path, files)) throw InputError(*problem);
    return files.bytes(path, most_bytes);
}

}  // namespace

std::optional<std::string> problem_with_data_file(const std::filesystem::path& path, const text::Files& files) {
    std::error_code ignored;
    if (files.holds(path) || std::filesystem::is_regular_file(path, ignored)) return std::nullopt;
    return fmt::format("there is no data file {}; in the model, paths start from the model's folder", path.string());
}

std::unique_ptr<DataFile> open_data_file(const std::filesystem::path& path, const std::string& column,
                                         const text::Files& files, DateScale* dates) {
    const std::string bytes = bytes_of(path, files);
    const std::string name = path.filename().string();
    if (!column.empty()) return open_column(bytes, name, column, dates);
    if (!tables::is_workbook(bytes)) return open_free_format(name, text::decode(bytes, path.string()), dates);
    return open_workbook(bytes, name, dates);
}

std::unique_ptr<TableColumn> open_column_of(const TableCell& cell, DateScale* dates) {
    const std::size_t column = tables::column_named(*cell.table, cell.header);
    Cells::Places places;
    for (const std::size_t row : cell.rows) places.emplace_back(row, column);
    return std::make_unique<Cells>(*cell.table, std::move(places), std::vector<std::string>{}, dates);
}

ColumnDistribution read_distribution(const std::filesystem::path& path, const std::string& column,
                                     const text::Files& files, DateScale* dates) {
    return open_column(bytes_of(path, files), path.filename().string(), column, dates)->distribution(column);
}

Value DataFile::next() {
    if (!has_more())
        throw InputError(fmt::format("{} has no more than {} values; add some, or ask CanRead first", name_, count_));
    Value value = take();
    ++count_;
    return value;
}

}  // namespace hawser::language
