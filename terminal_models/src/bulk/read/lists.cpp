// Reads a scenario's lists of calls, and checks that they fit the run.
#include <hawser/engine/text/strings.hpp>
#include <hawser/studies/experiment/model.hpp>
#include "bulk/lists/list_reader.hpp"
#include "bulk/read/reader.hpp"

namespace hawser::bulk {

tables::Choices Reader::choices_in(const Field& keys, std::string name, const std::vector<tables::Column>& columns) {
    tables::Choices choices{.key = std::move(name), .sheet = keys["sheet"].or_else("").text()};
    if (const Field order = keys["date_order"])
        choices.order = order.choice<tables::DateOrder>({"day_first", "month_first"});
    choices.skip_bad_rows = keys["skip_bad_rows"].or_else("false").flag();
    std::vector<std::string> names;
    if (std::ranges::count(columns, tables::Column::Kind::count, &tables::Column::kind) == 0) names = {"unit"};
    for (const tables::Column& column : columns) names.push_back(column.name);
    const Field given = keys["columns"].allow(names);
    if (keys["unit"] && given["unit"]) keys["unit"].refuse("cannot stand beside columns.unit; keep one of the two");
    const Field unit = keys["unit"] ? keys["unit"] : given["unit"];
    for (const tables::Column& column : columns) {
        if (unit && column.is_required && column.kind == tables::Column::Kind::mass) {
            choices.unit = unit.quantity(Dimension::mass, Sign::positive);
        } else if (unit && column.is_required && column.kind == tables::Column::Kind::length) {
            choices.unit = tables::Words{unit.text()}.unit(Dimension::length);  // "ft" is as good as "1 ft".
            if (!choices.unit) choices.unit = unit.quantity(Dimension::length, Sign::positive);
        }
        if (!given[column.name]) continue;
        const std::string& header = choices.columns[column.name] = text::trim(given[column.name].text());
        if (column.is_required && header.empty()) given[column.name].refuse("cannot be empty; give its header");
    }
    for (const std::string& header : keys["rows"].keys()) {
        std::vector<std::string>& cells = choices.rows.emplace_back(header, std::vector<std::string>{}).second;
        for (const Field& cell : keys["rows"][header].entries(1)) cells.push_back(cell.text());
    }
    return choices;
}

std::string Reader::read_data_file(const Field& field) {
    constexpr std::size_t largest = std::size_t{32} << 20U;
    std::string bytes = field.file_bytes(largest);
    notes_.data += describe_data(tables::content_of(bytes));
    return bytes;
}

void Reader::read_schedules() {
    PerSide<std::optional<std::vector<DatedCall>>> calls;
    PerSide<std::vector<tables::Moment>> listed;
    double earliest = forever;
    for (const Side side : both_sides) {
        const Field field = root_[terminal_.key_of(side)];
        const SideData& data = terminal_.sides[side];
        lists::Uses uses{side, limits_length(data) || rule_needs_.reads_length,
                         limits_draught(data, root_) || rule_needs_.reads_draught,
                         !data.classes.empty() || rule_needs_.reads_class, terminal_.customers.size() > 1};
        uses.ends_run = terminal_.ends_with_lists;
        uses.moves = terminal_.handles_containers;
        if (data.has_quays) {
            uses.need_length.push_back(data.hulls.value_or(Hulls{}).length.mean() == 0);
            for (const ShipClass& own : data.classes) uses.need_length.push_back(own.hulls.length.mean() == 0);
        }
        const tables::Choices choices = choices_in(field, terminal_.key_of(side), columns_of(uses));
        if (field["schedule"].or_else("").text().empty()) continue;
        if (!terminal_.comes_by_itself(side)) {
            warn("{}.schedule replaces the {}s that terminal.driven_by would send for", terminal_.key_of(side),
                 data.words.vehicle);
        }
        lists::CallList list =
            read_list(read_data_file(field["schedule"]), field["schedule"].path().string(), choices, uses,
                      terminal_.customers, data.classes, terminal_.customers.front().loads[side].mean());
        notes_.warnings.insert(notes_.warnings.end(), list.warnings.begin(), list.warnings.end());
        notes_.reading += list.reading + "\n";
        for (const DatedCall& call : list.calls) listed[side].push_back(call.arrival);
        if (const tables::Moment first = listed[side].front(); first.local - first.offset < earliest) {
            earliest = first.local - first.offset;
            first_call_ = first;
        }
        calls[side] = std::move(list.calls);
        if (rule_needs_.has_rules) terminal_.sides[side].list_table = std::move(list.table);
    }
    set_schedules(terminal_, std::move(calls));
    if (terminal_.handles_containers ? terminal_.sides.inbound.schedule.has_value() : terminal_.ends_with_lists)
        fit_run_to_lists();
    for (const Side side : both_sides) {
        if (terminal_.sides[side].schedule) check_span(side, listed[side]);
    }
}

void Reader::fit_run_to_lists() {
    const Field length = root_["run"]["length"];
    if (!terminal_.sides.inbound.schedule && !terminal_.sides.outbound.schedule)
        length.refuse("is \"list\", but no side has a schedule; give one, or a time such as \"365 days\"");
    Time last = -1;
    for (const Side side : both_sides) {
        const SideData& data = terminal_.sides[side];
        if (data.schedule && !data.schedule->empty())
            last = std::max(last, data.schedule->back().arrival / data.density_factor);
    }
    const auto refuse = [&](const char* key, const std::string& cause) {
        if (length) length.refuse("is \"list\", but " + cause);
        root_["run"][key].refuse("is too late: " + cause);
    };
    if (last < 0) refuse("start", "all listed calls come before run.start; leave run.start out");
    if (last < terminal_.warmup) refuse("warmup", "all listed calls come in the warm-up; set run.warmup = 0");
    terminal_.length = std::max(1.0, last - terminal_.warmup);
}

// These warnings explain most others, so they go first.
void Reader::check_span(Side side, const std::vector<tables::Moment>& listed) {
    const SideData& data = terminal_.sides[side];
    const std::vector<Call>& calls = *data.schedule;
    const Time end = terminal_.warmup + terminal_.length;
    const auto time_of_call = [&](const Call& call) { return call.arrival / data.density_factor; };
    const auto early =
        std::ranges::count_if(calls, [&](const Call& call) { return time_of_call(call) < terminal_.warmup; });
    const auto late = std::ranges::count_if(
        calls, [&](const Call& call) { return time_of_call(call) > end && !terminal_.ends_with_lists; });
    const std::string key = terminal_.key_of(side);
    const auto of_all = [&](auto count) {
        return fmt::format("{} of the {} arrivals in {}.schedule", count, listed.size(), key);
    };
    const Time idle = calls.empty() ? 0 : time_of_call(calls.front()) - terminal_.warmup;
    constexpr Time week = 7 * 24;

    std::vector<std::string> found;
    if (root_["run"]["start"] && (late == std::ssize(calls) || idle > std::max(week, terminal_.length / 4))) {
        found.push_back(fmt::format("run.start is {}, but {}.schedule goes from {} to {}, so {}; leave run.start out{}",
                                    tables::format_moment(terminal_.start.value()), key,
                                    tables::format_moment(listed.front().local),
                                    tables::format_moment(listed.back().local),
                                    late == std::ssize(calls) ? "none of its calls falls in the run"
                                                              : "the figures count a long time without its calls",
                                    terminal_.handles_containers ? "" : ", and set run.length = \"list\""));
    } else {
        if (calls.size() < listed.size())
            found.push_back(of_all(listed.size() - calls.size()) + " come before run.start, and are left out");
        if (late > 0) found.push_back(of_all(late) + " come after the run; set run.length = \"list\" to count them");
    }
    if (early > 0) found.push_back(of_all(early) + " fall in the warm-up; set run.warmup = 0 to count them");
    notes_.warnings.insert(notes_.warnings.begin(), found.begin(), found.end());
}

}  // namespace hawser::bulk
