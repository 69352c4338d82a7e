// What this build can test, and the sizes of the long random tests.
#pragma once

namespace support {

inline constexpr bool has_fibers = HAWSER_HAS_FIBERS;

/// How many cases to try. A Debug build, which under the sanitizers is far slower, tries fewer.
constexpr unsigned cases([[maybe_unused]] unsigned in_release, [[maybe_unused]] unsigned in_debug) {
#ifdef NDEBUG
    return in_release;
#else
    return in_debug;
#endif
}

}  // namespace support
