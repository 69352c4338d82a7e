// Reads a scenario's tide: a period, a table of high and low waters, or a series of levels.
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/strings.hpp>
#include "bulk/lists/list_reader.hpp"
#include "bulk/read/reader.hpp"

namespace hawser::bulk {

namespace {

using Turns = std::vector<Tide::Turn>;

/// A height may lie below 0, which no other quantity of a scenario does.
double height_in(const Field& field, double unit) {
    const std::string written = field.text();
    if (const std::optional<double> plain = text::to_number(written)) return *plain * unit;
    try {
        return parse_quantity(written, Dimension::length);
    } catch (const InputError& error) {
        field.refuse(fmt::format("cannot be read: {}", error.what()));
    }
}

int rate_height(const tables::Header& header) {
    if (header.words.any_in("wave waves swell")) return 0;
    if (header.words.any_in("height heights level pred prediction") || header.words.spell("m ht")) return 2;
    if (header.words.any_in("predicted predictions levels elevation tide ht hgt wl")) return 1;
    return header.words.spell("waterlevel sealevel ft feet metres meters cm") ? 1 : 0;
}

int rate_moment(const tables::Header& header) {
    if (rate_height(header) == 2) return 0;
    if (header.words.any_in("date datetime time hour hours")) return 2;
    return header.words.any_in("timestamp day utc gmt") ? 1 : 0;
}

constexpr std::size_t height_column = 2;
constexpr double greatest_range = 25;

/// Gauges write -99 or 9999 where they have no reading.
void reject_codes(tables::Reader& reader, const std::vector<std::optional<double>>& heights) {
    std::vector<double> known;
    for (const std::optional<double>& height : heights) {
        if (height) known.push_back(*height);
    }
    if (known.empty()) return;
    const auto is_far = [usual = lists::median(known)](double height) {
        return std::abs(height - usual) > greatest_range;
    };
    if (4 * std::ranges::count_if(known, is_far) > std::ssize(known)) return;  // So many outliers mean a wrong unit.
    for (std::size_t row = 0; row < heights.size(); ++row) {
        if (heights[row] && is_far(*heights[row]))
            reader.reject(row, height_column, "is no possible height among the others", "remove the row");
    }
}

std::string warning_of_unread_columns(const tables::Reader& reader) {
    const tables::Table& table = reader.table();
    for (std::size_t place = 0; place < table.header().size(); ++place) {
        const tables::Header header{table.header()[place]};
        const auto differs = [&](std::size_t row) {
            return table.cell(row, place) != table.cell(reader.rows().front(), place);
        };
        if (header.words.any_in("station gauge port site location") && rate_height(header) == 0 &&
            std::ranges::any_of(reader.rows(), differs))
            return fmt::format("{}: \"{}\" has several values, whose tides are read as one; choose one with tide.rows",
                               table.source(), text::excerpt(header.text));
        const auto is_read = [&](std::size_t own) {
            return own == reader.column_for(0) || own == reader.column_for(1) ||
                   own == reader.column_for(height_column);
        };
        if (place > 0 && !is_read(place) && !is_read(place - 1) && rate_height(header) == 2 &&
            rate_moment(tables::Header{table.header()[place - 1]}) == 2)
            return fmt::format(
                "{}: further times and heights, as in column {}, are not read; put each high or low water on a row of "
                "its own",
                table.source(), tables::column_letters(place));
    }
    return {};
}

Time usual_step(const Turns& turns) {
    std::vector<Time> steps;
    for (std::size_t i = 1; i < turns.size(); ++i) steps.push_back(turns[i].time - turns[i - 1].time);
    return lists::median(std::move(steps));
}

/// Above 0 where the water goes on the same way, and below 0 where it turns.
double trend_at(const Turns& turns, std::size_t i) {
    return (turns[i + 1].height - turns[i].height) * (turns[i].height - turns[i - 1].height);
}

/// The readings of a series are closer than high and low waters are, and many readings are neither.
bool looks_like_series(const Turns& turns) {
    constexpr Time longest_step = 4;
    std::size_t between = 0;
    for (std::size_t i = 1; i + 1 < turns.size(); ++i) between += trend_at(turns, i) >= 0 ? 1U : 0U;
    return between > 0 && 4 * between >= turns.size() - 2 && usual_step(turns) <= longest_step;
}

/// The first level of a series that stands far out from those on both sides.
std::optional<Tide::Turn> first_spike(const Turns& levels) {
    const auto step = [&](std::size_t i) { return std::abs(levels[i].height - levels[i - 1].height); };
    double sum = 0;
    for (std::size_t i = 1; i < levels.size(); ++i) sum += step(i);
    const double far = std::max(0.5, 2.5 * sum / static_cast<double>(levels.size() - 1));
    for (std::size_t i = 1; i + 1 < levels.size(); ++i) {
        if (trend_at(levels, i) < 0 && std::min(step(i), step(i + 1)) > far) return levels[i];
    }
    return std::nullopt;
}

}  // namespace

std::vector<tables::Column> tide_columns() {
    using tables::Column;
    const auto rate_time = [](const tables::Header& header) {
        return header.words.any_in("zone") ? 0 : rate_moment(header);
    };
    return {{"date", Column::Kind::axis, true, rate_moment},
            {"time", Column::Kind::clock, false, rate_time},
            {"height", Column::Kind::length, true, rate_height,
             "height level prediction tide above below chart datum cd lat msl mllw mlw nap ahd od odn"}};
}

std::string Reader::moment_in_words(Time time) const {
    std::string hour = fmt::format("hour {:.6g}", time);
    if (!terminal_.start || !(std::abs(time) < 1e7)) return hour;
    return fmt::format("{} ({})", hour, tables::format_moment(*terminal_.start + (time * tables::seconds_per_hour)));
}

Turns Reader::read_tide_file(const Field& tide, const tables::Choices& choices) {
    tables::Reader reader{read_data_file(tide["table"]), tide["table"].path().string(), tide_columns(), choices};
    const std::vector<tables::Moment> moments = reader.date_times();
    const std::vector<std::optional<double>> heights = reader.amounts(height_column);
    const bool has_dates = !reader.has_plain_hours();
    reject_codes(reader, heights);
    bool has_other_zone = false;
    Turns turns;
    for (const std::size_t row : reader.valid_rows()) {
        tables::Moment moment = moments[row];
        if (moment.has_zone && first_call_.has_zone) moment.local += first_call_.offset - moment.offset;
        has_other_zone = has_other_zone ||
                         (has_dates && moment.has_zone != first_call_.has_zone && moment.offset != first_call_.offset);
        turns.push_back({has_dates ? time_of(moment, tide["table"]) : moment.local / tables::seconds_per_hour,
                         heights[row].value()});
    }
    if (const std::string warning = warning_of_unread_columns(reader); !warning.empty())
        notes_.warnings.push_back(warning);
    notes_.warnings.insert(notes_.warnings.end(), reader.warnings().begin(), reader.warnings().end());
    if (has_other_zone && (terminal_.sides.inbound.schedule || terminal_.sides.outbound.schedule))
        warn(
            "only one of tide.table and the list of calls gives an offset from UTC, so both are read by the same "
            "clock; if their zones differ, write both in local time");
    notes_.reading += fmt::format("tide.table: {}\n{}", reader.table().source(), reader.describe());
    return turns;
}

Tide Reader::read_tide_alone(std::optional<double> start, Time end) {
    terminal_.start = start;
    terminal_.length = end;
    return read_tide();
}

Tide Reader::read_tide() {
    using scenario::Node;
    const Field tide = root_["tide"].allow(
        {"period", "range", "high_at", "table", "sheet", "date_order", "columns", "rows", "unit", "skip_bad_rows"});
    const Field table = tide["table"];
    if (!tide) return {};
    if (!table) {
        if (tide["unit"]) tide["unit"].refuse("is that of tide.table; write the unit behind tide.range");
        const Time period = tide["period"].time(Sign::positive);
        check_count(tide["period"], period);
        return {period, tide["range"].quantity(Dimension::length), time_or_date(tide["high_at"].or_else("0"))};
    }
    for (const char* const key : {"period", "range", "high_at"}) {
        if (tide[key]) tide[key].refuse("cannot stand beside tide.table; keep one of the two");
    }
    const tables::Choices choices = choices_in(tide, "tide", tide_columns());
    Turns turns;
    if (table.is(Node::Kind::value)) turns = read_tide_file(tide, choices);
    for (const Field& entry : table.is(Node::Kind::value) ? std::vector<Field>{} : table.entries(2, 100'000)) {
        const std::vector<Field> pair = entry.is(Node::Kind::table)
                                            ? std::vector{entry.allow({"time", "height"})["time"], entry["height"]}
                                            : entry.entries(2, 2);
        turns.push_back({time_or_date(pair[0]), height_in(pair[1], choices.unit.value_or(1))});
    }
    const auto is_earlier = [](Tide::Turn a, Tide::Turn b) { return a.time < b.time; };
    const bool is_in_order = std::is_sorted(turns.begin(), turns.end(), is_earlier) ||
                             std::is_sorted(turns.rbegin(), turns.rend(), is_earlier);
    std::ranges::sort(turns, is_earlier);
    // Tables that were joined overlap at their ends.
    const auto is_repeated = [](Tide::Turn a, Tide::Turn b) { return a.time == b.time && a.height == b.height; };
    turns.erase(std::unique(turns.begin(), turns.end(), is_repeated), turns.end());
    if (turns.size() < 2) table.refuse("needs two or more high and low waters");
    constexpr Time shortest_step = 0.01;
    const auto twice =
        std::ranges::adjacent_find(turns, [](Tide::Turn a, Tide::Turn b) { return b.time - a.time < shortest_step; });
    if (twice != turns.end())
        table.refuse(fmt::format(
            "has two heights for {}; keep one, add their times of day, or choose one station with tide.rows",
            moment_in_words(twice->time)));

    const bool is_series = looks_like_series(turns);
    if (is_series && !is_in_order)
        warn(
            "tide.table goes back in time, and is read as one series of levels; if it holds several stations, keep "
            "one, or choose it with tide.rows");
    check_tide_table(table, turns, is_series);
    return is_series ? Tide::series(std::move(turns)) : Tide{std::move(turns)};
}

void Reader::check_tide_table(const Field& table, const Turns& turns, bool is_series) {
    constexpr Time one_tide = 13;
    const auto [lowest, highest] = std::ranges::minmax(turns, {}, &Tide::Turn::height);
    if (highest.height - lowest.height > greatest_range)
        table.refuse(
            fmt::format("has a range of {:.4g} m, from {:.4g} m at {} to {:.4g} m at {}; check those, and give its "
                        "unit in tide.unit",
                        highest.height - lowest.height, lowest.height, moment_in_words(lowest.time), highest.height,
                        moment_in_words(highest.time)));
    notes_.reading += fmt::format(
        "tide.table: {} {} from {:.4g} m to {:.4g} m, in hours {:.6g} to {:.6g} of the run.\n"
        "  Where the height is 0, the channel is as deep as channel.depth.\n\n",
        turns.size(), is_series ? "levels" : "high and low waters", lowest.height, highest.height, turns.front().time,
        turns.back().time);
    const Time end = terminal_.warmup + terminal_.length;
    if (turns.front().time > one_tide || turns.back().time < end - one_tide) {
        warn(
            "tide.table covers hours {:.6g} to {:.6g} of a run of {:.6g}; outside those, its first and last tide "
            "repeat{}",
            turns.front().time, turns.back().time, end,
            terminal_.start ? fmt::format(". The table goes from {} to {}, and the run begins at {}",
                                          moment_in_words(turns.front().time), moment_in_words(turns.back().time),
                                          moment_in_words(0))
                            : "");
    }
    constexpr Time longest_usual_half = 9;
    if (lowest.height >= 0 && usual_step(turns) > longest_usual_half)
        warn("tide.table has no height below 0, and few for a day; see that it has the low waters");
    if (const std::optional<Tide::Turn> spike = is_series ? first_spike(turns) : std::nullopt) {
        warn("tide.table jumps to {:.4g} m and back at {}; if that is no true level, remove it", spike->height,
             moment_in_words(spike->time));
    }

    constexpr Time longest_half = 20;
    const Time longest_step = is_series ? std::max(1.01, 1.5 * usual_step(turns)) : longest_half;
    std::vector<std::size_t> gaps;
    for (std::size_t i = 1; i < turns.size(); ++i) {
        const bool skips_a_turn = !is_series && i > 1 && trend_at(turns, i - 1) >= 0 && highest.height > lowest.height;
        if (skips_a_turn || turns[i].time - turns[i - 1].time > longest_step) gaps.push_back(i);
    }
    if (gaps.empty()) return;
    const std::size_t widest =
        std::ranges::max(gaps, {}, [&](std::size_t i) { return turns[i].time - turns[i - 1].time; });
    if (is_series) {
        warn(
            "tide.table has {} gap{} where levels are missing, the widest from {} to {}; a straight line stands for "
            "the tide there, so add them",
            gaps.size(), gaps.size() == 1 ? "" : "s", moment_in_words(turns[widest - 1].time),
            moment_in_words(turns[widest].time));
    } else {
        warn("tide.table seems to lack a high or low water before {}; they should take turns, so add what is missing",
             moment_in_words(turns[gaps.front()].time));
    }
}

}  // namespace hawser::bulk
