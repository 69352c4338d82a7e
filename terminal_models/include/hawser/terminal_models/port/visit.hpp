// The data of one call of a ship, train or barge.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <hawser/engine/base/time.hpp>
#include <hawser/engine/text/format.hpp>
#include <vector>

namespace hawser::port {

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

/// A vehicle's size in metres. A size of 0 meets every limit.
struct Hull {
    double length = 0;
    double draught = 0;  ///< Laden.
    double ballast_draught = 0;

    [[nodiscard]] double deepest() const {
        return draught > ballast_draught || std::isnan(ballast_draught) ? draught : ballast_draught;  // fmax is a call.
    }

    friend bool operator==(const Hull&, const Hull&) = default;
};

/// The part of a continuous berth that a machine serves, in metres: a ship's middle must lie there.
struct Reach {
    double low = 0;
    double high = forever;

    /// Whether a ship of this length could lie within the reach, on an empty quay.
    [[nodiscard]] bool has_room(double hull_length, double quay_length) const {
        return hull_length <= quay_length && low <= quay_length - (hull_length / 2) && high >= hull_length / 2;
    }
};

/// A part of a load that is handled at its own pace, such as the clean-up of the holds.
struct Stage {
    double share;
    double efficiency = 1;  ///< A factor on the rate.
};

/// One customer's part of a load.
struct Parcel {
    std::size_t customer = 0;
    Kilograms load = 0;

    friend bool operator==(const Parcel&, const Parcel&) = default;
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
    Hull hull{};
    std::uint32_t ship_class = 0;  ///< From 1; 0 is none.
    /// Empty unless the cargo has several customers. `customer` is then the first, and `load` their sum.
    std::vector<Parcel> parcels{};
    std::uint32_t tugs = 1;  ///< For each transit of a channel.
    double efficiency = 1;   ///< A factor on the rate at which the vehicle is loaded or unloaded.

    friend bool operator==(const Visit&, const Visit&) = default;
};

[[nodiscard]] inline std::string to_string(const Visit& visit) {
    return to_string(visit.side) + (" " + std::to_string(visit.number)) + " (" + format_number(to_tonnes(visit.load)) +
           " t)";
}

/// Calls `act` with each parcel as a visit of its own, or with the visit itself if there is one customer.
template <class Act>
void for_each_parcel(const Visit& visit, Act act) {
    if (visit.parcels.empty()) act(visit);
    for (const Parcel& parcel : visit.parcels) {
        Visit part = visit;
        part.customer = parcel.customer;
        part.load = parcel.load;
        part.parcels.clear();
        act(part);
    }
}

}  // namespace hawser::port
