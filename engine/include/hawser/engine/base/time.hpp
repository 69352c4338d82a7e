// Simulated time, and the priority that orders the events of one instant.
#pragma once

#include <cstdint>
#include <limits>

namespace hawser {

/// The model chooses the unit. The clock starts at 0.
using Time = double;

inline constexpr Time forever = std::numeric_limits<Time>::infinity();

/// Lower values go first. A wait queue takes any value; events take -32,768 to 32,767.
struct Priority {
    int value = 0;

    friend bool operator==(Priority, Priority) = default;
};

/// After everything else that is due at an instant: the moment for decisions that must not depend on ties.
inline constexpr Priority once_settled{std::numeric_limits<std::int16_t>::max()};

}  // namespace hawser
