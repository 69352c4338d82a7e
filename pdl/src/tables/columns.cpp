// Which column holds what. Where two headers suit alike, it never guesses.
#include <fmt/format.h>
#include <algorithm>
#include <numeric>
#include "tables/layout.hpp"

namespace hawser::tables {

void Layout::take_chosen() {
    for (std::size_t column = 0; column < columns.size(); ++column) {
        const auto chosen = choices.columns.find(columns[column].name);
        if (chosen != choices.columns.end() && !chosen->second.empty())
            places[column] = place_named(chosen->second, "columns." + chosen->first);
    }
    // What is named as the time may be the whole axis.
    if (!is_axis() || is_chosen(*date_) || !clock_ || !places[*clock_]) return;
    const auto has_dates = [this](std::size_t place) { return Content{table, place, rows}.is_of_dates(); };
    if (!has_dates(*places[*clock_]) && std::ranges::any_of(candidates(*date_), has_dates)) return;
    std::swap(places[*date_], places[*clock_]);
    choices.columns[columns[*date_].name] = choices.columns.extract(columns[*clock_].name).mapped();
}

Layout::Places Layout::candidates(std::size_t column) const {
    Places by_header;
    Places by_content;
    const Column::Kind kind = columns[column].kind;
    for (std::size_t place = 0; place < headers.size(); ++place) {
        if (is_taken(place) || rate(column, headers[place]) == 0) continue;
        by_header.push_back(place);
        const Content content{table, place, rows};
        const auto repeats = [&](std::size_t other) {
            return std::ranges::all_of(
                rows, [&](std::size_t row) { return table.cell(row, place) == table.cell(row, other); });
        };
        const std::size_t suited =
            column == date_ ? content.dates : (kind >= Column::Kind::mass ? content.amounts : content.filled);
        if (suited > 0 && std::ranges::none_of(by_content, repeats)) by_content.push_back(place);
    }
    if (rows.empty() && !by_header.empty()) return {by_header.front()};  // Another column is missing, and that is told.
    // The only one is taken whatever it holds, so that its bad cells are named. But "Cargo" may hold "Coal".
    const bool may_hold_words = kind == Column::Kind::mass && !rows.empty() && by_header.size() == 1 &&
                                !headers[by_header[0]].words.any_in("tonnes tons qty quantity");
    return by_content.empty() && by_header.size() == 1 && !may_hold_words ? by_header : by_content;
}

void Layout::choose(std::size_t column) {
    if (is_chosen(column)) return;
    const Places all = candidates(column);
    // An axis is known to its user as the time, unless that stands beside it.
    const std::size_t named = column == date_ && is_axis() && clock_ && !is_chosen(*clock_) ? *clock_ : column;
    if (all.empty()) {
        Places every(headers.size());
        std::iota(every.begin(), every.end(), std::size_t{0});
        if (!columns[column].is_required) return;
        const std::string cause = fmt::format("no header says {}, among {}", columns[named].name, quoted(every));
        // Proposed as the date, an axis finds its time of day by itself.
        std::erase_if(every,
                      [&](std::size_t place) { return named == column || !Content{table, place, rows}.is_of_dates(); });
        doubt(every.empty() ? named : column, every, cause);
        return;
    }
    const auto rating = [&](std::size_t place) { return rate(column, headers[place]); };
    const int highest = rating(std::ranges::max(all, {}, rating));
    Places best;
    for (const std::size_t place : all) (rating(place) == highest ? best : runners_up_[column]).push_back(place);
    std::ranges::stable_partition(
        best, [&](std::size_t place) { return !headers[place].words.any_in(columns[column].unlikely); });
    if (best.size() > 1) doubt(named, best, fmt::format("{} may each be the {}", quoted(best), columns[named].name));
    places[column] = best.front();
}

bool Layout::may_be_amount(std::size_t place) const {
    return std::ranges::any_of(columns, [&](const Column& column) {
        return column.kind == Column::Kind::mass && column.rate && column.rate(headers[place]) > 0;
    });
}

// Gives those whose headers suit it. Those that might hold its time all the same go to `others`.
Layout::Places Layout::clocks_beside(std::size_t date, Places& others) const {
    Places likely;
    bool follows_other_date = false;
    for (std::size_t place = 0; place < headers.size(); ++place) {
        const Header& header = headers[place];
        const Content content{table, place, rows};
        const bool has_dates = content.is_of_dates() && !may_be_amount(place) && !is_taken(place);
        if (place == date || (has_dates && place > date)) follows_other_date = place != date;
        if (is_taken(place) || (columns[*clock_].is_other && columns[*clock_].is_other(header))) continue;
        const bool may_be_it = rate(*clock_, header) > 0 || (header.words.all().empty() && place == date + 1);
        const bool says_so = rate(*clock_, header) > 1 && content.dates == 0 && content.filled > 0;
        if (!content.is_of_clocks(may_be_it) && !says_so) continue;
        const bool may_be_a_duration = header.words.spell("hours hrs") && !content.is_of_clocks(false);
        const bool may_be_of_other_date = follows_other_date && !header.words.any_in(columns[*date_].words);
        (may_be_it && (is_axis() || (!may_be_a_duration && !may_be_of_other_date)) ? likely : others).push_back(place);
    }
    // A series has one time, whatever it is called.
    if (is_axis() && likely.empty()) std::swap(likely, others);
    return likely;
}

void Layout::choose_clock() {
    if (!date_place() || !clock_ || is_chosen(*clock_)) return;
    const std::size_t date = *date_place();
    const Content content{table, date, rows};
    if (is_axis() && content.dates == 0) return;
    Places others;
    Places likely = clocks_beside(date, others);
    // "ETB time" belongs to "ETB date", and not to "ETA date".
    Places akin = likely;
    std::erase_if(akin, [&](std::size_t place) {
        return std::ranges::none_of(headers[place].words.all(), [&](const std::string& word) {
            return Words{word}.any_in(columns[*date_].words) && headers[date].words.any_in(word);
        });
    });
    if (akin.size() == 1) likely = akin;
    if (content.dates_with_clock > 0) {
        // The date has its own time, so another column must say that it is of the same thing.
        if (likely.size() == 1 && rate(*clock_, headers[likely[0]]) > 1) places[*clock_] = likely.front();
    } else if (likely.size() == 1) {
        places[*clock_] = likely.front();
    } else if (!likely.empty() || !others.empty()) {
        likely.insert(likely.end(), others.begin(), others.end());
        doubt(*clock_, likely,
              fmt::format("{} has no time of day, and {} may be that (if not, write {} = \"\")", quoted({date}),
                          quoted(likely), columns[*clock_].name));
    } else if (!is_chosen(*date_) && headers[date].words.spell("date")) {
        for (std::size_t place = 0; place < headers.size(); ++place) {
            const bool has_moments = Content{table, place, rows}.dates_with_clock > 0 && !may_be_amount(place) &&
                                     table.cell(rows.front(), place).find(':') != std::string_view::npos;
            if (is_taken(place) || !has_moments ||
                (columns[*clock_].is_other && columns[*clock_].is_other(headers[place])))
                continue;
            doubt(*date_, {place}, fmt::format("{} may each be the {}", quoted({place, date}), columns[*date_].name));
            break;
        }
    }
}

void Layout::find_rest_of_clock() {
    if (!clock_ || !places[*clock_] || *places[*clock_] + 1 == headers.size()) return;
    const std::size_t next = *places[*clock_] + 1;
    const bool has_minutes =
        headers[next].words.spell("minute minutes min mm") && headers[next - 1].words.spell("hour hr hh");
    const auto is_half = [&](std::size_t row) { return Words{table.cell(row, next)}.spell("am pm"); };
    if (has_minutes || std::ranges::any_of(rows, is_half)) rest_of_clock_ = next;
}

}  // namespace hawser::tables
