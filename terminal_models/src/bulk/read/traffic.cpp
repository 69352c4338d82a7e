// The vehicles: their classes and hulls, and lists of their calls.
#include <fmt/format.h>
#include <hawser/engine/text/words.hpp>
#include <hawser/studies/experiment/model.hpp>
#include "bulk/lists/calls.hpp"
#include "bulk/read/reader.hpp"

namespace hawser::bulk {

namespace {

bool has_hull(const Field& table) { return table["length"] || table["draught"] || table["ballast_draught"]; }

Hulls hulls_in(const Field& table, Hulls hulls, const SideData& data) {
    for (const auto& [key, size] : {std::pair{"length", &Hulls::length},
                                    {"draught", &Hulls::draught},
                                    {"ballast_draught", &Hulls::ballast_draught}}) {
        if (!table[key]) continue;
        if (size != &Hulls::length && !data.by_water())
            table[key].refuse("is for ships and barges, and these are trains; leave it out");
        hulls.*size = table[key].distribution(Dimension::length);
    }
    return hulls;
}

bool limits_length(const SideData& data) {
    return std::ranges::any_of(data.rooms, [](Room room) { return room.length < forever; });
}

bool limits_draught(const SideData& data, const Field& root) {
    return data.by_water() && (root["channel"]["depth"] ||
                               std::ranges::any_of(data.rooms, [](Room room) { return room.depth < forever; }));
}

// Columns that nothing here has a use for may hold anything.
std::vector<lists::Role> wanted_by(const SideData& data, const Field& root) {
    using enum lists::Role;
    std::vector<lists::Role> wanted;
    if (limits_length(data)) wanted.push_back(length);
    if (limits_draught(data, root)) wanted.insert(wanted.end(), {draught, ballast_draught});
    if (!data.classes.empty()) wanted.push_back(ship_class);
    return wanted;
}

void read_choices(const Field& side, lists::Choices& choices) {
    choices.sheet = side["sheet"].or_else("").text();
    std::vector<std::string> keys = lists::role_names;
    keys.emplace_back("unit");
    const Field columns = side["columns"].allow(keys);
    for (std::size_t i = 0; i < lists::role_names.size(); ++i) {
        const Field column = columns[lists::role_names[i]];
        const auto role = static_cast<lists::Role>(i);
        if (!column) continue;
        choices.columns[role] = text::trim(column.text());
        const bool is_needed = role == lists::Role::arrival || role == lists::Role::tonnes ||
                               (role == lists::Role::customer && choices.needs_customer);
        if (is_needed && choices.columns[role].empty()) column.refuse("cannot be empty; give its header");
    }
    if (columns["unit"]) choices.unit = columns["unit"].quantity(Dimension::mass, Sign::positive);
    for (const std::string& header : side["rows"].keys()) {
        std::vector<std::string>& cells = choices.rows.emplace_back(header, std::vector<std::string>{}).second;
        for (const Field& cell : side["rows"][header].entries(1)) cells.push_back(cell.text());
    }
}

}  // namespace

void Reader::read_classes(Side side) {
    SideData& data = terminal_.sides[side];
    const Field field = root_[to_string(side)];
    if (has_hull(field)) data.hulls = hulls_in(field, {}, data);
    double shares = 0;
    for (const Field& entry : field["classes"].entries(0, most_of_a_kind)) {
        entry.allow({"name", "share", "load", "length", "draught", "ballast_draught"});
        ShipClass own{entry["name"].or_else(std::to_string(data.classes.size() + 1)).text(),
                      entry["share"].or_else("1").number(),
                      {},
                      hulls_in(entry, data.hulls.value_or(Hulls{}), data)};
        if (entry["load"]) own.load = entry["load"].distribution(Dimension::mass, Sign::positive);
        for (const ShipClass& other : data.classes) {
            if (text::lower(other.name) == text::lower(own.name))
                entry["name"].refuse("is taken; give each class its own");
        }
        shares += data.classes.emplace_back(std::move(own)).share;
    }
    if (!data.classes.empty() && !(shares > 0 && std::isfinite(shares)))
        field["classes"].refuse("need a share above 0 between them");
}

std::string Reader::read_data_file(const Field& field) {
    constexpr std::size_t largest = std::size_t{32} << 20U;
    std::string bytes = field.file_bytes(largest);
    notes_.data += describe_data(tables::content_of(bytes));
    return bytes;
}

void Reader::read_schedules() {
    PerSide<std::optional<std::vector<DatedCall>>> calls;
    PerSide<std::size_t> listed{};
    for (const Side side : both_sides) {
        const Field field = root_[to_string(side)];
        const SideData& data = terminal_.sides[side];
        lists::Choices choices{.side = side,
                               .order = date_order(field),
                               .wanted = wanted_by(data, root_),
                               .needs_customer = terminal_.customers.size() > 1};
        read_choices(field, choices);
        if (field["schedule"].or_else("").text().empty()) continue;
        if (!terminal_.comes_by_itself(side)) {
            notes_.warnings.push_back(fmt::format("{}.schedule replaces the {}s that terminal.driven_by would send for",
                                                  to_string(side), data.words.vehicle));
        }
        lists::CallList list =
            read_list(read_data_file(field["schedule"]), field["schedule"].path().string(), choices,
                      terminal_.customers, data.classes, terminal_.customers.front().loads[side].mean());
        notes_.warnings.insert(notes_.warnings.end(), list.warnings.begin(), list.warnings.end());
        notes_.reading += list.reading + "\n";
        listed[side] = list.calls.size();
        calls[side] = std::move(list.calls);
    }
    set_schedules(terminal_, std::move(calls));
    for (const Side side : both_sides) {
        const std::optional<std::vector<Call>>& schedule = terminal_.sides[side].schedule;
        if (!schedule || schedule->size() == listed[side]) continue;
        notes_.warnings.push_back(
            fmt::format("{} of the {} arrivals in {}.schedule come before run.start, and are left out",
                        listed[side] - schedule->size(), listed[side], to_string(side)));
    }
}

// A vehicle without a size meets every limit, and so would make a port look better than it is.
void Reader::check_hulls(Side side) {
    const SideData& data = terminal_.sides[side];
    const auto check = [&](const char* key, std::optional<double> Call::* listed, Distribution Hulls::* drawn) {
        const auto lacks_it = [&](std::uint32_t ship_class) {
            return ((ship_class > 0 ? data.classes[ship_class - 1].hulls : data.hulls.value_or(Hulls{})).*drawn)
                       .mean() == 0;
        };
        std::string who;
        if (data.schedule) {
            const auto count = std::ranges::count_if(*data.schedule, [&](const Call& call) {
                return (call.*listed).value_or(0) == 0 && lacks_it(call.ship_class);
            });
            if (count > 0) who = fmt::format("{} of the {} ", count, data.schedule->size());
        } else {
            for (auto number = static_cast<std::uint32_t>(data.classes.empty() ? 0 : 1); number <= data.classes.size();
                 ++number) {
                if (lacks_it(number)) who = number == 0 ? "the " : "the " + data.classes[number - 1].name + " ";
            }
        }
        if (who.empty()) return;
        notes_.warnings.push_back(fmt::format("{0}{1}s have no {2}, so no limit on it holds for them; give {3}.{2}{4}",
                                              who, data.words.vehicle, key, to_string(side),
                                              data.schedule ? ", or a column of the list" : ""));
    };
    if (limits_length(data)) check("length", &Call::length, &Hulls::length);
    // Barges are seldom given a draught for the channel's sake.
    const bool has_depths = std::ranges::any_of(data.rooms, [](Room room) { return room.depth < forever; });
    if (limits_draught(data, root_) && (has_depths || data.words.vehicle == "ship"))
        check("draught", &Call::draught, &Hulls::draught);

    if (data.schedule && !data.classes.empty() &&
        std::ranges::all_of(*data.schedule, [](const Call& call) { return call.ship_class == 0; }))
        notes_.warnings.push_back(
            fmt::format("{}.classes have no effect, since the list has no column \"class\"", to_string(side)));
    for (const ShipClass& own : data.classes) {
        const Hull usual{own.hulls.length.mean(), own.hulls.draught.mean(), own.hulls.ballast_draught.mean()};
        if (terminal_.comes_by_itself(side) || terminal_.largest_place(side, usual, 0) > 0) continue;
        notes_.warnings.push_back(fmt::format("{} {}s of the class {} cannot get to a {}, and so are not sent for",
                                              to_string(side), data.words.vehicle, own.name, data.words.place));
    }
}

// A slip in a unit must not become a run that fills the memory.
void Reader::check_count(const Field& field, Time interval, Time extra) const {
    constexpr double most = 2e6;
    const double count = (terminal_.warmup + terminal_.length + extra) / interval;
    if (count > most)
        field.refuse(fmt::format(
            "gives about {:.2g} in a run, and the limit is 2 million; check the units, or shorten the run", count));
}

void Reader::check_traffic(Side side) {
    const Field field = root_[to_string(side)];
    const SideData& data = terminal_.sides[side];
    if (data.schedule) {
        const auto outside = std::count_if(data.schedule->begin(), data.schedule->end(), [&](const Call& call) {
            const Time arrival = call.arrival / data.density_factor;
            return arrival < terminal_.warmup || arrival > terminal_.warmup + terminal_.length;
        });
        if (outside == 0) return;
        notes_.warnings.push_back(
            fmt::format("{} of the {} arrivals in {}.schedule fall in the warm-up or after the run; "
                        "set run.warmup and run.length to count them",
                        outside, data.schedule->size(), to_string(side)));
    } else if (terminal_.comes_by_itself(side)) {
        if (!data.interval)
            field["interval"].refuse(
                "is missing; in this mode these vehicles come by themselves, so add it or a schedule");
        check_count(field["interval"], data.interval->mean() / data.density_factor, data.notice);
    } else {
        if (data.density_factor != 1) {
            notes_.warnings.push_back(fmt::format("{}.density_factor has no effect: in this mode the {}s are sent for",
                                                  to_string(side), data.words.vehicle));
        }
        for (const Customer& customer : terminal_.customers) {
            constexpr double most_per_pile = 1e4;
            double usual = data.classes.empty() ? customer.loads[side].mean() : forever;
            for (const ShipClass& own : data.classes)
                usual = std::min(usual, own.load.value_or(customer.loads[side]).mean());
            const double load = std::min(usual * data.load_factor, to_tonnes(terminal_.largest_place(side)));
            if (to_tonnes(customer.quota) <= most_per_pile * load) continue;
            field["load"].refuse(
                fmt::format("is so small that over 10,000 {}s go to customer {}'s part of the yard; check its unit",
                            data.words.vehicle, customer.name));
        }
    }
}

}  // namespace hawser::bulk
