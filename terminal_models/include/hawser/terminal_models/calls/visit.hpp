// One call of a ship, train or barge.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <hawser/engine/base/time.hpp>

namespace hawser::bulk {

/// Whole numbers, so that cargo adds up exactly and in any order.
using Kilograms = std::int64_t;

inline constexpr Kilograms any_load = std::int64_t{1} << 60U;

inline double to_tonnes(Kilograms mass) { return static_cast<double>(mass) / 1000; }
inline Kilograms from_tonnes(double tonnes) { return std::llround(std::fmin(tonnes, 1e12) * 1000); }

enum class Side : std::uint8_t { inbound, outbound };

inline constexpr std::array both_sides{Side::inbound, Side::outbound};

inline Side opposite(Side side) { return side == Side::inbound ? Side::outbound : Side::inbound; }
inline const char* to_string(Side side) { return side == Side::inbound ? "inbound" : "outbound"; }

template <class T>
struct PerSide {
    T inbound;
    T outbound;

    T& operator[](Side side) { return side == Side::inbound ? inbound : outbound; }
    const T& operator[](Side side) const { return side == Side::inbound ? inbound : outbound; }
};

/// All that is random about a visit is drawn when it is planned, so no formulation or policy can disturb it.
struct Visit {
    Side side = Side::inbound;
    std::uint32_t number = 0;  ///< From 1 on each side; in an arrival list, its place in order of arrival.
    std::size_t customer = 0;
    Kilograms load = 0;
    Time arrival = 0;
    Time approach = 0;
    Time preparation = 0;
    Time departure = 0;

    friend bool operator==(const Visit&, const Visit&) = default;
};

}  // namespace hawser::bulk
