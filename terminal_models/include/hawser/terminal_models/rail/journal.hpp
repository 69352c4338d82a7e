// What happened on the lines: every vehicle's exact trajectory, and every signal's aspects. Times are in seconds.
#pragma once

#include <cstdint>
#include <deque>
#include <hawser/engine/figures/figures.hpp>
#include <hawser/terminal_models/rail/motion.hpp>
#include <hawser/terminal_models/rail/network.hpp>
#include <string>
#include <utility>
#include <vector>

namespace hawser::rail {

enum class Aspect : std::uint8_t { red, yellow, green };

struct Trip {
    double due = 0;
    std::vector<Motion> pieces{};  ///< Each lasts until the next. The first begins when it enters the line.
    double arrived = forever;      ///< Its head is at the end of the line.
    double left = forever;         ///< And its tail.

    [[nodiscard]] Motion at(double time) const;
    /// When its head is first at a position, or `forever`.
    [[nodiscard]] double reaches(double position) const;
};

struct SignalLog {
    std::string name;
    double position = 0;
    std::vector<std::pair<double, Aspect>> aspects{};
};

/// A trip behind one of another line, on track that they share.
struct Following {
    std::size_t trip;
    std::size_t leader_line;
    std::size_t leader_trip;
    double offset;  ///< From the leader's positions to the follower's.
    double from;
    double until_position;  ///< The leader's.
};

struct LineLog {
    std::string name;
    double length = 0;
    std::deque<Trip> trips{};
    std::deque<SignalLog> signals{};
    std::size_t waiting = 0;               ///< At the source, for room to enter.
    std::optional<VehicleType> vehicle{};  ///< Else the journal's.
    std::vector<double> section_ends{};
    std::vector<Following> followings{};
};

struct Journal {
    VehicleType vehicle;
    std::deque<LineLog> lines;

    /// For the time from `from` to `until`. Each name begins with `prefix`.
    [[nodiscard]] Figures figures(double from, double until, const std::string& prefix = {}) const;
};

/// The least distance between two heads from one time to another, between events too.
[[nodiscard]] double least_distance(const Trip& leader, const Trip& follower, double from, double until);

}  // namespace hawser::rail
