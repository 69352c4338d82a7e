// Compiler extensions for the fast paths, each with a slower fallback in standard C++.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace hawser::detail {

inline constexpr std::size_t cache_line = 64;

#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ < 13
inline constexpr bool is_gcc_12 = true;
#else
inline constexpr bool is_gcc_12 = false;
#endif

#if defined(__GNUC__) && defined(__SIZEOF_INT128__) && !defined(HAWSER_STANDARD_ONLY)

/// Always inlined, since GCC takes a call of this function to have no effect, and may drop it.
[[gnu::always_inline]] inline void prefetch(const void* address) { __builtin_prefetch(address); }
/// The compiler must make all earlier stores, each by itself, even if it takes them to be unread.
inline void keep_stores() { asm volatile("" ::: "memory"); }
inline void keep_stores_to(const void* address) { asm volatile("" : : "r"(address) : "memory"); }
/// Lets the compiler rely on something that it cannot prove. UndefinedBehaviorSanitizer checks it.
[[gnu::always_inline]] inline void assume(bool holds) {
    if (!holds) __builtin_unreachable();
}
/// Stops the compiler from merging the loads of `a` and `b`.
inline void keep_apart(std::uint64_t& a, std::uint64_t& b) { asm("" : "+r"(a), "+r"(b)); }
inline bool pair_less(std::uint64_t high, std::uint64_t low, std::uint64_t other_high, std::uint64_t other_low) {
    __extension__ using Wide = unsigned __int128;
    return ((Wide{high} << 64U) | low) < ((Wide{other_high} << 64U) | other_low);
}

#else

inline void prefetch(const void* /*address*/) {}
inline void keep_stores() { std::atomic_signal_fence(std::memory_order_seq_cst); }
inline void keep_stores_to(const void* /*address*/) { keep_stores(); }
inline void assume(bool /*holds*/) {}
inline void keep_apart(std::uint64_t& /*a*/, std::uint64_t& /*b*/) {}
inline bool pair_less(std::uint64_t high, std::uint64_t low, std::uint64_t other_high, std::uint64_t other_low) {
    return high < other_high || (high == other_high && low < other_low);
}

#endif

}  // namespace hawser::detail
