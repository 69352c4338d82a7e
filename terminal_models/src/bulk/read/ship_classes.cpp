// Reads and checks a scenario's ship classes, hulls and arrival intervals.
#include <hawser/engine/text/strings.hpp>
#include "bulk/read/reader.hpp"

namespace hawser::bulk {

namespace {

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

}  // namespace

void Reader::read_classes(Side side) {
    SideData& data = terminal_.sides[side];
    const Field field = root_[terminal_.key_of(side)];
    const auto check_sizes = [this](const Field& table, const Hulls& hulls) {
        check_draws(table["length"], hulls.length, "0 m");
        check_draws(table["draught"], hulls.draught, "0 m");
    };
    if (field["length"] || field["draught"] || field["ballast_draught"])
        check_sizes(field, data.hulls.emplace(hulls_in(field, {}, data)));
    double shares = 0;
    for (const Field& entry : field["classes"].entries(0, most_of_a_kind)) {
        if (terminal_.handles_containers) entry.allow({"name", "share", "length", "draught", "tugs"});
        entry.allow({"name", "share", "load", "length", "draught", "ballast_draught", "tugs", "efficiency"});
        ShipClass own{entry["name"].or_else(std::to_string(data.classes.size() + 1)).text(),
                      entry["share"].or_else("1").number(),
                      {},
                      hulls_in(entry, data.hulls.value_or(Hulls{}), data)};
        if (entry["load"]) own.load = entry["load"].distribution(Dimension::mass, Sign::positive);
        if (own.load) check_draws(entry["load"], *own.load, "1 t");
        check_sizes(entry, own.hulls);
        own.efficiency = entry["efficiency"].or_else("1").fraction(Sign::positive);
        if (entry["tugs"]) own.tugs = read_tugs(entry["tugs"], data);
        for (const ShipClass& other : data.classes) {
            if (text::lower(other.name) == text::lower(own.name))
                entry["name"].refuse("is taken; give each class its own");
        }
        shares += data.classes.emplace_back(std::move(own)).share;
    }
    if (!data.classes.empty() && !(shares > 0 && std::isfinite(shares)))
        field["classes"].refuse("need a share above 0 between them");
}

std::uint32_t Reader::read_tugs(const Field& field, const SideData& data) {
    if (!data.by_water()) field.refuse("is for ships and barges, and these are trains; leave it out");
    const std::size_t needed = field.whole(0, most_of_a_kind);
    const Field fleet = root_["channel"]["tugs"];
    if (fleet && needed > fleet.whole(1, most_of_a_kind))
        field.refuse(
            fmt::format("is more than the {} of channel.tugs, so no such ship could sail; raise that, or lower this",
                        fleet.text()));
    const std::string unlimited = "the tugs of a class have no effect, since channel.tugs is not given";
    if (!fleet && std::ranges::count(notes_.warnings, unlimited) == 0) notes_.warnings.push_back(unlimited);
    return static_cast<std::uint32_t>(needed);
}

// A negative draw gives only a warning, since the figures of released scenarios depend on how it counts.
void Reader::check_draws(const Field& field, const Distribution& amounts, std::string_view counts_as) {
    if (!field || amounts.least() >= 0) return;
    constexpr int draws = 4000;
    Stream stream{1, 0, "check"};
    int below = 0;
    for (int i = 0; i < draws; ++i)
        below += amounts.sample(stream, (terminal_.warmup + terminal_.length) * i / draws) < 0 ? 1 : 0;
    if (200 * below < draws) return;
    const std::string warning = fmt::format(
        "about {:.2g}% of the draws from {} are below 0, and count as {}; use truncated_normal or lognormal",
        100.0 * below / draws, text::excerpt(field.text()), counts_as);
    if (std::ranges::count(notes_.warnings, warning) == 0) notes_.warnings.push_back(warning);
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
        if (data.has_quays && listed == &Call::length) {
            root_[terminal_.key_of(side)]["quays"].refuse(fmt::format(
                "need the length of each {1}, but {0}{1}s have none; give {2}.length{3}", who, data.words.vehicle,
                terminal_.key_of(side), data.classes.empty() ? "" : ", or a length to each class"));
        }
        warn("{0}{1}s have no {2}, so no limit on it holds for them; give {3}.{2}{4}", who, data.words.vehicle, key,
             terminal_.key_of(side), data.schedule ? ", or a column of the list" : "");
    };
    const bool is_ship = data.words.vehicle == "ship";
    if (limits_length(data) || (is_ship && rule_needs_.reads_length)) check("length", &Call::length, &Hulls::length);
    // Barges are seldom given a draught for the channel's sake.
    const bool has_depths = std::ranges::any_of(data.rooms, [](Room room) { return room.depth < forever; });
    if ((limits_draught(data, root_) && (has_depths || is_ship)) || (is_ship && rule_needs_.reads_draught))
        check("draught", &Call::draught, &Hulls::draught);

    if (data.schedule && !data.classes.empty() &&
        std::ranges::all_of(*data.schedule, [](const Call& call) { return call.ship_class == 0; }))
        warn("{}.classes have no effect, since the list has no column \"class\"", terminal_.key_of(side));
    for (const ShipClass& own : data.classes) {
        const Hull usual{own.hulls.length.mean(), own.hulls.draught.mean(), own.hulls.ballast_draught.mean()};
        if (terminal_.comes_by_itself(side) || terminal_.largest_place(side, usual, 0) > 0) continue;
        warn("{} {}s of the class {} cannot get to a {}, and so are not sent for", terminal_.key_of(side),
             data.words.vehicle, own.name, data.place_word());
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
    const Field field = root_[terminal_.key_of(side)];
    const SideData& data = terminal_.sides[side];
    if (data.schedule) return;
    if (terminal_.comes_by_itself(side)) {
        if (!data.interval)
            field["interval"].refuse(
                "is missing; in this mode these vehicles come by themselves, so add it or a schedule");
        if (data.interval->skips_periods()) {
            warn(
                "{}.interval gives fewer arrivals than its periods say, since a long gap runs on into a "
                "busy period; use arrival_rate",
                terminal_.key_of(side));
        }
        check_count(field["interval"], data.interval->mean() / data.density_factor, data.notice);
    } else {
        if (data.density_factor != 1) {
            warn("{}.density_factor has no effect: in this mode the {}s are sent for", terminal_.key_of(side),
                 data.words.vehicle);
        }
        for (const Customer& customer : terminal_.customers) {
            constexpr double most_per_pile = 1e4;
            if (!customer.blend.empty()) continue;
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
