// Quantities with units, as in "330 days", "4800 t/h" and "normal(60, 5) min".
#pragma once

#include <cstdint>
#include <hawser/engine/random/distribution.hpp>
#include <string_view>

namespace hawser::tables {

/// Their base units are seconds, tonnes and metres.
enum class Dimension : std::uint8_t { time, mass, flow, length, speed, acceleration };

inline constexpr double seconds_per_hour = 3600;

// These throw InputError. Only 0 may go without a unit.

[[nodiscard]] double parse_quantity(std::string_view text, Dimension dimension);

/// For a model whose clock counts in `time_unit` seconds. In the text, the periods of a distribution of times are in
/// its own unit; those of any other are in days.
[[nodiscard]] Distribution parse_distribution(std::string_view text, Dimension dimension, double time_unit);

/// "30 min"
[[nodiscard]] std::string_view example_of(Dimension dimension);

}  // namespace hawser::tables
