// What happened on the lines: every vehicle's exact trajectory, and every signal's aspects. Times are in seconds.
#pragma once

#include <deque>
#include <hawser/engine/figures/figures.hpp>
#include <hawser/terminal_models/rail/motion.hpp>
#include <hawser/terminal_models/rail/network.hpp>
#include <utility>

namespace hawser::rail {

enum class Aspect : std::uint8_t { red, yellow, green };

struct Trip {
    double due = 0;
    std::vector<Motion> pieces{};  ///< Each piece lasts until the next. The first begins on entering the line.
    double arrived = forever;      ///< The time at which the head reaches the end of the line.
    double left = forever;         ///< The time at which the tail does.

    [[nodiscard]] Motion at(double time) const;
    /// The time at which the head first reaches a position, or `forever`.
    [[nodiscard]] double reaches(double position) const;
};

struct SignalLog {
    std::string name;
    double position = 0;
    std::vector<std::pair<double, Aspect>> aspects{};
};

/// A trip that follows a trip of another line, on shared track.
struct Following {
    std::size_t trip;
    std::size_t leader_line;
    std::size_t leader_trip;
    double offset;  ///< From the leader's positions to the follower's.
    double from;
    double until_position;  ///< In the leader's positions.
};

struct LineLog {
    std::string name;
    double length = 0;
    std::deque<Trip> trips{};
    std::deque<SignalLog> signals{};
    std::size_t waiting = 0;               ///< Vehicles that wait at the source for room to enter.
    std::optional<VehicleType> vehicle{};  ///< If empty, the journal's type.
    std::vector<double> section_ends{};
    std::vector<Following> followings{};
};

struct Journal {
    VehicleType vehicle;
    std::deque<LineLog> lines;

    /// The figures for the time from `from` to `until`. Each name begins with `prefix`.
    [[nodiscard]] Figures figures(double from, double until, const std::string& prefix = {}) const;
};

/// The least distance between two heads from one time to another, between events too.
[[nodiscard]] double least_distance(const Trip& leader, const Trip& follower, double from, double until);

}  // namespace hawser::rail
