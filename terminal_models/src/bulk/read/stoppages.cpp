// Reads a scenario's breakdowns and closures, and their dates.
#include <hawser/engine/text/strings.hpp>
#include "bulk/read/reader.hpp"

namespace hawser::bulk {

tables::Moment Reader::date(const Field& field) {
    const auto day_first = parse_moment(field.text(), tables::DateOrder::day_first);
    const auto month_first = parse_moment(field.text(), tables::DateOrder::month_first);
    if (day_first && month_first && day_first != month_first)
        field.refuse("may have the day or the month first; write it as in 2025-03-01");
    if (day_first) return *day_first;
    if (month_first) return *month_first;
    field.refuse(fmt::format("must be a date such as 2025-03-01 or \"2025-03-01 06:00\", but is \"{}\"",
                             text::excerpt(field.text())));
}

Time Reader::time_of(tables::Moment date, const Field& field) const {
    if (!terminal_.start) field.refuse("has a date, but the run has none; give run.start");
    return (date.local - *terminal_.start) / tables::seconds_per_hour;
}

Time Reader::time_or_date(const Field& field) const {
    const std::string written = field.text();
    const bool is_date = !text::to_number(written) && tables::is_moment(written);
    return is_date ? time_of(date(field), field) : field.time();
}

// "all", a side, a kind of machine, one machine, a belt, or "channel".
std::vector<std::size_t> Reader::machines_in(const Field& list) {
    std::vector<std::size_t> chosen;
    for (const Field& entry : list.entries(1)) {
        const std::string wanted = text::lower(entry.text());
        std::vector<std::string> names{"all", "channel"};
        const std::size_t before = chosen.size();
        if (wanted == "channel") {
            chosen.push_back(the_channel);
            if (!terminal_.channel) terminal_.channel.emplace();
        }
        for (const Side side : both_sides) {
            if (terminal_.sides[side].machines.empty()) continue;
            names.emplace_back(terminal_.key_of(side));
            if (wanted == names.back())
                chosen.insert(chosen.end(), terminal_.sides[side].machines.begin(),
                              terminal_.sides[side].machines.end());
        }
        for (std::size_t i = 0; i < terminal_.machines.size(); ++i) {
            const Machine& machine = terminal_.machines[i];
            if (wanted == "all" || wanted == machine.kind || wanted == machine.name) chosen.push_back(i);
            if (machine.name.ends_with(".1")) names.push_back(machine.kind);
            names.push_back(machine.name);
        }
        for (const BeltData& belt : terminal_.belts) names.push_back(belt.name);
        if (const std::optional<std::size_t> belt = belt_named(wanted)) {
            if (!is_used(*belt)) entry.refuse("names a belt that no machine uses; add it to the belts of a machine");
            chosen.push_back(terminal_.machines.size() + *belt);
        }
        if (chosen.size() == before)
            entry.refuse(
                fmt::format("names no machine: \"{}\"; {}", text::excerpt(wanted), text::suggestion(wanted, names)));
    }
    std::sort(chosen.begin(), chosen.end());
    chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
    return chosen;
}

void Reader::read_stoppages() {
    for (const Field& entry : root_["breakdowns"].entries(0, most_of_a_kind)) {
        entry.allow({"machines", "between", "repair", "together"});
        const Distribution between = entry["between"].distribution(Dimension::time, Sign::positive);
        const Distribution repair = entry["repair"].distribution(Dimension::time, Sign::positive);
        check_count(entry["between"], between.mean() + repair.mean());
        const std::vector<std::size_t> machines = machines_in(entry["machines"]);
        if (entry["together"].or_else("false").flag()) {
            terminal_.breakdowns.push_back({machines.front(), between, repair, machines});
            continue;
        }
        for (const std::size_t machine : machines) terminal_.breakdowns.push_back({machine, between, repair});
    }
    for (const Field& entry : root_["closures"].entries()) {
        entry.allow({"machines", "from", "length", "every"});
        Closure closure{machines_in(entry["machines"]), time_or_date(entry["from"]),
                        entry["length"].time(Sign::positive)};
        if (entry["every"]) closure.every = entry["every"].time(Sign::positive);
        if (closure.every <= closure.length) entry["every"].refuse("must be longer than the closure itself");
        check_count(entry["every"], closure.every);
        if (closure.from < 0) {  // A closure that began before the run is cut off at the start of the run.
            const Time latest = closure.every == forever ? closure.from : std::fmod(closure.from, closure.every);
            if (latest + closure.length > 0) {
                terminal_.closures.push_back({closure.machines, 0, latest + closure.length});
            } else if (closure.every == forever) {
                warn("the closure from {} is over before the run begins", entry["from"].text());
            }
            if (closure.every == forever) continue;
            closure.from = latest + closure.every;
        }
        terminal_.closures.push_back(std::move(closure));
    }
}

}  // namespace hawser::bulk
