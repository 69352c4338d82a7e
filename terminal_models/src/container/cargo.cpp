#include "container/cargo.hpp"
#include <cmath>

namespace hawser::container {

namespace {

/// The part of `count` that the hold gets, if the count is dealt out to all holds.
int dealt_to(int hold, int count, int holds) { return (count / holds) + (hold < count % holds ? 1 : 0); }

}  // namespace

Cargo::Cargo(Simulation& sim, const Terminal& terminal) {
    const Terminal::Ships& data = terminal.ships;
    const std::vector<bulk::Call>* list = nullptr;
    if (terminal.port && terminal.port->data.sides.inbound.schedule)
        list = &*terminal.port->data.sides.inbound.schedule;
    Stream intervals = sim.stream("intervals");
    Stream stream = sim.stream("holds");
    Time arrival = 0;
    for (int number = 0; number < (list != nullptr ? std::ssize(*list) : data.count); ++number) {
        const bulk::Call* const call = list != nullptr ? &at(*list, number) : nullptr;
        if (call != nullptr) arrival = call->arrival * hour;
        if (call == nullptr && number > 0) arrival += std::max(0.0, data.interval.sample(intervals, arrival));
        if (arrival == forever) break;
        Ship& ship = ships.emplace_back(Ship{arrival, static_cast<int>(containers.size())});
        const auto size_of = [&](int hold) -> HoldSize {
            if (call == nullptr) {
                return {static_cast<int>(std::lround(data.unloads.sample(stream))),
                        static_cast<int>(std::lround(data.loads.sample(stream)))};
            }
            const int unloads = terminal.port->unloads_of(*call);
            const int loads = static_cast<int>(port::to_tonnes(call->load)) - unloads;
            return {dealt_to(hold, unloads, data.holds), dealt_to(data.holds - 1 - hold, loads, data.holds)};
        };
        for (int hold = 0; hold < data.holds; ++hold) {
            const auto [unloads, loads] = ship.holds.emplace_back(size_of(hold));
            ship.unloads += unloads;
            ship.loads += loads;
            for (int i = 0; i < unloads + loads; ++i) {
                containers.push_back({number, i < unloads, stream.chance(data.empty_share)});
                ship.full_loads += i >= unloads && !containers.back().is_empty ? 1 : 0;
            }
        }
    }
}

}  // namespace hawser::container
