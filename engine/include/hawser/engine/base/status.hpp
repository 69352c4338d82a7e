// What the process of an element is doing.
#pragma once

#include <cstdint>

namespace hawser {

enum class Status : std::uint8_t {
    created,
    scheduled,  ///< Waits for a set time.
    waiting,    ///< Waits for a condition, an element, a claim or the like.
    passive,    ///< Waits for `resume`.
    current,
    interrupted,  ///< The wait is frozen until `proceed`.
    finished,
};

}  // namespace hawser
