// Finding the header, and the words for what was chosen and what is in doubt.
#include "tables/layout.hpp"
#include <fmt/ranges.h>
#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/words.hpp>

namespace hawser::tables {

namespace {

std::optional<std::size_t> place_lettered(const std::string& letters, std::size_t count) {
    for (std::size_t place = 0; place < count; ++place) {
        if (column_letters(place) == letters) return place;
    }
    return std::nullopt;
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

Layout::Layout(std::string_view bytes, const std::string& source, std::vector<Column> wanted, Choices given)
    : columns(std::move(wanted)), choices(std::move(given)), places(columns.size()), units_(columns.size()),
      runners_up_(columns.size()) {
    for (std::size_t column = 0; column < columns.size(); ++column) {
        if (columns[column].kind == Column::Kind::date || columns[column].kind == Column::Kind::axis) date_ = column;
        if (columns[column].kind == Column::Kind::clock) clock_ = column;
    }
    table.read(
        bytes, source, [this](const auto& cells) { return rate_header(cells); }, choices.sheet,
        [this](const auto& cells, bool follows_gap) { return is_further_header(cells, follows_gap); });
    for (const std::string& header : table.header()) headers.emplace_back(header);
    if (headers.empty()) throw InputError(table.source() + ": it is empty; it needs a header, and rows under that");
    if (table.unread_header_ > 0) {
        warnings.push_back(
            fmt::format("{}: row {} heads a table with other columns, which is not read; if it should be, give "
                        "both tables the same header",
                        table.source(), table.unread_header_));
    }
    if (table.is_complete()) select_rows();
    take_chosen();
    for (const bool required : {true, false}) {
        for (std::size_t column = 0; column < columns.size(); ++column) {
            if (columns[column].is_required == required && column != clock_) choose(column);
        }
    }
    choose_clock();
    find_rest_of_clock();
    if (doubts_.empty()) keep_data_rows();
    for (std::size_t column = 0; column < columns.size(); ++column) find_unit(column);
    if (!doubts_.empty()) {
        throw InputError(
            fmt::format("{}: {}.\nTo settle it, put a line like this, with the right choice, under [{}]:\n  {}",
                        table.source(), fmt::join(doubts_, "; "), choices.key, settling_line()));
    }
    for (std::size_t column = 0; column < columns.size(); ++column) warn_of_rivals(column);
}

// Titles, and rows of data, may have some of the words too; the header has most.
int Layout::rate_header(const std::vector<std::string>& cells) const {
    const std::vector<Header> all{cells.begin(), cells.end()};
    const auto has = [&](std::size_t column) {
        const auto chosen = choices.columns.find(columns[column].name);
        if (chosen == choices.columns.end())
            return std::ranges::any_of(all, [&](const Header& one) { return rate(column, one) > 0; });
        return (!choices.key.empty() && place_lettered(chosen->second, cells.size() + 1)) ||
               std::ranges::any_of(
                   cells, [&](const std::string& cell) { return !cell.empty() && read_alike(cell, chosen->second); });
    };

    constexpr int per_column = 20;
    int rating = std::ranges::any_of(cells, is_moment) ? 0 : 5 * per_column;
    rating += std::min(per_column - 1, static_cast<int>(std::ssize(cells) - std::ranges::count(cells, "")));
    bool is_complete = true;
    for (std::size_t column = 0; column < columns.size(); ++column) {
        const bool is_there =
            has(column) || (column == date_ && is_axis() && clock_ && is_chosen(*clock_) && has(*clock_));
        rating += is_there ? per_column : 0;
        is_complete = is_complete && (is_there || !columns[column].is_required);
    }
    // One name alone may also stand among the data, so its first row counts.
    return is_complete ? Table::complete + (columns.size() > 1 ? rating : 0) : rating;
}

bool Layout::is_further_header(const std::vector<std::string>& cells, bool follows_gap) const {
    const auto is_a_name = [&](const std::string& cell) {
        const Header header{cell};
        return !cell.empty() &&
               (std::ranges::count(table.header(), cell) > 0 || std::ranges::any_of(columns, [&](const Column& column) {
                    return column.rate && column.rate(header) > 0;
                }));
    };
    const auto names = std::ranges::count_if(cells, is_a_name);
    return names > 1 || (names == 1 && follows_gap && date_);
}

bool Layout::is_taken(std::size_t place) const {
    return std::ranges::count(places, place) > 0 || rest_of_clock_ == place ||
           std::ranges::any_of(units_, [&](const Unit& unit) { return unit.place == place; });
}

std::size_t Layout::place_named(const std::string& name, const std::string& key) const {
    Places found;
    for (std::size_t place = 0; place < headers.size(); ++place) {
        if (read_alike(table.header()[place], name) || read_alike(headers[place].text, name)) found.push_back(place);
    }
    if (found.size() == 1) return found.front();
    const bool has_keys = !choices.key.empty();
    if (found.size() > 1) {
        throw InputError(fmt::format("{}: two columns are called \"{}\"; {}", table.source(), text::excerpt(name),
                                     has_keys ? fmt::format("in {}.{}, give the letter of one, as \"{}\"", choices.key,
                                                            key, column_letters(found.front()))
                                              : "rename or remove one"));
    }
    if (const auto lettered = place_lettered(name, headers.size()); lettered && has_keys) return *lettered;
    std::vector<std::string> named = table.header();
    std::erase(named, "");
    throw InputError(fmt::format("{}: there is no column \"{}\"{}; {}", table.source(), text::excerpt(name),
                                 has_keys ? fmt::format(", which {}.{} names", choices.key, key) : "",
                                 text::suggestion(name, named)));
}

std::string Layout::name_for(std::size_t place) const {
    const std::string& header = table.header()[place];
    const bool is_its_own = !header.empty() && std::ranges::count(table.header(), header) == 1;
    return is_its_own ? header : column_letters(place);
}

std::string Layout::quoted(const Places& some) const {
    constexpr std::size_t most = 30;
    std::string all;
    for (std::size_t i = 0; i < std::min(some.size(), most); ++i) {
        const std::string& header = headers[some[i]].text;
        if (i > 0) all += i + 1 == some.size() ? " and " : ", ";
        all += header.empty() ? "column " + column_letters(some[i]) : "\"" + text::excerpt(header) + "\"";
    }
    return all;
}

void Layout::doubt(std::size_t column, const Places& proposed, const std::string& cause) {
    doubts_.push_back(cause);
    choices.columns[columns[column].name] = proposed.empty() ? "its header" : name_for(proposed.front());
}

void Layout::warn_of_choice(std::size_t column, const std::string& though) {
    const std::size_t place = places[column].value();
    warnings.push_back(fmt::format(
        "{0}: {1} is read as the {2}, though {3}; to be sure, put columns = {{ {2} = {4} }} or "
        "the right header under [{5}]",
        table.source(), quoted({place}), columns[column].name, though, as_toml(name_for(place)), choices.key));
}

std::string Layout::settling_line() const {
    std::vector<std::string> entries;
    for (const Column& column : columns) {
        if (const auto chosen = choices.columns.find(column.name); chosen != choices.columns.end())
            entries.push_back(fmt::format("{} = {}", column.name, as_toml(chosen->second)));
        if (column.is_required && choices.unit && column.kind >= Column::Kind::mass)
            entries.push_back(
                fmt::format("unit = \"{} {}\"", *choices.unit, column.kind == Column::Kind::mass ? "t" : "m"));
    }
    if (!unit_proposal_.empty()) entries.push_back("unit = " + as_toml(unit_proposal_));
    return fmt::format("columns = {{ {} }}", fmt::join(entries, ", "));
}

std::string Layout::describe() const {
    std::string lines;
    for (std::size_t column = 0; column < columns.size(); ++column) {
        if (!places[column]) continue;
        lines += fmt::format("  {:<16} column {:<3} {}", columns[column].name, column_letters(*places[column]),
                             quoted({*places[column]}));
        const auto& [size, place] = units_[column];
        if (size.value_or(1) != 1)
            lines +=
                fmt::format(", in units of {:.10g} {}", *size, columns[column].kind == Column::Kind::mass ? "t" : "m");
        lines += place ? ", in the units of " + quoted({*place}) + "\n" : "\n";
    }
    Places unused;
    for (std::size_t place = 0; place < headers.size(); ++place) {
        if (!is_taken(place) && !headers[place].text.empty()) unused.push_back(place);
    }
    return unused.empty() ? lines : fmt::format("{}  {:<16} {}\n", lines, "not read", quoted(unused));
}

}  // namespace hawser::tables
