// Reads the container moves of a list of calls: as unloads and loads, or as their sum.
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/strings.hpp>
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

/// Warns of what the rest of the table says about its counts.
void warn_of_other_columns(const tables::Reader& reader, const tables::Choices& choices,
                           std::vector<std::string>& warnings) {
    constexpr std::string_view of_kinds =
        "transshipment transhipment transit restow restows empty empties full laden reefer reefers";
    const tables::Table& table = reader.table();
    const std::string of_any_count = fmt::format("{} {} {}", of_unloads, of_loads, of_kinds);
    const std::string of_counts = fmt::format("{} {} 20 40 45 ft", of_moves, of_any_count);
    const auto says_teu = [](std::string_view words) { return tables::Words{words}.any_in("teu teus"); };
    const bool has_directions = reader.column_for(Role::unloads) || reader.column_for(Role::loads);
    bool may_be_teu = says_teu(table.titles());
    for (std::size_t column = 0; column < table.header().size(); ++column) {
        const std::string& header = table.header()[column];
        const tables::Words words = Header{header}.words;
        const auto is_for = [&](Role role) { return reader.column_for(role) == column; };
        if (is_for(Role::tonnes) || is_for(Role::unloads) || is_for(Role::loads)) {
            may_be_teu = may_be_teu || says_teu(header);
        } else if (words.spell("unit units uom")) {
            may_be_teu = may_be_teu || std::ranges::any_of(reader.rows(), [&](std::size_t row) {
                             return says_teu(table.cell(row, column));
                         });
        } else if (words.spell("ie impexp importexport direction operation") && !has_directions) {
            warnings.push_back(fmt::format(
                R"({}: "{}" is not read, so each call's moves are divided into unloads and loads; give those two a column each)",
                table.source(), text::excerpt(header)));
        } else if (words.any_in(of_any_count) && words.all_in(of_counts) && !says_teu(header) &&
                   !reader.column_for(Role::tonnes) && choices.columns.empty()) {
            warnings.push_back(fmt::format(
                R"({}: "{}" is not read; if it has further containers, add them to the unloads or loads, and if not, name )"
                "those two in {}.columns",
                table.source(), text::excerpt(header), choices.key));
        }
    }
    if (may_be_teu) {
        warnings.push_back(
            table.source() +
            ": its figures are read as containers, though it speaks of TEU; a container of 40 feet is two "
            "TEU but one move, so give containers");
    }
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
            "{}: no header says moves, unloads or loads. Each must be one column with all such containers, so add up "
            "any parts, and count containers and not TEU. If the list has such columns, put a line like this under "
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
    warn_of_other_columns(reader, choices, warnings);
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
