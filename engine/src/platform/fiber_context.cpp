#include "platform/fiber_context.hpp"
#include <cxxabi.h>
#include <sys/mman.h>
#include <unistd.h>
#include <algorithm>
#include <boost/version.hpp>
#include <utility>
#include "platform/sanitizers.hpp"

#ifdef _LIBCPPABI_VERSION  // libc++abi has this function, but its header does not declare it.
namespace __cxxabiv1 {
struct __cxa_eh_globals;
extern "C" __cxa_eh_globals* __cxa_get_globals();
}  // namespace __cxxabiv1
#endif

namespace hawser::platform {

namespace {

#ifdef MAP_STACK
constexpr int stack_flags = MAP_STACK | MAP_NORESERVE;
#else
constexpr int stack_flags = 0;
#endif

// Boost's protected_fixedsize_stack only asserts that it got its guard page; this reports when it does not.
std::span<std::byte> map_stack(std::size_t bytes) {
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
    return {bottom, size};
}

// GCC makes a tail call only if the result needs no conversion. Up to Boost 1.86 the function is assembly, so it can be
// called as if it gave a StackSwitch. Later it is C++, for which that is undefined.
[[gnu::always_inline]] inline detail::StackSwitch boost_jump(detail::StackTop* to, detail::StackTop** keep_in) {
#if BOOST_VERSION < 108700 && !defined(__clang__)
    static_assert(sizeof(detail::StackSwitch) == sizeof(boost::context::detail::transfer_t));
    const auto untyped = reinterpret_cast<void (*)()>(&boost::context::detail::jump_fcontext);
    return reinterpret_cast<detail::StackSwitch (*)(detail::StackTop*, detail::StackTop**)>(untyped)(to, keep_in);
#else
    const boost::context::detail::transfer_t from =
        boost::context::detail::jump_fcontext(to, static_cast<void*>(keep_in));
    return {static_cast<detail::StackTop*>(from.fctx), static_cast<detail::StackTop**>(from.data)};
#endif
}

}  // namespace

Context::Context(std::function<void()> function, std::size_t stack_bytes)
    : function_(std::move(function)), stack_(map_stack(stack_bytes)),
      needs_slow_switch_(under_address_sanitizer() || under_thread_sanitizer()) {
    if (under_thread_sanitizer()) sanitizers_.own_fiber = tsan_create_fiber(0);
    other_.top = static_cast<detail::StackTop*>(
        boost::context::detail::make_fcontext(stack_.data() + stack_.size(), stack_.size(), begin));
}

Context::~Context() {
    if (under_thread_sanitizer()) tsan_destroy_fiber(sanitizers_.own_fiber);
    if (under_address_sanitizer()) asan_unpoison_memory_region(stack_.data(), stack_.size());
    munmap(stack_.data(), stack_.size());
}

void Context::begin(boost::context::detail::transfer_t from) noexcept {
    Context& self = *static_cast<OtherSide*>(from.data)->context;
    self.other_.top = static_cast<detail::StackTop*>(from.fctx);
    if (under_address_sanitizer())
        sanitizer_finish_switch_fiber(nullptr, &self.sanitizers_.outer_bottom, &self.sanitizers_.outer_size);
    self.function_();
    self.done_ = true;
    self.switch_stacks().finish();  // Never returns. The stack holds nothing that needs destroying.
}

[[gnu::noinline]] detail::StackSwitch Context::switch_stacks() {
    if (needs_slow_switch_ || thread_exceptions_->any()) [[unlikely]]
        return switch_stacks_slow();
    return boost_jump(other_.top, &other_.top);
}

[[gnu::noinline]] detail::StackSwitch Context::switch_stacks_slow() {
    thread_exceptions_ = reinterpret_cast<ExceptionState*>(abi::__cxa_get_globals());
    std::swap(exceptions_, *thread_exceptions_);
    needs_slow_switch_ = exceptions_.any() || under_address_sanitizer() || under_thread_sanitizer();
    SanitizerState& known = sanitizers_;
    const bool leaves = std::exchange(known.inside, !known.inside);
    void* fake_stack = nullptr;
    if (under_address_sanitizer()) {
        sanitizer_start_switch_fiber(done_ ? nullptr : &fake_stack, leaves ? known.outer_bottom : stack_.data(),
                                     leaves ? known.outer_size : stack_.size());
    }
    if (under_thread_sanitizer()) {
        if (!leaves) known.outer_fiber = tsan_get_current_fiber();
        tsan_switch_to_fiber(leaves ? known.outer_fiber : known.own_fiber, 0);
    }
    const detail::StackSwitch result = boost_jump(other_.top, &other_.top);
    if (under_address_sanitizer()) {
        sanitizer_finish_switch_fiber(fake_stack, leaves ? &known.outer_bottom : nullptr,
                                      leaves ? &known.outer_size : nullptr);
    }
    return result;
}

}  // namespace hawser::platform
