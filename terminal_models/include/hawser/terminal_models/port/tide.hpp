// The tide, and the tidal windows of a channel. Times are in hours, and heights and depths in metres.
#pragma once

#include <hawser/terminal_models/port/visit.hpp>

namespace hawser::port {

/// High and low waters with half a cosine between each two, or levels with a straight line. Beyond its ends, its first
/// and last tide repeat.
class Tide {
public:
    struct Turn {
        Time time;
        double height;
    };
    /// The times at which a passage can begin, both included. `forever` if there are none.
    struct Window {
        Time opens = forever;
        Time closes = forever;
    };

    /// The level stays 0.
    Tide() : Tide(1, 0) {}
    /// The level is range / 2 × cos(2π (t − high_at) / period). All constructors throw ModelError.
    Tide(Time period, double range, Time high_at = 0);
    /// Two or more high and low waters, in order of time.
    explicit Tide(std::vector<Turn> table);
    /// Two or more levels at any times, in order of time.
    [[nodiscard]] static Tide series(std::vector<Turn> levels);

    [[nodiscard]] double level(Time time) const;
    /// From the last turn before `from` to the first after `until`.
    [[nodiscard]] std::vector<Turn> turns(Time from, Time until) const;
    [[nodiscard]] double lowest() const { return lowest_; }
    [[nodiscard]] double highest() const { return highest_; }
    /// The first window that is not over at `from`, for a passage that needs at least `height` for all of `duration`.
    [[nodiscard]] Window window(Time from, double height, Time duration) const;

private:
    /// Beyond an end, the level goes back and forth through the table between two of its turns.
    struct Repeat {
        std::int64_t outer = 0;
        std::int64_t inner = 0;
        std::int64_t skipped = 0;  // Steps from `outer` on that still lie within the table.
    };

    [[nodiscard]] Repeat repeat_at(std::int64_t end, std::int64_t inward) const;
    [[nodiscard]] Turn repeated(const Repeat& repeat, std::int64_t steps) const;
    [[nodiscard]] Time crossing(Turn from, Turn to, double height) const;
    [[nodiscard]] Turn at(std::int64_t index) const { return table_[static_cast<std::size_t>(index)]; }
    [[nodiscard]] Turn turn(std::int64_t index) const;
    [[nodiscard]] std::int64_t turn_before(Time time) const;

    std::vector<Turn> table_;
    double lowest_ = 0;
    double highest_ = 0;
    bool is_series_ = false;
    Repeat before_;
    Repeat after_;
};

/// The data of a channel.
struct Fairway {
    Time transit = 0;        ///< From the anchorage to the berth, and again back.
    double depth = forever;  ///< Where the level is 0.
    double clearance = 0;    ///< Under the keel.
    bool one_way = false;    ///< Ships may follow each other, but not meet.
    double tugs = forever;   ///< A ship takes Visit::tugs of them for each transit.
    Tide tide{};
    double clearance_share = 0;  ///< Adds this share of the draught to the clearance.

    [[nodiscard]] Tide::Window window(Time from, double draught) const;
    /// Whether any tide after `from` lets the hull pass.
    [[nodiscard]] bool floats(const Hull& hull, Time from) const {
        return window(from, hull.deepest()).opens != forever;
    }
};

}  // namespace hawser::port
