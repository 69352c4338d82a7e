// Reads the container moves of a list of calls: as unloads and loads, or as their sum.
#include <fmt/format.h>
#include <hawser/engine/base/error.hpp>
#include "bulk/lists/list_reader.hpp"

namespace hawser::bulk::lists {

namespace {

using tables::Header;

constexpr std::string_view of_moves =
    "moves move mvs mov containers container cntrs cntr ctrs boxes box lifts units total planned expected estimated "
    "est actual no number nr of qty quantity count to";
constexpr std::string_view of_unloads =
    "unloads unload unloaded unloading discharge discharges discharged discharging disch dis import imports imp";
constexpr std::string_view of_loads = "loads load loaded loading export exports exp";

int rate_moves(const Header& header, std::string_view own_words) {
    const tables::Words& words = header.words;
    if (header.remark.any_in("teu teus t tonnes tons mt") || !words.any_in(own_words)) return 0;
    return words.all_in(fmt::format("{} {}", of_moves, own_words)) ? (words.any_in("moves mvs") ? 2 : 1) : 0;
}

}  // namespace

void add_columns_of_moves(std::vector<tables::Column>& columns) {
    const auto column = [](const char* key, std::string_view words) {
        return tables::Column{key, tables::Column::Kind::count, false,
                              [words](const Header& header) { return rate_moves(header, words); }, of_moves};
    };
    columns[Role::tonnes] = column("moves", "moves mvs containers cntrs ctrs boxes lifts total");
    columns.push_back(column("unloads", of_unloads));
    columns.push_back(column("loads", of_loads));
}

std::vector<std::optional<Moves>> read_moves(tables::Reader& reader, const tables::Choices& choices,
                                             std::vector<std::string>& warnings) {
    const std::string& source = reader.table().source();
    const auto has = [&](Role role) { return reader.column_for(role).has_value(); };
    if (!has(Role::tonnes) && !has(Role::unloads) && !has(Role::loads)) {
        throw InputError(fmt::format(
            "{}: no header says moves, unloads or loads; count containers and not TEU, and put a line like this under "
            "[{}]:\n  columns = {{ unloads = \"its header\", loads = \"its header\" }}",
            source, choices.key));
    }
    if (!has(Role::tonnes) && has(Role::unloads) != has(Role::loads)) {
        const char* const missing = has(Role::loads) ? "unloads" : "loads";
        if (!choices.columns.contains(missing)) {
            warnings.push_back(fmt::format(
                R"({0}: no header says {1}, so the ships have none; put columns = {{ {1} = "its header" }} under [{2}], )"
                R"(or "" if that is meant)",
                source, missing, choices.key));
        }
    }
    const auto totals = reader.amounts(Role::tonnes);
    const auto unloaded = reader.amounts(Role::unloads);
    const auto loaded = reader.amounts(Role::loads);
    const Role blamed = has(Role::tonnes) ? Role::tonnes : (has(Role::unloads) ? Role::unloads : Role::loads);
    std::vector<std::optional<Moves>> all(totals.size());
    std::size_t unlike = 0;
    for (std::size_t row = 0; row < all.size(); ++row) {
        const double parts = unloaded[row].value_or(0) + loaded[row].value_or(0);
        const bool has_both = unloaded[row] && loaded[row];
        const double total = has_both ? parts : totals[row].value_or(parts);
        if (total <= 0 || total < parts) {
            reader.reject(row, blamed, total < parts ? "is less than the unloads or the loads" : "gives no moves",
                          "give the ship's moves, as a number above 0");
            continue;
        }
        unlike += totals[row].value_or(total) != total ? 1U : 0U;
        all[row] =
            Moves{total, unloaded[row] ? unloaded[row] : (loaded[row] ? std::optional{total - parts} : std::nullopt)};
    }
    if (unlike > 0) {
        warnings.push_back(
            fmt::format("{}: in {} of the {} rows, the moves are not the sum of the unloads and loads; those two count",
                        source, unlike, all.size()));
    }
    return all;
}

}  // namespace hawser::bulk::lists
