#include "language/run/condition_evaluation.hpp"
#include <algorithm>

namespace hawser::language {

namespace {

constexpr std::size_t most_forks = 24;

double slope_of(Op op, const Value& left, const Value& right, double a, double b) {
    double slope = 0;
    if (op == Op::add) slope = a + b;
    if (op == Op::subtract) slope = a - b;
    if (op == Op::multiply) slope = (a * right.number()) + (b * left.number());
    if (op == Op::divide) slope = a / right.number();
    constexpr double steepest = 1e30;
    return std::abs(slope) < steepest && std::abs(slope) > 1 / steepest ? slope : 0;
}

/// Whether two numbers have met since the moment before, although no moment has them equal to the last bit.
bool have_just_met(double left, double right, Interval a, Interval b) {
    const double rounding = 1e-9 * std::max({1.0, std::abs(left), std::abs(right)});
    const bool has_jumped = a.high - a.low > rounding || b.high - b.low > rounding;
    return std::abs(left - right) <= rounding && (has_jumped ? a.overlaps(b) : a.low < b.high && b.low < a.high);
}

}  // namespace

// A loop reads the same variables over and over, so remove the duplicates before the list grows.
void Evaluation::make_room_for_reads() {
    constexpr std::size_t long_list = 1024;
    if (reads.size() >= long_list) {
        std::sort(reads.begin(), reads.end(), std::less<>{});
        reads.erase(std::unique(reads.begin(), reads.end()), reads.end());
    }
    reads.reserve((2 * reads.size()) + 4);
}

ClockDependence Evaluation::dependence_of(const Value& value) const {
    return value.dependence() != 0 ? dependences[value.dependence() - 1]
                                   : ClockDependence{{value.number(), value.number()}};
}

Value Evaluation::dependent(double number, const ClockDependence& dependence) {
    constexpr std::size_t most_dependences = 1'000'000;
    if (over_interval && dependence.range.is_single()) return Value::number(dependence.range.low);
    if (dependences.size() == most_dependences)
        throw InputError("this condition takes more than a million steps with the clock; look for a loop without end");
    dependences.push_back(dependence);
    return Value::number(number, static_cast<std::uint32_t>(dependences.size()));
}

Value Evaluation::time_since(Time origin) {
    const Interval age{span.low - origin, span.high - origin};
    return dependent(age.high, {age, 1});
}

// At one moment, the range also covers the rounding of that moment, so that `=` sees the amount pass.
Value Evaluation::along(const detail::Ramp& ramp) {
    const double last = ramp.at(span.high);
    if (ramp.slope == 0) return Value::number(last);
    reads_ramp = true;
    constexpr double last_bits = 16 * std::numeric_limits<double>::epsilon();
    const double first = over_interval
                             ? ramp.at(span.low)
                             : last - (last_bits * ((ramp.slope * span.high) + std::copysign(last, ramp.slope)));
    return dependent(last, {{std::min(first, last), std::max(first, last)}, ramp.slope});
}

Value Evaluation::arithmetic(Op op, const Value& left, const Value& right, double outcome) {
    const ClockDependence a = dependence_of(left);
    const ClockDependence b = dependence_of(right);
    const bool scales = (op == Op::multiply && left.dependence() == 0) ||
                        ((op == Op::multiply || op == Op::divide) && right.dependence() == 0);
    const bool is_linear = a.is_linear && b.is_linear && (op == Op::add || op == Op::subtract || scales);
    const Interval range = calculate(op, a.range, b.range);
    return dependent(over_interval ? range.low : outcome,
                     {range, is_linear ? slope_of(op, left, right, a.slope, b.slope) : 0, is_linear});
}

bool Evaluation::compare(Op op, const Value& left, const Value& right) {
    const ClockDependence a = dependence_of(left);
    const ClockDependence b = dependence_of(right);
    const auto holds = [op](double x, double y) {
        return op == Op::equal ? x == y : (op == Op::less ? x < y : x <= y);
    };
    if (!over_interval) {
        if (a.is_linear && b.is_linear) {
            set_alarm(left, right, a.slope, b.slope);
        } else {
            is_nonlinear = true;
        }
        return holds(left.number(), right.number()) ||
               (op == Op::equal && have_just_met(left.number(), right.number(), a.range, b.range));
    }
    if (a.is_linear && b.is_linear && a.slope != b.slope)
        may_set_alarm =
            may_set_alarm || (a.slope > b.slope ? a.range.low <= b.range.high : a.range.high >= b.range.low);
    // The ages of two elements, say, have ranges that overlap although their order is fixed.
    if (a.is_linear && b.is_linear && a.slope == b.slope && a.slope != 0)
        return a.slope > 0 ? holds(a.range.low, b.range.low) : holds(a.range.high, b.range.high);
    if (op == Op::equal) return a.range.overlaps(b.range) && fork(2) == 1;
    if (holds(a.range.high, b.range.low)) return true;
    return holds(a.range.low, b.range.high) && fork(2) == 1;
}

// The alarm makes `Advance(until Now >= Deadline)` end at the deadline, and not at whichever event comes next.
void Evaluation::set_alarm(const Value& left, const Value& right, double left_slope, double right_slope) {
    const double closing = left_slope - right_slope;
    const double gap = right.number() - left.number();
    const Time now = span.high;
    if (!std::isfinite(gap)) return;
    if (closing == 0 || gap / closing < 0) {
        if (is_one_of_many) limit_steadiness(left, right, forever);
        return;
    }
    const bool left_is_clock = left_slope == 1 && left.number() == now;
    const bool reads_bare_clock = left_is_clock || (right_slope == 1 && right.number() == now);
    Time due = 0;
    if (gap == 0) {
        const double size = std::abs(left.number());
        due = now + ((moment_after(size) - size) / std::abs(closing));
    } else if (std::abs(closing) != 1 && !reads_ramp) {
        constexpr double just_short = 1 - 1e-5;  // Approach the time in a few steps, to find the very first moment.
        due = now + (just_short * gap / closing);
    } else if (reads_bare_clock && std::abs(closing) == 1) {
        due = left_is_clock ? right.number() : left.number();
    } else {
        due = now + (gap / closing);
    }
    alarm = std::min(alarm, std::max(due, moment_after(now)));
    if (!is_one_of_many) return;
    rounds_alarm = rounds_alarm || !reads_bare_clock;
    limit_steadiness(left, right, due);
    if (left.dependence() != 0 && right.dependence() != 0) steady_until = now;  // Such an alarm moves all the time.
}

// Two numbers that are all but equal may pass each other by rounding.
void Evaluation::limit_steadiness(const Value& left, const Value& right, Time due) {
    const double left_slope = dependence_of(left).slope;
    const double closing = std::abs(left_slope - dependence_of(right).slope);
    const double rounding = 1e-8 * std::max({1.0, std::abs(left.number()), std::abs(right.number())});
    if (std::abs(right.number() - left.number()) <= rounding || (closing == 0 && left_slope == 0))
        steady_until = span.high;
    if (due != forever) steady_until = std::min(steady_until, (due * (1 - 1e-12)) - (rounding / closing));
}

void Evaluation::require_exact() {
    if (over_interval) throw Undecided{};
    is_nonlinear = true;
}

double Evaluation::whole_part(const Value& value, Interval possible) {
    if (!over_interval) {
        require_exact();
        return std::floor(value.number());
    }
    const Interval own = dependence_of(value).range;
    const Interval range{std::max(own.low, possible.low), std::min(own.high, possible.high)};
    const double ways = std::floor(range.high) - std::floor(range.low) + 1;
    if (!(ways >= 1 && ways <= most_paths)) throw Undecided{};
    return std::floor(range.low) + static_cast<double>(fork(static_cast<std::size_t>(ways)));
}

std::size_t Evaluation::fork(std::size_t ways) {
    if (forks_passed == forks.size()) {
        if (forks.size() == most_forks) throw Undecided{};
        forks.push_back({0, ways});
    }
    return forks[forks_passed++].taken;
}

}  // namespace hawser::language
