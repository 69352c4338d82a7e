#include "platform/context.hpp"
#include <sys/mman.h>
#include <unistd.h>
#include <algorithm>
#include <stdexcept>
#include "platform/sanitizers.hpp"

namespace hawser::platform {

namespace {

using boost::context::stack_context;

#ifdef MAP_STACK
constexpr int stack_flags = MAP_STACK | MAP_NORESERVE;
#else
constexpr int stack_flags = 0;
#endif

std::byte* bottom_of(const stack_context& stack) { return static_cast<std::byte*>(stack.sp) - stack.size; }

// Boost's protected_fixedsize_stack only asserts that it got its guard page; this reports when it does not.
stack_context map_stack(std::size_t bytes) {
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    constexpr std::size_t smallest = std::size_t{16} * 1024;
    const std::size_t size = ((std::max(bytes, smallest) + page - 1) / page * page) + page;
    auto* const bottom = static_cast<std::byte*>(
        mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | stack_flags, -1, 0));
    if (bottom == MAP_FAILED || mprotect(bottom, page, PROT_NONE) != 0) {
        if (bottom != MAP_FAILED) munmap(bottom, size);
        throw std::runtime_error(
            "no room for another fiber stack: each takes two memory mappings, so Linux's default vm.max_map_count "
            "allows about 32,000 at a time; write numerous elements as coroutines, or raise that setting");
    }
    stack_context stack;
    stack.size = size;
    stack.sp = bottom + size;
    return stack;
}

struct KeepStack {
    static void deallocate(stack_context& /*stack*/) noexcept {}
};

}  // namespace

Context::Context(std::function<void()> function, std::size_t stack_bytes)
    : function_(std::move(function)), stack_(map_stack(stack_bytes)),
      is_sanitized_(under_address_sanitizer() || under_thread_sanitizer()) {
    if (under_thread_sanitizer()) sanitizers_.own_fiber = tsan_create_fiber(0);
    const auto main = [this](boost::context::fiber&& outer) -> boost::context::fiber {
        other_ = std::move(outer);
        if (under_address_sanitizer()) {
            sanitizer_finish_switch_fiber(nullptr, &sanitizers_.outer_bottom, &sanitizers_.outer_size);
        }
        function_();
        done_ = true;
        leave();  // For good: the stack holds nothing that needs destroying.
        return {};
    };
    new (&other_) boost::context::fiber(
        std::allocator_arg, boost::context::preallocated(stack_.sp, stack_.size, stack_), KeepStack{}, main);
}

Context::~Context() {
    if (under_thread_sanitizer()) tsan_destroy_fiber(sanitizers_.own_fiber);
    if (under_address_sanitizer()) asan_unpoison_memory_region(bottom_of(stack_), stack_.size);
    munmap(bottom_of(stack_), stack_.size);
}

void Context::enter_with_care() {
    void* fake_stack = nullptr;
    swap_exception_state();
    if (under_address_sanitizer()) sanitizer_start_switch_fiber(&fake_stack, bottom_of(stack_), stack_.size);
    if (under_thread_sanitizer()) {
        sanitizers_.outer_fiber = tsan_get_current_fiber();
        tsan_switch_to_fiber(sanitizers_.own_fiber, 0);
    }
    other_ = std::move(other_).resume();
    if (under_address_sanitizer()) sanitizer_finish_switch_fiber(fake_stack, nullptr, nullptr);
    swap_exception_state();
}

void Context::leave_with_care() {
    void* fake_stack = nullptr;
    if (under_address_sanitizer()) {
        sanitizer_start_switch_fiber(done_ ? nullptr : &fake_stack, sanitizers_.outer_bottom, sanitizers_.outer_size);
    }
    if (under_thread_sanitizer()) tsan_switch_to_fiber(sanitizers_.outer_fiber, 0);
    other_ = std::move(other_).resume();
    if (under_address_sanitizer()) {
        sanitizer_finish_switch_fiber(fake_stack, &sanitizers_.outer_bottom, &sanitizers_.outer_size);
    }
}

}  // namespace hawser::platform
