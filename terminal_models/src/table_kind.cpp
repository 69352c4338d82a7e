// Tells a list of calls, a tide table and a table of designs apart by their headers.
#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include <hawser/terminal_models/open.hpp>
#include "bulk/lists/list_reader.hpp"
#include "bulk/read/reader.hpp"

namespace hawser::scenario {

namespace {

using Headers = std::vector<tables::Header>;

bool has_column(const Headers& headers, const tables::Column& column) {
    return column.rate && std::ranges::any_of(headers, [&](const tables::Header& one) { return column.rate(one) > 0; });
}

bool has_required_columns(const Headers& headers, const std::vector<tables::Column>& columns) {
    return std::ranges::all_of(columns, [&](const auto& one) { return !one.is_required || has_column(headers, one); });
}

bool is_of_calls(const Headers& headers) {
    const std::vector<tables::Column> of_containers = bulk::lists::columns_of({.side = {}, .moves = true});
    const auto has_moves = [&](const tables::Column& one) {
        return one.kind == tables::Column::Kind::count && has_column(headers, one);
    };
    return has_required_columns(headers, bulk::lists::columns_of({})) ||
           (has_required_columns(headers, of_containers) && std::ranges::any_of(of_containers, has_moves));
}

bool names_any(const Headers& headers, std::string_view words) {
    return std::ranges::any_of(headers, [&](const tables::Header& one) { return one.words.any_in(words); });
}

/// Its first column is "design", or it has a key of a scenario.
bool is_of_designs(const Headers& headers) {
    const auto is_key = [](const tables::Header& header) {
        const std::string key = text::lower(header.text);
        return key.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.") == std::string_view::npos &&
               std::ranges::any_of(
                   std::array{"inbound.", "outbound.", "yard.", "terminal.", "channel.", "ships.", "quay.", "stack.",
                              "gate.", "transport.", "traffic.", "vehicle.", "customers."},
                   [&](const char* table) { return key.starts_with(table); });
    };
    return headers.front().words.spell("design") || std::ranges::any_of(headers, is_key);
}

}  // namespace

TableKind kind_of_table(const std::filesystem::path& path) {
    constexpr std::size_t largest = std::size_t{32} << 20U;
    bool has_calls = false;
    bool is_inland = false;
    bool has_tide = false;
    bool has_designs = false;
    // The table shows each row that may be a header, of each sheet and with each separator.
    const tables::Table table{text::Files{}.bytes(path, largest), path.string(), [&](const auto& cells) {
                                  if (cells.size() < 2) return 0;
                                  const Headers headers{cells.begin(), cells.end()};
                                  if (!has_calls && is_of_calls(headers)) {
                                      has_calls = true;
                                      is_inland = names_any(headers, "train trains barge barges") &&
                                                  !names_any(headers, "ship vessel vsl mv");
                                  }
                                  has_tide = has_tide || has_required_columns(headers, bulk::tide_columns());
                                  has_designs = has_designs || is_of_designs(headers);
                                  return 0;
                              }};
    if (has_designs) return TableKind::designs;
    if (has_calls) return is_inland ? TableKind::inland_calls : TableKind::calls;
    return has_tide ? TableKind::tide : TableKind::unknown;
}

}  // namespace hawser::scenario
