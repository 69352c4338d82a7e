#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/terminal_models/port/tide.hpp>
#include <numbers>

namespace hawser::port {

namespace {

std::vector<Tide::Turn> one_tide(Time period, double range, Time high_at) {
    if (!(period > 0 && period < forever && range >= 0 && range < forever && std::isfinite(high_at)))
        throw ModelError("a tide needs a period above 0 h, a range of 0 m or more, and a time of high water");
    const Time high = std::fmod(high_at, period);
    return {{high, range / 2}, {high + (period / 2), -range / 2}};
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
    before_ = {0, 1};
    after_ = {std::ssize(table_) - 1, std::ssize(table_) - 2};
}

Tide Tide::series(std::vector<Turn> levels) {
    Tide tide{std::move(levels)};
    tide.is_series_ = true;
    tide.before_ = tide.repeat_at(0, 1);
    tide.after_ = tide.repeat_at(std::ssize(tide.table_) - 1, -1);
    return tide;
}

// Between the high and the low water of the outermost day. The end itself may lie half way up a slope.
Tide::Repeat Tide::repeat_at(std::int64_t end, std::int64_t inward) const {
    constexpr Time tidal_day = 25;
    const std::int64_t other_end = std::ssize(table_) - 1 - end;
    std::int64_t high = end;
    std::int64_t low = end;
    for (std::int64_t i = end; i != other_end && (high == low || std::abs(at(i).time - at(end).time) < tidal_day);) {
        i += inward;
        if (at(i).height > at(high).height) high = i;
        if (at(i).height < at(low).height) low = i;
    }
    if (high == low) low = other_end;
    Repeat repeat = std::abs(high - end) < std::abs(low - end) ? Repeat{high, low} : Repeat{low, high};
    constexpr Time moment = 1e-6;
    while ((repeated(repeat, repeat.skipped + 1).time - at(end).time) * static_cast<double>(inward) > -moment)
        ++repeat.skipped;
    return repeat;
}

Tide::Turn Tide::repeated(const Repeat& repeat, std::int64_t steps) const {
    const std::int64_t count = std::abs(repeat.inner - repeat.outer);
    const std::int64_t inward = (repeat.inner - repeat.outer) / count;
    const std::int64_t halves = steps / count;
    const std::int64_t from = halves % 2 == 0 ? repeat.outer : repeat.inner;
    const Turn own = at(from + ((halves % 2 == 0 ? inward : -inward) * (steps % count)));
    const Time half = std::abs(at(repeat.inner).time - at(repeat.outer).time);
    const Time distance = (static_cast<double>(halves) * half) + std::abs(own.time - at(from).time);
    return {at(repeat.outer).time - (static_cast<double>(inward) * distance), own.height};
}

Tide::Turn Tide::turn(std::int64_t index) const {
    const std::int64_t last = std::ssize(table_) - 1;
    if (index < 0) return repeated(before_, before_.skipped - index);
    return index > last ? repeated(after_, after_.skipped + index - last) : at(index);
}

std::int64_t Tide::turn_before(Time time) const {
    const std::int64_t last = std::ssize(table_) - 1;
    const std::int64_t found = std::ranges::upper_bound(table_, time, {}, &Turn::time) - table_.begin() - 1;
    if (found >= 0 && found < last) return found;
    // Finds the half tide that holds `time`, and then the step within that half.
    const Repeat& repeat = found < 0 ? before_ : after_;
    const std::int64_t count = std::abs(repeat.inner - repeat.outer);
    const double halves = (time - at(repeat.outer).time) / std::abs(at(repeat.inner).time - at(repeat.outer).time);
    const double most = 0x1p52 / static_cast<double>(count);
    std::int64_t low = (found < 0 ? repeat.skipped : last - repeat.skipped) +
                       (count * static_cast<std::int64_t>(std::floor(std::clamp(halves, -most, most))));
    for (std::int64_t high = low + count; high - low > 1;) {
        const std::int64_t middle = low + ((high - low) / 2);
        const bool is_reached =
            found < 0 ? middle < 0 && turn(middle).time <= time : middle <= last || turn(middle).time <= time;
        (is_reached ? low : high) = middle;
    }
    return found < 0 ? std::min<std::int64_t>(low, -1) : std::max(low, last);
}

double Tide::level(Time time) const {
    const Turn from = turn(turn_before(time));
    const Turn to = turn(turn_before(time) + 1);
    if (is_series_) return from.height + ((to.height - from.height) * (time - from.time) / (to.time - from.time));
    const double cosine = std::cos(std::numbers::pi * (time - from.time) / (to.time - from.time));
    return (from.height + to.height + (from.height - to.height) * cosine) / 2;
}

// Rounded to a few microseconds, so that a window that opens on the hour by hand does so here too.
Time Tide::crossing(Turn from, Turn to, double height) const {
    const double cosine = (2 * height - from.height - to.height) / (from.height - to.height);
    const Time span = to.time - from.time;
    const Time time = from.time + (is_series_ ? span * (1 - cosine) / 2
                                              : span * std::acos(std::clamp(cosine, -1.0, 1.0)) / std::numbers::pi);
    return std::round(time * 0x1p30) / 0x1p30;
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
    const std::int64_t beyond = 5 * (after_.outer - after_.inner);
    for (const std::int64_t last = std::max<std::int64_t>(index, std::ssize(table_)) + beyond; index < last; ++index) {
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
    const double needed = (draught * (1 + clearance_share)) + clearance - depth;
    return tide.window(from, std::round(needed * per_metre) / per_metre, transit);
}

}  // namespace hawser::port
