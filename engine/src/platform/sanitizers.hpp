// The sanitizers' entry points as weak symbols, null without the sanitizer, so one library serves all programs.
#pragma once

#include <cstddef>

#if defined(__ELF__) && !defined(HAWSER_STANDARD_ONLY)
#define HAWSER_HOOK(result, name, ...)                     \
    extern "C" [[gnu::weak]] result __##name(__VA_ARGS__); \
    inline constexpr auto name = &__##name
#else
#define HAWSER_HOOK(result, name, ...) inline result (*name)(__VA_ARGS__) = nullptr
#endif

namespace hawser::platform {

HAWSER_HOOK(void, asan_poison_memory_region, const volatile void* start, std::size_t size);
HAWSER_HOOK(void, asan_unpoison_memory_region, const volatile void* start, std::size_t size);
HAWSER_HOOK(void, sanitizer_start_switch_fiber, void** fake_stack, const void* bottom, std::size_t size);
HAWSER_HOOK(void, sanitizer_finish_switch_fiber, void* fake_stack, const void** old_bottom, std::size_t* old_size);
HAWSER_HOOK(void*, tsan_get_current_fiber, void);
HAWSER_HOOK(void*, tsan_create_fiber, unsigned flags);
HAWSER_HOOK(void, tsan_destroy_fiber, void* fiber);
HAWSER_HOOK(void, tsan_switch_to_fiber, void* fiber, unsigned flags);

inline bool under_address_sanitizer() { return asan_unpoison_memory_region != nullptr; }
inline bool under_thread_sanitizer() { return tsan_switch_to_fiber != nullptr; }

}  // namespace hawser::platform
