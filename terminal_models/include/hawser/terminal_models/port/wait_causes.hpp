// The causes of waiting, and waiting time by cause.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <hawser/engine/base/time.hpp>
#include <numeric>
#include <optional>

namespace hawser::port {

/// A moment of waiting goes to the first cause that applies. `stock` includes room in the storage, and `turn` is the
/// berthing rule.
enum class Lack : std::uint8_t { stock, berth, machine, turn, tide, channel, tugs };

inline constexpr std::array all_lacks{Lack::stock, Lack::berth,   Lack::machine, Lack::turn,
                                      Lack::tide,  Lack::channel, Lack::tugs};

[[nodiscard]] inline const char* to_string(Lack lack) {
    constexpr std::array names{"stock", "berth", "machine", "turn", "tide", "channel", "tugs"};
    return names.at(static_cast<std::size_t>(lack));
}

/// Hours of waiting, by cause.
class Waits {
public:
    Time& operator[](Lack lack) { return hours_.at(static_cast<std::size_t>(lack)); }
    Time operator[](Lack lack) const { return hours_.at(static_cast<std::size_t>(lack)); }
    Waits& operator+=(const Waits& more) {
        for (const Lack lack : all_lacks) (*this)[lack] += more[lack];
        return *this;
    }

    /// Makes the hours add up to `total`. Rounding goes to the largest cause, and unexplained time to `turn`.
    void complete(Time total) {
        constexpr Time rounding = 1e-6;
        const Time rest = total - std::accumulate(hours_.begin(), hours_.end(), 0.0);
        if (rest != 0) (rest > rounding ? (*this)[Lack::turn] : *std::ranges::max_element(hours_)) += rest;
    }

    friend bool operator==(const Waits&, const Waits&) = default;

private:
    std::array<Time, all_lacks.size()> hours_{};
};

/// Times one wait, whose cause may change.
class WaitTimer {
public:
    /// Adds the time spent on the previous cause to `waits`. Without a cause, the timer stops.
    void set_cause(std::optional<Lack> cause, Time now, Waits& waits) {
        if (cause == cause_) return;
        if (cause_) waits[*cause_] += now - since_;
        cause_ = cause;
        since_ = now;
    }

private:
    std::optional<Lack> cause_;
    Time since_ = 0;
};

}  // namespace hawser::port
