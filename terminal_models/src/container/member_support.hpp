// What several members of the container terminal need.
#pragma once

#include <algorithm>
#include <cmath>
#include <hawser/terminal_models/container/messages.hpp>
#include <hawser/terminal_models/container/terminal.hpp>

namespace hawser::container {

inline constexpr Time hour = 3600;
inline constexpr Time day = 24 * hour;
inline constexpr Time longest_dwell = 3650 * day;

[[nodiscard]] inline Time dwell_from(const Distribution& dwells, Stream& stream, Time now) {
    return std::clamp(dwells.sample(stream, now), 0.0, 10 * longest_dwell);
}

/// Logs a step of a single crane, AGV or container.
inline void log_detail(Member& member, const Terminal& terminal, const Step& step) {
    if (member.keeps_log() && member.now() >= terminal.logging.from && member.now() <= terminal.logging.until)
        [[unlikely]]
        member.log(step);
}

}  // namespace hawser::container
