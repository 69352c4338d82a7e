// Numbers that move with the clock, while a waiting condition is computed; and from those, when it will first hold.

#include <algorithm>
#include <cmath>
#include <hawser/engine/text/words.hpp>
#include "language/run/interpreter.hpp"

namespace hawser::language {

namespace {

constexpr std::size_t most_forks = 24;
constexpr std::size_t most_paths = 256;

Time moment_after(Time time) { return std::nextafter(time, forever); }

float drift_of(Op op, const Value& left, const Value& right, double a, double b) {
    double drift = 0;
    if (op == Op::add) drift = a + b;
    if (op == Op::subtract) drift = a - b;
    if (op == Op::multiply) drift = (a * right.number()) + (b * left.number());
    if (op == Op::divide) drift = a / right.number();
    constexpr double steepest = 1e30;
    return std::abs(drift) < steepest && std::abs(drift) > 1 / steepest ? static_cast<float>(drift) : 0;
}

/// Whether two numbers have met since the moment before, although no moment has them equal to the last bit.
bool have_just_met(double left, double right, Range a, Range b) {
    const double rounding = 1e-9 * std::max({1.0, std::abs(left), std::abs(right)});
    const bool has_jumped = a.high - a.low > rounding || b.high - b.low > rounding;
    return std::abs(left - right) <= rounding && (has_jumped ? a.overlaps(b) : a.low < b.high && b.low < a.high);
}

}  // namespace

Course Interpreter::course_of(const Value& value) const {
    return value.course() != 0 ? readings_->courses[value.course() - 1] : Course{{value.number(), value.number()}};
}

Value Interpreter::on_course(double number, const Course& course) const {
    constexpr std::size_t most_courses = 1'000'000;
    if (readings_->sweeps && course.range.is_single()) return Value::number(course.range.low);
    if (readings_->courses.size() == most_courses)
        fail("this condition takes more than a million steps with the clock; look for a loop without end");
    readings_->courses.push_back(course);
    return Value::number(number, static_cast<std::uint32_t>(readings_->courses.size()));
}

Value Interpreter::time_since(Time origin) const {
    const Range span{readings_->span.low - origin, readings_->span.high - origin};
    return on_course(span.high, {span, 1});
}

Value Interpreter::arithmetic_on_clock() const {
    const Op op = current_->op;
    const Value& left = operand(Side::b);
    const Value& right = operand(Side::c);
    const Course a = course_of(left);
    const Course b = course_of(right);
    const bool scales = (op == Op::multiply && left.course() == 0) || (op <= Op::divide && right.course() == 0);
    const bool straight = a.straight && b.straight && (op <= Op::subtract || scales);
    const Range range = calculate(op, a.range, b.range);
    return on_course(readings_->sweeps ? range.low : checked_outcome(left.number(), right.number()),
                     {range, straight ? drift_of(op, left, right, a.drift, b.drift) : 0, straight});
}

Value Interpreter::function_on_clock() const {
    const Function& function = functions()[current_->index];
    std::vector<Range> ranges;
    for (const Value& value : operands()) {
        const double number = listed_number(value);
        const bool is_digits = function.most == 2 && !ranges.empty();
        ranges.push_back(is_digits ? Range{settled(value), number} : course_of(value).range);
    }
    const Range range = calculate(function, ranges);
    return on_course(readings_->sweeps ? range.low : function_outcome(), {range, 0, false});
}

bool Interpreter::compare_on_clock(Op op, const Value& left, const Value& right) const {
    const Course a = course_of(left);
    const Course b = course_of(right);
    const auto holds = [op](double x, double y) {
        return op == Op::equal ? x == y : (op == Op::less ? x < y : x <= y);
    };
    if (!readings_->sweeps) {
        if (a.straight && b.straight) {
            set_alarm(left, right);
        } else {
            readings_->bends = true;
        }
        return holds(left.number(), right.number()) ||
               (op == Op::equal && have_just_met(left.number(), right.number(), a.range, b.range));
    }
    // Such as the ages of two elements, whose ranges overlap although their order is fixed.
    if (a.straight && b.straight && a.drift == b.drift && a.drift != 0)
        return a.drift > 0 ? holds(a.range.low, b.range.low) : holds(a.range.high, b.range.high);
    if (op == Op::equal) return a.range.overlaps(b.range) && fork(2) == 1;
    if (holds(a.range.high, b.range.low)) return true;
    return holds(a.range.low, b.range.high) && fork(2) == 1;
}

// So that `Advance(until Now >= Deadline)` ends at the deadline, and not at whichever event comes next.
void Interpreter::set_alarm(const Value& left, const Value& right) const {
    const double closing = static_cast<double>(course_of(left).drift) - course_of(right).drift;
    const double gap = right.number() - left.number();
    if (closing == 0 || !std::isfinite(gap) || gap / closing < 0) return;
    const Time now = readings_->span.high;
    const auto is_clock = [&](const Value& value) { return course_of(value).drift == 1 && value.number() == now; };
    Time due = 0;
    if (gap == 0) {
        const double size = std::abs(left.number());
        due = now + ((moment_after(size) - size) / std::abs(closing));
    } else if (std::abs(closing) != 1) {
        constexpr double just_short = 1 - 1e-5;  // A drift is rounded, so creep up on the time in a few steps.
        due = now + (just_short * gap / closing);
    } else if (is_clock(left) || is_clock(right)) {
        due = is_clock(left) ? right.number() : left.number();
    } else {
        due = now + (gap / closing);
    }
    readings_->alarm = std::min(readings_->alarm, std::max(due, moment_after(now)));
}

double Interpreter::settled(const Value& value) const {
    if (!is_moving(value)) return value.number();
    if (readings_->sweeps) throw Readings::Undecided{};
    readings_->bends = true;
    return value.number();
}

double Interpreter::whole_part(const Value& value, Range possible) const {
    if (!is_moving(value) || !readings_->sweeps) return std::floor(settled(value));
    const Range own = course_of(value).range;
    const Range range{std::max(own.low, possible.low), std::min(own.high, possible.high)};
    const double ways = std::floor(range.high) - std::floor(range.low) + 1;
    if (!(ways >= 1 && ways <= most_paths)) throw Readings::Undecided{};
    return std::floor(range.low) + static_cast<double>(fork(static_cast<std::size_t>(ways)));
}

std::size_t Interpreter::fork(std::size_t ways) const {
    std::vector<Readings::Fork>& forks = readings_->forks;
    if (readings_->forks_passed == forks.size()) {
        if (forks.size() == most_forks) throw Readings::Undecided{};
        forks.push_back({0, ways});
    }
    return forks[readings_->forks_passed++].taken;
}

// Follows every path that the span leaves open. False is certain, and true is not.
bool Interpreter::may_be_over(Readings& readings, Range span, std::size_t& effort) try {
    readings.sweeps = true;
    readings.forks.clear();
    for (std::size_t path = 0; path < most_paths; ++path) {
        ++effort;
        readings.forks_passed = 0;
        if (compute_condition(readings, span)) return true;
        std::vector<Readings::Fork>& forks = readings.forks;
        while (!forks.empty() && ++forks.back().taken == forks.back().ways) forks.pop_back();
        if (forks.empty()) return false;
    }
    return true;
} catch (const Readings::Undecided&) {
    constexpr std::size_t cost_of_throwing = 10;
    effort += cost_of_throwing;
    return true;
} catch (const ModelError&) {
    constexpr std::size_t cost_of_failing = 50;
    effort += cost_of_failing;
    return true;
}

// An error at that time is raised when the time has come, if it still is one then.
bool Interpreter::is_over_at(Readings& readings, Time time) try {
    readings.sweeps = false;
    return compute_condition(readings, {std::nextafter(time, 0), time});
} catch (const ModelError&) {
    return true;
}

void Interpreter::doubt_hopeless_wait() {
    if (current_->op == Op::line_up || current_->op == Op::passivate || !awaited().on_clock_alone || awaited().limited)
        return;
    Readings readings;
    if (is_over_at(readings, world_.kernel.now) || first_moment(forever) != forever) return;
    world_.doubt(written().b,
                 "a process waits here for a time that will never come; check its limits, and for an hour of each day "
                 "write Now mod 24");
}

// Takes ever longer steps where the condition cannot hold, and halves a step where it may, down to one moment.
Time Interpreter::first_moment(Time horizon) {
    const std::uint64_t most_effort = std::max<std::uint64_t>(world_.kernel.instant_limit, 50'000);
    constexpr std::size_t steps_between_looks = 16;
    constexpr int most_failures = 3;
    int& failures = world_.failed_searches[current_->index];
    if (failures == most_failures) return forever;
    Readings readings;
    std::size_t effort = 0;
    Time from = world_.kernel.now;
    Time length = horizon == forever ? 1 : (horizon - from) / 2;
    for (std::size_t step = 0; from < horizon; ++step) {
        if (step % steps_between_looks == 0 && !may_be_over(readings, {from, horizon}, effort)) break;
        if (effort > most_effort) {
            ++failures;
            world_.doubt(written().b,
                         "no time was found at which this holds, nor that it never does, so this wait may end "
                         "late or never; check that it can hold, or let Now stand in it once");
            break;
        }
        const Time until = std::min(horizon, std::max(from + length, moment_after(from)));
        if (until == forever) break;
        length = until - from;
        const bool may = may_be_over(readings, {from, until}, effort);
        if (may && until != moment_after(from)) {
            length /= 3;
        } else if (may && is_over_at(readings, until)) {
            // (Now + 6) mod 24 is 8 a last bit before 2, by rounding. It shall tie with the events at 2.
            const Time round = text::to_number(fmt::format("{:.13g}", until)).value_or(until);
            return round > until && is_over_at(readings, round) ? round : until;
        } else {
            from = until;
            length *= 2;
        }
    }
    return forever;
}

}  // namespace hawser::language
