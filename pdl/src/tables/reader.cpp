#include <fmt/format.h>
#include <hawser/engine/base/error.hpp>
#include "tables/layout.hpp"

namespace hawser::tables {

Reader::Reader(std::string_view bytes, const std::string& source, std::vector<Column> columns, Choices choices)
    : layout_(std::make_shared<Layout>(bytes, source, std::move(columns), std::move(choices))) {}

const Table& Reader::table() const { return layout_->table; }
std::optional<std::size_t> Reader::place_of(std::size_t column) const { return layout_->places.at(column); }
const std::vector<std::size_t>& Reader::rows() const { return layout_->rows; }

std::string_view Reader::cell(std::size_t row, std::size_t column) const {
    const std::optional<std::size_t> place = place_of(column);
    return place ? table().cell(rows().at(row), *place) : std::string_view{};
}

std::vector<Moment> Reader::moments() { return layout_->read_moments(); }
bool Reader::has_plain_hours() const { return layout_->has_plain_hours(); }

std::vector<std::optional<double>> Reader::amounts(std::size_t column, double typical) {
    return layout_->read_amounts(column, typical);
}

void Reader::reject(std::size_t row, std::size_t column, std::string cause, std::string cure, std::string hint) {
    layout_->faults.add(rows().at(row), place_of(column).value(), {std::move(cause), std::move(cure)}, std::move(hint));
}

std::vector<std::size_t> Reader::sound_rows() {
    const Faults& faults = layout_->faults;
    const Choices& choices = layout_->choices;
    std::vector<std::size_t> sound;
    for (std::size_t row = 0; row < rows().size(); ++row) {
        if (!faults.has(rows()[row])) sound.push_back(row);
    }
    if (faults.rows() == 0) return sound;
    const bool can_skip = faults.are_all_of_rows() && !sound.empty() && !choices.key.empty();
    if (!can_skip || !choices.skip_bad_rows) {
        throw InputError(
            faults.lines(table().source() + ": ") +
            (can_skip ? fmt::format("\nTo run without such rows, put skip_bad_rows = true under [{}].", choices.key)
                      : ""));
    }
    layout_->warnings.insert(
        layout_->warnings.begin(),
        fmt::format("{}: {} of the {} rows cannot be read, and {}.skip_bad_rows leaves them out:\n{}", table().source(),
                    faults.rows(), rows().size(), choices.key, faults.lines("  - ")));
    return sound;
}

const std::vector<std::string>& Reader::warnings() const { return layout_->warnings; }
std::string Reader::describe() const { return layout_->describe(); }

}  // namespace hawser::tables
