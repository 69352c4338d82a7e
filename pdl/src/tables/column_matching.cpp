// Matches the wanted columns to the file's columns. Two headers that match equally well are an ambiguity.
#include <fmt/format.h>
#include <numeric>
#include "tables/table_analysis.hpp"

namespace hawser::tables {

void TableAnalysis::take_chosen() {
    for (std::size_t role = 0; role < specs.size(); ++role) {
        const auto chosen = choices.columns.find(specs[role].name);
        if (chosen != choices.columns.end() && !chosen->second.empty())
            column_of[role] = column_named(chosen->second, "columns." + chosen->first);
    }
    // The column that the user names as the time may hold the date too.
    if (!is_axis() || is_chosen(*date_) || !clock_ || !column_of[*clock_]) return;
    const auto has_dates = [this](std::size_t column) { return ColumnProfile{table, column, rows}.is_of_dates(); };
    if (!has_dates(*column_of[*clock_]) && std::ranges::any_of(candidates(*date_), has_dates)) return;
    std::swap(column_of[*date_], column_of[*clock_]);
    choices.columns[specs[*date_].name] = choices.columns.extract(specs[*clock_].name).mapped();
}

TableAnalysis::Columns TableAnalysis::candidates(std::size_t role) const {
    Columns by_header;
    Columns by_content;
    const Column::Kind kind = specs[role].kind;
    for (std::size_t column = 0; column < headers.size(); ++column) {
        if (is_taken(column) || rate(role, headers[column]) == 0) continue;
        by_header.push_back(column);
        const ColumnProfile profile{table, column, rows};
        const auto repeats = [&](std::size_t other) {
            return std::ranges::all_of(
                rows, [&](std::size_t row) { return table.cell(row, column) == table.cell(row, other); });
        };
        const std::size_t suited =
            role == date_ ? profile.dates : (kind >= Column::Kind::mass ? profile.amounts : profile.filled);
        if (suited > 0 && std::ranges::none_of(by_content, repeats)) by_content.push_back(column);
    }
    if (rows.empty() && !by_header.empty()) return {by_header.front()};  // Another column is missing, and is reported.
    // A sole candidate is taken whatever it holds, so that its bad cells are named. But "Cargo" may hold "Coal".
    const bool may_hold_words = kind == Column::Kind::mass && !rows.empty() && by_header.size() == 1 &&
                                !headers[by_header[0]].words.any_in("tonnes tons qty quantity");
    return by_content.empty() && by_header.size() == 1 && !may_hold_words ? by_header : by_content;
}

void TableAnalysis::choose(std::size_t role) {
    if (is_chosen(role)) return;
    const Columns all = candidates(role);
    // Messages call an axis the time, unless the user has chosen a separate time column.
    const std::size_t named = role == date_ && is_axis() && clock_ && !is_chosen(*clock_) ? *clock_ : role;
    if (all.empty()) {
        Columns every(headers.size());
        std::iota(every.begin(), every.end(), std::size_t{0});
        if (!specs[role].is_required) return;
        const std::string_view hint =
            named == role ? "" : R"( (if the days have a column of their own, add date = "its header"))";
        add_ambiguity(named, {}, fmt::format("no header says {}, among {}{}", specs[named].name, quoted(every), hint));
        return;
    }
    const auto rating = [&](std::size_t column) { return rate(role, headers[column]); };
    const int highest = rating(std::ranges::max(all, {}, rating));
    Columns best;
    for (const std::size_t column : all) (rating(column) == highest ? best : runners_up_[role]).push_back(column);
    std::ranges::stable_partition(
        best, [&](std::size_t column) { return !headers[column].words.any_in(specs[role].unlikely); });
    if (best.size() > 1)
        add_ambiguity(named, best, fmt::format("{} may each be the {}", quoted(best), specs[named].name));
    column_of[role] = best.front();
}

bool TableAnalysis::may_be_amount(std::size_t column) const {
    return std::ranges::any_of(specs, [&](const Column& spec) {
        return spec.kind == Column::Kind::mass && spec.rate && spec.rate(headers[column]) > 0;
    });
}

// Returns the columns whose headers suit the date's time of day. Less likely columns go to `others`.
TableAnalysis::Columns TableAnalysis::clocks_beside(std::size_t date, Columns& others) const {
    Columns likely;
    bool follows_other_date = false;
    for (std::size_t column = 0; column < headers.size(); ++column) {
        const Header& header = headers[column];
        const ColumnProfile profile{table, column, rows};
        const bool has_dates = profile.is_of_dates() && !may_be_amount(column) && !is_taken(column);
        if (column == date || (has_dates && column > date)) follows_other_date = column != date;
        if (is_taken(column) || (specs[*clock_].is_other && specs[*clock_].is_other(header))) continue;
        const bool may_be_it = rate(*clock_, header) > 0 || (header.words.all().empty() && column == date + 1);
        const bool says_so = rate(*clock_, header) > 1 && profile.dates == 0 && profile.filled > 0;
        if (!profile.is_of_clocks(may_be_it) && !says_so) continue;
        const bool may_be_a_duration = header.words.spell("hours hrs") && !profile.is_of_clocks(false);
        const bool may_be_of_other_date = follows_other_date && !header.words.any_in(specs[*date_].words);
        (may_be_it && (is_axis() || (!may_be_a_duration && !may_be_of_other_date)) ? likely : others).push_back(column);
    }
    // A time series has one time column, whatever its header.
    if (is_axis() && likely.empty()) std::swap(likely, others);
    return likely;
}

void TableAnalysis::choose_clock() {
    if (!date_column() || !clock_ || is_chosen(*clock_)) return;
    const std::size_t date = *date_column();
    const ColumnProfile profile{table, date, rows};
    if (is_axis() && profile.dates == 0) return;
    Columns others;
    Columns likely = clocks_beside(date, others);
    // "ETB time" belongs to "ETB date", and not to "ETA date".
    Columns related = likely;
    std::erase_if(related, [&](std::size_t column) {
        return std::ranges::none_of(headers[column].words.all(), [&](const std::string& word) {
            return Words{word}.any_in(specs[*date_].words) && headers[date].words.any_in(word);
        });
    });
    if (related.size() == 1) likely = related;
    if (profile.dates_with_clock > 0) {
        // The date has its own time of day, so only a clearly matching header adds a column.
        if (likely.size() == 1 && rate(*clock_, headers[likely[0]]) > 1) column_of[*clock_] = likely.front();
    } else if (likely.size() == 1) {
        column_of[*clock_] = likely.front();
    } else if (!likely.empty() || !others.empty()) {
        likely.insert(likely.end(), others.begin(), others.end());
        add_ambiguity(*clock_, likely,
                      fmt::format("{} has no time of day, and {} may be that (if not, write {} = \"\")", quoted({date}),
                                  quoted(likely), specs[*clock_].name));
    } else if (!is_chosen(*date_) && headers[date].words.spell("date")) {
        for (std::size_t column = 0; column < headers.size(); ++column) {
            const bool has_moments = ColumnProfile{table, column, rows}.dates_with_clock > 0 &&
                                     !may_be_amount(column) &&
                                     table.cell(rows.front(), column).find(':') != std::string_view::npos;
            if (is_taken(column) || !has_moments ||
                (specs[*clock_].is_other && specs[*clock_].is_other(headers[column])))
                continue;
            add_ambiguity(*date_, {column},
                          fmt::format("{} may each be the {}", quoted({column, date}), specs[*date_].name));
            break;
        }
    }
}

void TableAnalysis::find_rest_of_clock() {
    if (!clock_ || !column_of[*clock_] || *column_of[*clock_] + 1 == headers.size()) return;
    const std::size_t next = *column_of[*clock_] + 1;
    const bool has_minutes =
        headers[next].words.spell("minute minutes min mm") && headers[next - 1].words.spell("hour hr hh");
    const auto is_half = [&](std::size_t row) { return Words{table.cell(row, next)}.spell("am pm"); };
    if (has_minutes || std::ranges::any_of(rows, is_half)) rest_of_clock_ = next;
}

}  // namespace hawser::tables
