// The public interface of the table reader, over TableAnalysis.
#include <fmt/format.h>
#include <hawser/engine/base/error.hpp>
#include "tables/table_analysis.hpp"

namespace hawser::tables {

Reader::Reader(std::string_view bytes, const std::string& source, std::vector<Column> specs, Choices choices)
    : analysis_(std::make_shared<TableAnalysis>(bytes, source, std::move(specs), std::move(choices))) {}

const Table& Reader::table() const { return analysis_->table; }
std::optional<std::size_t> Reader::column_for(std::size_t role) const { return analysis_->column_of.at(role); }
const std::vector<std::size_t>& Reader::rows() const { return analysis_->rows; }

std::string_view Reader::cell(std::size_t row, std::size_t role) const {
    const std::optional<std::size_t> column = column_for(role);
    return column ? table().cell(rows().at(row), *column) : std::string_view{};
}

std::vector<Moment> Reader::date_times() { return analysis_->read_date_times(); }
bool Reader::has_plain_hours() const { return analysis_->has_plain_hours(); }

std::vector<std::optional<double>> Reader::amounts(std::size_t role, double typical) {
    return analysis_->read_amounts(role, typical);
}

void Reader::reject(std::size_t row, std::size_t role, std::string cause, std::string cure, std::string hint) {
    analysis_->errors.add(rows().at(row), column_for(role).value(), {std::move(cause), std::move(cure)},
                          std::move(hint));
}

std::vector<std::size_t> Reader::valid_rows() {
    const CellErrors& errors = analysis_->errors;
    const Choices& choices = analysis_->choices;
    std::vector<std::size_t> valid;
    for (std::size_t row = 0; row < rows().size(); ++row) {
        if (!errors.has(rows()[row])) valid.push_back(row);
    }
    if (errors.rows() == 0) return valid;
    const bool can_skip = errors.are_all_of_rows() && !valid.empty() && !choices.key.empty();
    if (!can_skip || !choices.skip_bad_rows) {
        throw InputError(
            errors.lines(table().source() + ": ") +
            (can_skip ? fmt::format("\nTo run without such rows, put skip_bad_rows = true under [{}].", choices.key)
                      : ""));
    }
    analysis_->warnings.insert(
        analysis_->warnings.begin(),
        fmt::format("{}: {} of the {} rows cannot be read, and {}.skip_bad_rows leaves them out:\n{}", table().source(),
                    errors.rows(), rows().size(), choices.key, errors.lines("  - ")));
    return valid;
}

const std::vector<std::string>& Reader::warnings() const { return analysis_->warnings; }
std::string Reader::describe() const { return analysis_->describe(); }

}  // namespace hawser::tables
