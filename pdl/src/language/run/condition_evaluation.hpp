// One computation of a waiting condition: what it has read, and how its numbers depend on the clock.
#pragma once

#include <cmath>
#include <hawser/pdl/detail/flows/ramp.hpp>
#include "language/run/interval.hpp"
#include "language/run/value.hpp"

namespace hawser::language {

[[nodiscard]] inline Time moment_after(Time time) { return std::nextafter(time, forever); }

/// How a number changes while the clock runs.
struct ClockDependence {
    Interval range;
    double slope = 0;  ///< Per unit of time, if it is linear.
    bool is_linear = true;
};

class Evaluation {
public:
    /// Thrown where the interval of time is too wide to say whether the condition may hold.
    struct Undecided {};
    /// A choice that the interval of time leaves open, and the branch that this computation takes.
    struct Fork {
        std::size_t taken;
        std::size_t ways;
    };
    static constexpr std::size_t most_paths = 256;

    /// The clock is at the end of this span, or with `over_interval` anywhere in it.
    Interval span{0, 0};
    bool over_interval = false;
    /// So many processes wait for the condition that it pays to find `steady_until`, and to watch less than a whole
    /// set.
    bool is_one_of_many = false;
    std::vector<Fork> forks;
    std::size_t forks_passed = 0;

    std::vector<const Watchable*> reads;
    std::vector<ClockDependence> dependences;  ///< Value::dependence counts these from 1.
    Time alarm = forever;                      ///< When a comparison of linear numbers will next change.
    Time steady_until = forever;               ///< Before this, none can change, whatever the rounding.
    bool rounds_alarm = false;                 ///< The last bit of the alarm may depend on when it is computed.
    bool is_nonlinear = false;                 ///< The answer depends on the clock in some other way.
    bool may_set_alarm = false;                ///< At some moment of the interval, on any path so far.
    bool reads_ramp = false;                   ///< The condition reads an amount that a flow moves.

    void add_read(const Watchable& watched) {
        if (!reads.empty() && reads.back() == &watched) return;
        if (reads.size() == reads.capacity()) [[unlikely]]
            make_room_for_reads();
        reads.push_back(&watched);
    }

    [[nodiscard]] ClockDependence dependence_of(const Value& value) const;
    /// A number with this dependence. Throws InputError after a million in one computation.
    [[nodiscard]] Value dependent(double number, const ClockDependence& dependence);
    [[nodiscard]] Value time_since(Time origin);
    [[nodiscard]] Value along(const detail::Ramp& ramp);
    /// `outcome` is the result at the end of the span. It is not used `over_interval`.
    [[nodiscard]] Value arithmetic(Op op, const Value& left, const Value& right, double outcome);
    [[nodiscard]] bool compare(Op op, const Value& left, const Value& right);
    /// A number that depends on the clock is used in a way that no interval can follow.
    void require_exact();
    /// Rounds down a number that depends on the clock, and that must lie within `possible`.
    [[nodiscard]] double whole_part(const Value& value, Interval possible);

private:
    void make_room_for_reads();
    void set_alarm(const Value& left, const Value& right, double left_slope, double right_slope);
    void limit_steadiness(const Value& left, const Value& right, Time due);
    [[nodiscard]] std::size_t fork(std::size_t ways);
};

}  // namespace hawser::language
