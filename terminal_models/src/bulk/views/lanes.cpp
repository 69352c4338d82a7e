#include "bulk/views/lanes.hpp"
#include <algorithm>
#include <cmath>

namespace hawser::bulk {

Voyage voyage_of(const Terminal& terminal, const VisitHistory& history, Time end) {
    using enum Event::Kind;
    constexpr double share_in_lane = 0.85;  // The rest of the way in, the vehicle moves sideways to its place.
    const Time called = history.at(berth);
    const Time alongside =
        std::min({called + history.transit + history.visit.approach, history.at(start), history.at(depart), end});
    // With a channel, a ship lies at its berth until it sets out.
    const Voyage::Period out =
        terminal.uses_channel(history.visit.side)
            ? Voyage::Period{history.at(depart), history.at(depart) + history.transit}
            : Voyage::Period{std::min(history.at(finish), history.at(depart)), history.at(depart)};
    return {{called, std::lerp(called, alongside, share_in_lane)}, {std::min(out.from, end), std::min(out.until, end)}};
}

Lanes lanes_of(const Terminal& terminal, const std::vector<VisitHistory>& histories, Side side, Time end) {
    Lanes lanes;
    for (const VisitHistory& history : histories) {
        if (history.visit.side != side || history.at(Event::Kind::berth) == forever || !history.job) continue;
        const auto [in, out] = voyage_of(terminal, history, end);
        if (in.until > in.from) lanes.passages.push_back({in.from, in.until, true, &history});
        if (out.until > out.from) lanes.passages.push_back({out.from, out.until, false, &history});
    }
    std::ranges::stable_sort(lanes.passages, {}, &Passage::from);
    constexpr std::size_t most_lanes = 24;  // Beyond that, vehicles share the last.
    std::vector<Time> free_from(most_lanes);
    for (Passage& passage : lanes.passages) {
        const auto free =
            std::find_if(free_from.begin(), free_from.end() - 1, [&](Time time) { return time <= passage.from; });
        *free = passage.until;
        passage.lane = static_cast<std::size_t>(free - free_from.begin());
        lanes.count = std::max(lanes.count, passage.lane + 1);
    }
    // The lane that is used most lies next to the quay.
    for (Passage& passage : lanes.passages) passage.lane = lanes.count - 1 - passage.lane;
    return lanes;
}

}  // namespace hawser::bulk
