// Tracks the extremes of a queue's length, and whether it keeps growing. A steady queue costs one comparison.
#pragma once

#include <cstddef>
#include <hawser/engine/base/time.hpp>
#include <string>

namespace hawser::detail {

class WarningCollector;

class QueueTrend {
public:
    QueueTrend(std::size_t length, Time now)
        : most_(length), least_(length), deep_(length), start_(length), since_(now), peak_at_(now) {}

    void rise_to(std::size_t length, Time now) {
        if (length > most_) [[unlikely]]
            note_peak(length, now);
    }
    void fall_to(std::size_t length) {
        if (length < deep_) [[unlikely]]
            note_deep_fall(length);
    }

    [[nodiscard]] std::size_t most() const { return most_; }
    [[nodiscard]] std::size_t least() const { return least_; }

    /// Warns if the queue grew through most of the run, still grows, and grew by more than chance explains.
    void add_warnings(WarningCollector& collector, const std::string& queue, std::size_t length,
                      std::uint64_t departures, Time now) const;

private:
    void note_peak(std::size_t length, Time now);
    void note_deep_fall(std::size_t length);

    std::size_t most_;
    std::size_t least_;
    std::size_t deep_;   // Below this length most of the growth is lost. Never below `least_`.
    std::size_t start_;  // The length when the clock first moved.
    Time since_;
    Time peak_at_;
    std::size_t milestone_ = 0;    // The peak, less `start_`, when it last gained a twentieth.
    Time milestone_at_ = 0;        // The time of `milestone_`.
    Time rising_since_ = forever;  // The first peak after the last deep fall.
    double peak_area_ = 0;         // Under the peak so far, less `start_`, up to `peak_at_`.
};

}  // namespace hawser::detail
