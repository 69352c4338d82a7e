// The extremes of a queue's length, and whether it keeps growing. It works only at a new extreme or a deep fall, so it
// costs a steady queue nothing.
#pragma once

#include <cstddef>
#include <hawser/engine/base/time.hpp>
#include <string>

namespace hawser::detail {

class Review;

class Trend {
public:
    Trend(std::size_t length, Time now)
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

    struct Present {
        std::size_t length;
        std::uint64_t departures;
        Time time;
    };
    /// Warns if it has grown through most of the run, is still growing, and has grown by more than chance explains.
    void review(Review& review, const std::string& queue, Present present) const;

private:
    void note_peak(std::size_t length, Time now);
    void note_deep_fall(std::size_t length);

    std::size_t most_;
    std::size_t least_;
    std::size_t deep_;   // Below this it has lost most of its growth. Never below `least_`.
    std::size_t start_;  // With what came before the clock moved.
    Time since_;
    Time peak_at_;
    std::size_t milestone_ = 0;    // The peak, less `start_`, when it had last gained a twentieth ...
    Time milestone_at_ = 0;        // ... and the time of that.
    Time rising_since_ = forever;  // The first peak after the last deep fall.
    double peak_area_ = 0;         // Under the peak so far, less `start_`, up to `peak_at_`.
};

}  // namespace hawser::detail
