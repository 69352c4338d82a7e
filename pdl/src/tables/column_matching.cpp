// Matches the wanted columns to the file's columns. Two headers that match equally well are an ambiguity.
#include <fmt/format.h>
#include <hawser/pdl/tables/reader.hpp>
#include <numeric>
#include "tables/column_profile.hpp"

namespace hawser::tables {

void Reader::take_chosen() {
    for (std::size_t role = 0; role < specs_.size(); ++role) {
        const auto chosen = choices_.columns.find(specs_[role].name);
        if (chosen != choices_.columns.end() && !chosen->second.empty())
            column_of_[role] = column_named(chosen->second, "columns." + chosen->first);
    }
    // The column that the user names as the time may hold the date too.
    if (!is_axis() || is_chosen(*date_) || !clock_column()) return;
    const auto has_dates = [this](std::size_t column) { return ColumnProfile{table_, column, rows_}.is_of_dates(); };
    if (!has_dates(*clock_column()) && std::ranges::any_of(candidates(*date_), has_dates)) return;
    std::swap(column_of_[*date_], column_of_[*clock_]);
    choices_.columns[specs_[*date_].name] = choices_.columns.extract(specs_[*clock_].name).mapped();
}

Reader::Columns Reader::candidates(std::size_t role) const {
    Columns by_header;
    Columns by_content;
    const Column::Kind kind = specs_[role].kind;
    for (std::size_t column = 0; column < headers_.size(); ++column) {
        if (is_taken(column) || rate(role, headers_[column]) == 0) continue;
        by_header.push_back(column);
        const ColumnProfile profile{table_, column, rows_};
        const auto repeats = [&](std::size_t other) {
            return std::ranges::all_of(
                rows_, [&](std::size_t row) { return table_.cell(row, column) == table_.cell(row, other); });
        };
        const std::size_t suited =
            role == date_ ? profile.dates : (kind >= Column::Kind::mass ? profile.amounts : profile.filled);
        if (suited > 0 && std::ranges::none_of(by_content, repeats)) by_content.push_back(column);
    }
    if (rows_.empty() && !by_header.empty()) return {by_header.front()};  // Another column is missing, and is reported.
    // A sole candidate is taken whatever it holds, so that its bad cells are named. But "Cargo" may hold "Coal".
    const bool may_hold_words = kind == Column::Kind::mass && by_header.size() == 1 &&
                                !headers_[by_header[0]].words.any_in("tonnes tons qty quantity");
    return by_content.empty() && by_header.size() == 1 && !may_hold_words ? by_header : by_content;
}

void Reader::choose(std::size_t role) {
    if (is_chosen(role)) return;
    const Columns all = candidates(role);
    // Messages call an axis the time, unless the user has chosen a separate time column.
    const std::size_t named = role == date_ && is_axis() && clock_ && !is_chosen(*clock_) ? *clock_ : role;
    if (all.empty()) {
        Columns every(headers_.size());
        std::iota(every.begin(), every.end(), std::size_t{0});
        if (!specs_[role].is_required) return;
        const std::string_view hint =
            named == role ? "" : R"( (if the days have a column of their own, add date = "its header"))";
        add_ambiguity(named, {}, fmt::format("no header says {}, among {}{}", specs_[named].name, quoted(every), hint));
        return;
    }
    const auto rating = [&](std::size_t column) { return rate(role, headers_[column]); };
    const int highest = rating(std::ranges::max(all, {}, rating));
    Columns best;
    for (const std::size_t column : all) (rating(column) == highest ? best : runners_up_[role]).push_back(column);
    std::stable_partition(best.begin(), best.end(),
                          [&](std::size_t column) { return !headers_[column].words.any_in(specs_[role].unlikely); });
    if (best.size() > 1)
        add_ambiguity(named, best, fmt::format("{} may each be the {}", quoted(best), specs_[named].name));
    column_of_[role] = best.front();
}

bool Reader::may_be_amount(std::size_t column) const {
    return std::ranges::any_of(specs_, [&](const Column& spec) {
        return spec.kind == Column::Kind::mass && spec.rate && spec.rate(headers_[column]) > 0;
    });
}

// Returns the columns whose headers suit the date's time of day. Less likely columns go to `others`.
Reader::Columns Reader::clocks_beside(std::size_t date, Columns& others) const {
    Columns likely;
    bool follows_other_date = false;
    for (std::size_t column = 0; column < headers_.size(); ++column) {
        const Header& header = headers_[column];
        const ColumnProfile profile{table_, column, rows_};
        const bool has_dates = profile.is_of_dates() && !may_be_amount(column) && !is_taken(column);
        if (column == date || (has_dates && column > date)) follows_other_date = column != date;
        if (is_taken(column) || (specs_[*clock_].is_other && specs_[*clock_].is_other(header))) continue;
        const bool may_be_it = rate(*clock_, header) > 0 || (header.words.all().empty() && column == date + 1);
        const bool says_so = rate(*clock_, header) > 1 && profile.dates == 0 && profile.filled > 0;
        if (!profile.is_of_clocks(may_be_it) && !says_so) continue;
        const bool may_be_a_duration = header.words.spell("hours hrs") && !profile.is_of_clocks(false);
        const bool may_be_of_other_date = follows_other_date && !header.words.any_in(specs_[*date_].words);
        (may_be_it && (is_axis() || (!may_be_a_duration && !may_be_of_other_date)) ? likely : others).push_back(column);
    }
    // A time series has one time column, whatever its header.
    if (is_axis() && likely.empty()) std::swap(likely, others);
    return likely;
}

void Reader::choose_clock() {
    if (!date_column() || !clock_ || is_chosen(*clock_)) return;
    const std::size_t date = *date_column();
    const ColumnProfile profile{table_, date, rows_};
    if (is_axis() && profile.dates == 0) return;
    Columns others;
    Columns likely = clocks_beside(date, others);
    // "ETB time" belongs to "ETB date", and not to "ETA date".
    Columns related = likely;
    std::erase_if(related, [&](std::size_t column) {
        return std::ranges::none_of(headers_[column].words.all(), [&](const std::string& word) {
            return Words{word}.any_in(specs_[*date_].words) && headers_[date].words.any_in(word);
        });
    });
    if (related.size() == 1) likely = related;
    const bool has_own_clock = profile.dates_with_clock > 0;
    // Beside a date with its own time of day, only a clearly matching header adds a column.
    if (likely.size() == 1 && (!has_own_clock || rate(*clock_, headers_[likely[0]]) > 1))
        column_of_[*clock_] = likely[0];
    if (has_own_clock || clock_column()) return;
    if (!likely.empty() || !others.empty()) {
        likely.insert(likely.end(), others.begin(), others.end());
        add_ambiguity(*clock_, likely,
                      fmt::format("{} has no time of day, and {} may be that (if not, write {} = \"\")", quoted({date}),
                                  quoted(likely), specs_[*clock_].name));
    } else if (!is_chosen(*date_) && headers_[date].words.spell("date")) {
        for (std::size_t column = 0; column < headers_.size(); ++column) {
            const bool has_moments = ColumnProfile{table_, column, rows_}.dates_with_clock > 0 &&
                                     !may_be_amount(column) &&
                                     table_.cell(rows_.front(), column).find(':') != std::string_view::npos;
            if (is_taken(column) || !has_moments ||
                (specs_[*clock_].is_other && specs_[*clock_].is_other(headers_[column])))
                continue;
            add_ambiguity(*date_, {column},
                          fmt::format("{} may each be the {}", quoted({column, date}), specs_[*date_].name));
            break;
        }
    }
}

std::optional<std::size_t> Reader::clock_after(std::size_t column) const {
    const std::size_t next = column + 1;
    if (next == headers_.size() || is_taken(next) || ColumnProfile{table_, column, rows_}.dates_with_clock > 0)
        return std::nullopt;
    const bool says_time = headers_[next].words.any_in("time");
    return ColumnProfile{table_, next, rows_}.is_of_clocks(says_time) ? std::optional{next} : std::nullopt;
}

// Dates without a time of day would give durations in whole days.
void Reader::choose_later_date(std::size_t role) {
    if (specs_[role].kind != Column::Kind::later_date || is_chosen(role)) return;
    int highest = 0;
    Columns best;
    for (std::size_t column = 0; column < headers_.size(); ++column) {
        const int rating = is_taken(column) ? 0 : specs_[role].rate(headers_[column]);
        if (rating == 0 || rating < highest) continue;
        const ColumnProfile profile{table_, column, rows_};
        if (profile.dates == 0 || (profile.dates_with_clock == 0 && !clock_after(column))) continue;
        if (std::exchange(highest, rating) < rating) best.clear();
        best.push_back(column);
    }
    if (best.size() == 1) column_of_[role] = best.front();
}

void Reader::find_rest_of_clock() {
    if (!clock_column() || *clock_column() + 1 == headers_.size()) return;
    const std::size_t next = *clock_column() + 1;
    const bool has_minutes =
        headers_[next].words.spell("minute minutes min mm") && headers_[next - 1].words.spell("hour hr hh");
    const auto is_half = [&](std::size_t row) { return Words{table_.cell(row, next)}.spell("am pm"); };
    if (has_minutes || std::ranges::any_of(rows_, is_half)) rest_of_clock_ = next;
}

}  // namespace hawser::tables
