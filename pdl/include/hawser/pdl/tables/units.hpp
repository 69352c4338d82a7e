// Parses quantities with units, as in "330 days", "4800 t/h" and "normal(60, 5) min".
#pragma once

#include <cstdint>
#include <hawser/engine/random/distribution.hpp>
#include <string_view>

namespace hawser::tables {

/// The base units are seconds, tonnes and metres.
enum class Dimension : std::uint8_t { time, mass, flow, length, speed, acceleration };

inline constexpr double seconds_per_hour = 3600;

// Both parsers throw InputError. Only 0 may be written without a unit.

[[nodiscard]] double parse_quantity(std::string_view text, Dimension dimension);

/// The model's clock counts in `time_unit` seconds. The periods of a distribution of times are written in the
/// distribution's unit, and those of any other distribution in days.
[[nodiscard]] Distribution parse_distribution(std::string_view text, Dimension dimension, double time_unit);

/// An example for messages, such as "30 min".
[[nodiscard]] std::string_view example_of(Dimension dimension);

}  // namespace hawser::tables
