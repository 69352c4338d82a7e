// Why a vehicle waits.
#pragma once

#include <array>
#include <cstdint>
#include <hawser/engine/base/time.hpp>

namespace hawser::bulk {

/// A moment of waiting goes to the first of these that is lacking. `stock` is also room in the yard, and `turn` is the
/// berthing rule.
enum class Lack : std::uint8_t { stock, berth, machine, turn, tide, channel, tugs };

inline constexpr std::array all_lacks{Lack::stock, Lack::berth,   Lack::machine, Lack::turn,
                                      Lack::tide,  Lack::channel, Lack::tugs};

[[nodiscard]] const char* to_string(Lack lack);

/// Hours of waiting, by cause.
class Waits {
public:
    Time& operator[](Lack lack) { return hours_.at(static_cast<std::size_t>(lack)); }
    Time operator[](Lack lack) const { return hours_.at(static_cast<std::size_t>(lack)); }
    Waits& operator+=(const Waits& more);

    /// Makes them add up to `total`. Rounding goes to the largest, and time that nobody has explained to `turn`.
    void complete(Time total);

    friend bool operator==(const Waits&, const Waits&) = default;

private:
    std::array<Time, all_lacks.size()> hours_{};
};

}  // namespace hawser::bulk
