#include "bulk/lists/columns.hpp"
#include <fmt/ranges.h>
#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/words.hpp>

namespace hawser::bulk::lists {

namespace {

constexpr std::string_view surely_customers = "customer customerid customerno client";

const std::string& name_of(Role role) { return role_names.at(static_cast<std::size_t>(role)); }

std::optional<std::size_t> column_lettered(const std::string& letters, std::size_t columns) {
    for (std::size_t column = 0; column < columns; ++column) {
        if (tables::column_letters(column) == letters) return column;
    }
    return std::nullopt;
}

/// Titles, and rows of data, may have some of the words too; the header has most.
int rate_header(const std::vector<std::string>& cells, const Choices& choices) {
    const std::vector<Header> headers{cells.begin(), cells.end()};
    const auto has = [&](Role role) {
        const auto chosen = choices.columns.find(role);
        if (chosen == choices.columns.end())
            return std::ranges::any_of(headers, [&](const Header& one) { return one.may_be(role); });
        return column_lettered(chosen->second, cells.size() + 1) ||
               std::ranges::any_of(cells, [&](const std::string& cell) {
                   return !cell.empty() && tables::read_alike(cell, chosen->second);
               });
    };
    constexpr int per_role = 20;
    int rating = 5 * per_role;
    for (std::size_t role = 0; role < role_names.size(); ++role) rating += has(static_cast<Role>(role)) ? per_role : 0;
    rating -= std::ranges::any_of(cells, may_be_date) ? 5 * per_role : 0;
    rating += std::min(per_role - 1, static_cast<int>(std::ssize(cells) - std::ranges::count(cells, "")));
    return rating + (has(Role::arrival) && has(Role::tonnes) ? tables::Table::complete : 0);
}

std::string as_toml(const std::string& words) {
    std::string quoted = "\"";
    for (const char c : words) {
        if (c == '"' || c == '\\') quoted += '\\';
        quoted += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
    return quoted + "\"";
}

}  // namespace

Columns::Columns(std::string_view bytes, const std::string& source, const Choices& choices)
    : table(
          bytes, source, [&](const std::vector<std::string>& cells) { return rate_header(cells, choices); },
          choices.sheet),
      choices_(choices), headers_(table.header().begin(), table.header().end()) {
    if (headers_.empty())
        throw InputError(table.source() + ": it is empty; it needs a header, and a row for each arrival");
    if (table.is_complete()) select_rows();
    for (const auto& [role, name] : choices.columns) {
        if (!name.empty()) take(role, column_named(name, "columns." + name_of(role)));
    }
    for (const Role role : {Role::arrival, Role::tonnes, Role::name, Role::customer}) choose(role);
    for (const Role role : choices.wanted) choose(role);
    choose_clock();
    for (const Role role : {Role::tonnes, Role::length, Role::draught, Role::ballast_draught}) find_unit(role);
    if (doubts_.empty()) return;
    throw InputError(
        fmt::format("{}: {}.\nTo settle it, put a line like this, with the right choice, under [{}]:\n  {}",
                    table.source(), fmt::join(doubts_, "; "), to_string(choices.side), settling_line()));
}

// The second row may give units, or part a header that was merged over several columns.
bool Columns::join_header_rows() {
    const std::vector<std::string>& top = table.header();
    for (std::size_t column = 0; column < top.size(); ++column) {
        const std::string_view cell = table.cell(0, column);
        const bool is_shared = top[column].empty() || (column + 1 < top.size() && top[column + 1].empty() &&
                                                       !table.cell(0, column + 1).empty());
        const bool is_word = cell.find_first_of("0123456789") == std::string_view::npos;
        if (!describes_a_column(cell) && cell != top[column] && !(is_shared && is_word)) return false;
    }
    std::string above;
    for (std::size_t column = 0; column < top.size(); ++column) {
        const std::string cell{table.cell(0, column)};
        if (!top[column].empty() || cell.empty()) above = top[column];
        if (cell.empty() || cell == top[column]) continue;
        const bool is_bracketed = cell.starts_with('(') || cell.starts_with('[');
        const bool is_unit = describes_a_column(cell) && !Words{cell}.spell("date time tonnes name");
        const std::size_t end =
            is_bracketed || is_unit ? above.size() : std::min(above.find_first_of("(["), above.size());
        headers_[column] = Header{std::string{
            text::trim(fmt::format("{} {} {}", text::trim(std::string_view{above}.substr(0, end)),
                                   is_unit && !is_bracketed ? "(" + cell + ")" : cell, above.substr(end)))}};
    }
    return true;
}

void Columns::select_rows() {
    const bool has_units = table.rows() > 0 && join_header_rows();
    for (std::size_t row = has_units ? 1 : 0; row < table.rows(); ++row) rows.push_back(row);
    if (rows.empty())
        throw InputError(table.source() + ": there are no rows under the header; add one for each arrival");
    for (const auto& filter : choices_.rows) {
        const std::size_t column = column_named(filter.first, "rows");
        const std::size_t first = rows.front();
        std::erase_if(rows, [&](std::size_t row) {
            return std::ranges::none_of(filter.second, [&](const std::string& cell) {
                return tables::read_alike(table.cell(row, column), cell);
            });
        });
        if (!rows.empty()) continue;
        throw InputError(fmt::format("{}: {}.rows leaves no row, since none has \"{}\" there; see {}", table.source(),
                                     to_string(choices_.side), fmt::join(filter.second, "\" or \""),
                                     table.describe(first, column)));
    }
}

std::size_t Columns::column_named(const std::string& name, const std::string& key) const {
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < headers_.size(); ++column) {
        if (tables::read_alike(table.header()[column], name) || tables::read_alike(headers_[column].text, name))
            found.push_back(column);
    }
    if (found.size() == 1) return found.front();
    if (const auto lettered = column_lettered(name, headers_.size()); lettered && found.empty()) return *lettered;
    if (found.empty()) {
        std::vector<std::string> named = table.header();
        std::erase(named, "");
        throw InputError(fmt::format("{}: {}.{} names \"{}\", which is no header; {}", table.source(),
                                     to_string(choices_.side), key, text::excerpt(name),
                                     text::suggestion(name, named)));
    }
    throw InputError(fmt::format("{}: two columns are called \"{}\"; in {}.{}, give the letter of one, as \"{}\"",
                                 table.source(), text::excerpt(name), to_string(choices_.side), key,
                                 tables::column_letters(found.front())));
}

bool Columns::is_taken(std::size_t column) const { return std::ranges::count(found_, column) > 0; }

std::vector<std::size_t> Columns::candidates(Role role) const {
    std::vector<std::size_t> by_header;
    std::vector<std::size_t> by_content;
    for (std::size_t column = 0; column < headers_.size(); ++column) {
        const Header& header = headers_[column];
        if (is_taken(column) || !header.may_be(role, choices_.side)) continue;
        // A port's list names all kinds of parties, and those need not be the scenario's customers.
        if (role == Role::customer && !choices_.needs_customer && !header.words.spell(surely_customers)) continue;
        by_header.push_back(column);
        const Content content{table, column, rows};
        const bool is_amount = role != Role::name && role != Role::customer && role != Role::ship_class;
        const auto repeats = [&](std::size_t other) {
            return std::ranges::all_of(
                rows, [&](std::size_t row) { return table.cell(row, column) == table.cell(row, other); });
        };
        if (std::ranges::any_of(by_content, repeats)) continue;
        if (role == Role::arrival ? content.dates > 0 : (is_amount ? content.amounts : content.filled) > 0)
            by_content.push_back(column);
    }
    // The only one is taken whatever it holds, so that its bad cells are named.
    if (by_content.empty() && by_header.size() == 1 &&
        !(role == Role::tonnes && !rows.empty() && !headers_[by_header[0]].words.any_in("tonnes tons qty quantity")))
        return by_header;
    return by_content;
}

void Columns::choose(Role role) {
    if (choices_.columns.contains(role)) return;
    const std::vector<std::size_t> all = candidates(role);
    std::vector<std::size_t> best = all;
    std::erase_if(best, [&](std::size_t column) {
        return !headers_[column].words.spell(role == Role::customer ? surely_customers
                                                                    : std::string_view{name_of(role)});
    });
    if (role == Role::name && best.empty()) {  // A ship's row may also name the train or barge that feeds it.
        const auto is_of_ship = [&](std::size_t column) { return !headers_[column].words.any_in("train barge"); };
        std::ranges::copy_if(all, std::back_inserter(best), is_of_ship);
    }
    if (best.empty()) best = all;
    // What it proposes shall at least not be the ship's size, or the other side's cargo.
    const std::string_view unlikely =
        choices_.side == Side::inbound ? "tonnage export loaded load" : "tonnage import discharge discharged";
    std::ranges::stable_partition(best, [&](std::size_t column) { return !headers_[column].words.any_in(unlikely); });
    if (best.size() > 1 || (best.empty() && (role == Role::arrival || role == Role::tonnes ||
                                             (role == Role::customer && choices_.needs_customer)))) {
        std::vector<std::size_t> every(headers_.size());
        for (std::size_t column = 0; column < every.size(); ++column) every[column] = column;
        doubt(role, best,
              best.empty() ? fmt::format("no header says {}, among {}", name_of(role), quoted(every))
                           : fmt::format("{} may each be the {}", quoted(best), name_of(role)));
    }
    if (best.empty()) return;
    take(role, best.front());
    const bool may_be_of_ship = role == Role::tonnes && headers_[best.front()].words.spell("tonnage");
    if (best.size() == 1 && (may_be_of_ship || (all.size() > 1 && role != Role::name && role != Role::customer))) {
        warnings.push_back(
            fmt::format("{}: {} is read as the {}, though {}; to be sure, put columns = {{ {} = {} }} under [{}]",
                        table.source(), quoted(best), name_of(role),
                        may_be_of_ship ? "it may be the size of the ship" : quoted(all) + " may each be that",
                        name_of(role), as_toml(name_for(best.front())), to_string(choices_.side)));
    }
}

// Gives those whose headers suit it. Those that might hold its time all the same go to `others`.
std::vector<std::size_t> Columns::clocks_beside(std::size_t date, std::vector<std::size_t>& others) const {
    std::vector<std::size_t> likely;
    bool follows_other_date = false;
    for (std::size_t column = 0; column < headers_.size(); ++column) {
        const Header& header = headers_[column];
        const Content content{table, column, rows};
        const bool has_dates = 2 * content.dates > content.filled && !header.may_be(Role::tonnes) && !is_taken(column);
        if (column == date || (has_dates && column > date)) follows_other_date = column != date;
        if (is_taken(column) || header.is_of_departure()) continue;
        const bool may_be_it = header.may_be(Role::time) || (header.words.all().empty() && column == date + 1);
        const bool says_so = header.words.spell("time arrivaltime etatime") && content.dates == 0 && content.filled > 0;
        if (!content.is_of_clocks(may_be_it) && !says_so) continue;
        const bool may_be_a_duration = header.words.spell("hours hrs") && !content.is_of_clocks(false);
        const bool may_be_of_other_date = follows_other_date && !header.words.any_in("eta ata etb atb arrival");
        (may_be_it && !may_be_a_duration && !may_be_of_other_date ? likely : others).push_back(column);
    }
    return likely;
}

void Columns::choose_clock() {
    const std::optional<std::size_t> date = (*this)[Role::arrival];
    if (!date || choices_.columns.contains(Role::time)) return;
    std::vector<std::size_t> others;
    std::vector<std::size_t> likely = clocks_beside(*date, others);
    // "ETB time" belongs to "ETB date", and not to "ETA date".
    std::vector<std::size_t> akin = likely;
    std::erase_if(akin, [&](std::size_t column) {
        return std::ranges::none_of(
            std::array{"eta", "ata", "etb", "atb", "arrival", "berthing"}, [&](const char* word) {
                return headers_[column].words.any_in(word) && headers_[*date].words.any_in(word);
            });
    });
    if (akin.size() == 1) likely = akin;
    if (Content{table, *date, rows}.dates_with_clock > 0) {
        // The date has its own time, so another column must say that it is of the same thing.
        if (likely.size() == 1 && headers_[likely[0]].words.spell("time arrivaltime")) take(Role::time, likely.front());
    } else if (likely.size() == 1) {
        take(Role::time, likely.front());
    } else if (!likely.empty() || !others.empty()) {
        likely.insert(likely.end(), others.begin(), others.end());
        doubt(Role::time, likely,
              fmt::format("{} has no time of day, and {} may be that (if not, write time = \"\")", quoted({*date}),
                          quoted(likely)));
    } else if (!choices_.columns.contains(Role::arrival) && headers_[*date].words.spell("date")) {
        for (std::size_t column = 0; column < headers_.size(); ++column) {
            const bool has_moments = Content{table, column, rows}.dates_with_clock > 0 &&
                                     !headers_[column].may_be(Role::tonnes) &&
                                     table.cell(rows.front(), column).find(':') != std::string_view::npos;
            if (is_taken(column) || headers_[column].is_of_departure() || !has_moments) continue;
            doubt(Role::arrival, {column}, quoted({column, *date}) + " may each be the arrival");
            break;
        }
    }
}

void Columns::find_unit(Role role) {
    const std::optional<std::size_t> column = (*this)[role];
    if (!column) return;
    if (role == Role::tonnes && choices_.unit) {
        units_[role] = *choices_.unit;
        return;
    }
    for (std::size_t other = 0; role == Role::tonnes && other < headers_.size(); ++other) {
        const auto names_a_unit = [&](std::size_t row) { return is_unit_of_cargo(Words{table.cell(row, other)}); };
        if (headers_[other].words.spell("unit units uom unitofmeasure qtyunit quantityunit") &&
            std::ranges::any_of(rows, names_a_unit))
            unit_column_ = other;
    }
    const bool by_hand = choices_.columns.contains(role);
    if (const std::optional<double> unit = unit_of(headers_[*column], role, by_hand)) {
        units_[role] = *unit;
        const bool is_silent = !is_unit_of_cargo(headers_[*column].remark) && !unit_column_ && *unit == 1;
        if (const auto titled = role == Role::tonnes && is_silent ? unit_in_title(table.titles()) : std::nullopt) {
            doubt(role, {*column},
                  fmt::format("the title names another unit than tonnes, which may be that of {}", quoted({*column})));
            unit_proposal_ = fmt::format("{} t", *titled);
        }
    } else if (role == Role::tonnes) {
        doubt(role, {*column}, fmt::format("the unit of {} is not known (give the mass of one)", quoted({*column})));
        unit_proposal_ = "? t";
    } else {
        doubt(role, {*column},
              fmt::format("the unit of {} is not known (end its header with (m) or (ft))", quoted({*column})));
    }
}

std::string Columns::name_for(std::size_t column) const {
    const std::string& header = table.header()[column];
    const bool is_its_own = !header.empty() && std::ranges::count(table.header(), header) == 1;
    return is_its_own ? header : tables::column_letters(column);
}

void Columns::doubt(Role role, const std::vector<std::size_t>& columns, const std::string& cause) {
    doubts_.push_back(cause);
    choices_.columns[role] = columns.empty() ? "its header" : name_for(columns.front());
}

std::string Columns::quoted(const std::vector<std::size_t>& columns) const {
    constexpr std::size_t most = 30;
    std::string all;
    for (std::size_t i = 0; i < std::min(columns.size(), most); ++i) {
        const std::string& header = headers_[columns[i]].text;
        if (i > 0) all += i + 1 == columns.size() ? " and " : ", ";
        all += header.empty() ? "column " + tables::column_letters(columns[i]) : "\"" + text::excerpt(header) + "\"";
    }
    return all;
}

std::string Columns::settling_line() const {
    std::vector<std::string> entries;
    entries.reserve(choices_.columns.size() + 1);
    for (const auto& [role, header] : choices_.columns)
        entries.push_back(fmt::format("{} = {}", name_of(role), as_toml(header)));
    if (choices_.unit) entries.push_back(fmt::format("unit = \"{} t\"", *choices_.unit));
    if (!unit_proposal_.empty()) entries.push_back("unit = " + as_toml(unit_proposal_));
    return fmt::format("columns = {{ {} }}", fmt::join(entries, ", "));
}

AmountColumn Columns::amounts(Role role) const {
    return {(*this)[role].value(), role, units_.at(role), role == Role::tonnes ? unit_column_ : std::nullopt};
}

std::string Columns::describe() const {
    std::string lines;
    for (std::size_t role = 0; role < found_.size(); ++role) {
        const std::optional<std::size_t> column = found_.at(role);
        if (!column) continue;
        lines += fmt::format("  {:<16} column {:<3} {}", role_names[role], tables::column_letters(*column),
                             quoted({*column}));
        if (const auto unit = units_.find(static_cast<Role>(role)); unit != units_.end() && unit->second != 1)
            lines += fmt::format(", in units of {:.10g} {}", unit->second, unit->first == Role::tonnes ? "t" : "m");
        if (static_cast<Role>(role) == Role::tonnes && unit_column_)
            lines += ", in the units of " + quoted({*unit_column_});
        lines += '\n';
    }
    std::vector<std::size_t> unused;
    for (std::size_t column = 0; column < headers_.size(); ++column) {
        if (!is_taken(column) && column != unit_column_ && !headers_[column].text.empty()) unused.push_back(column);
    }
    return unused.empty() ? lines : fmt::format("{}  {:<16} {}\n", lines, "not read", quoted(unused));
}

}  // namespace hawser::bulk::lists
