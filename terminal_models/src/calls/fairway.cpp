#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/terminal_models/calls/fairway.hpp>
#include <numbers>

namespace hawser::bulk {

namespace {

std::vector<Tide::Turn> one_tide(Time period, double range, Time high_at) {
    if (!(period > 0 && period < forever && range >= 0 && range < forever && std::isfinite(high_at)))
        throw ModelError("a tide needs a period above 0 h, a range of 0 m or more, and a time of high water");
    const Time high = std::fmod(high_at, period);
    return {{high, range / 2}, {high + (period / 2), -range / 2}};
}

/// To a few microseconds, so that a window that opens on the hour by hand does so here too.
Time crossing(Tide::Turn from, Tide::Turn to, double height) {
    const double cosine = (2 * height - from.height - to.height) / (from.height - to.height);
    const Time time = from.time + ((to.time - from.time) * std::acos(std::clamp(cosine, -1.0, 1.0)) / std::numbers::pi);
    return std::round(time * 0x1p30) / 0x1p30;
}

}  // namespace

Tide::Tide(Time period, double range, Time high_at) : Tide(one_tide(period, range, high_at)) {}

Tide::Tide(std::vector<Turn> table) : table_(std::move(table)) {
    const auto is_unsound = [](Turn turn) { return !std::isfinite(turn.time) || !std::isfinite(turn.height); };
    if (table_.size() < 2 || std::ranges::any_of(table_, is_unsound) ||
        std::ranges::adjacent_find(table_, std::greater_equal{}, &Turn::time) != table_.end()) {
        throw ModelError("a tide table needs two or more high and low waters, each later than the one before");
    }
    lowest_ = std::ranges::min(table_, {}, &Turn::height).height;
    highest_ = std::ranges::max(table_, {}, &Turn::height).height;
}

Tide::Turn Tide::turn(std::int64_t index) const {
    const auto at = [this](std::int64_t position) { return table_[static_cast<std::size_t>(position)]; };
    const std::int64_t within = std::clamp<std::int64_t>(index, 0, std::ssize(table_) - 1);
    if (within == index) return at(index);
    const Turn end = at(within);
    const Turn next_to_it = at(index < 0 ? 1 : within - 1);
    return {end.time + (static_cast<double>(index - within) * std::abs(end.time - next_to_it.time)),
            (index - within) % 2 == 0 ? end.height : next_to_it.height};
}

std::int64_t Tide::turn_before(Time time) const {
    const std::int64_t found = std::ranges::upper_bound(table_, time, {}, &Turn::time) - table_.begin() - 1;
    const std::int64_t near = std::clamp<std::int64_t>(found, 0, std::ssize(table_) - 2);
    if (near == found) return found;
    const double halves = (time - turn(near).time) / (turn(near + 1).time - turn(near).time);
    return near + static_cast<std::int64_t>(std::floor(std::clamp(halves, -0x1p52, 0x1p52)));
}

double Tide::level(Time time) const {
    const Turn from = turn(turn_before(time));
    const Turn to = turn(turn_before(time) + 1);
    const double cosine = std::cos(std::numbers::pi * (time - from.time) / (to.time - from.time));
    return (from.height + to.height + (from.height - to.height) * cosine) / 2;
}

std::vector<Tide::Turn> Tide::turns(Time from, Time until) const {
    std::vector<Turn> all;
    for (std::int64_t index = turn_before(from); index <= turn_before(until) + 1; ++index) all.push_back(turn(index));
    return all;
}

Tide::Window Tide::window(Time from, double height, Time duration) const {
    if (height <= lowest_) return {from, forever};
    if (height > highest_) return {};
    std::int64_t index = turn_before(from) - 1;
    Time opens = from;
    // Two whole tides past the table show all that is still to come.
    for (const std::int64_t last = std::max<std::int64_t>(index, std::ssize(table_)) + 5; index < last; ++index) {
        const Turn before = turn(index);
        const Turn after = turn(index + 1);
        if ((before.height >= height) == (after.height >= height)) continue;
        const Time passes = crossing(before, after, height);
        if (after.height >= height) {
            opens = std::max(from, passes);
        } else if (passes - duration >= opens - 0x1p-30) {
            return {opens, std::max(opens, passes - duration)};
        }
    }
    return std::min(turn(index).height, turn(index + 1).height) >= height ? Window{opens, forever} : Window{};
}

Tide::Window Fairway::window(Time from, double draught) const {
    constexpr double per_metre = 1e9;  // 14.2 + 0.8 shall be 15.
    return tide.window(from, std::round((draught + clearance - depth) * per_metre) / per_metre, transit);
}

}  // namespace hawser::bulk
