// A fiber's stack, and the switch to and from that stack, through Boost.Context.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <hawser/engine/detail/platform/stack_switch.hpp>
#include <stdexcept>

#ifdef HAWSER_HAS_FIBERS
#include <boost/context/detail/fcontext.hpp>
#include <span>

namespace hawser::platform {

class Context {
public:
    /// `function` must not throw. Throws std::runtime_error if the system has no room for another stack.
    Context(std::function<void()> function, std::size_t stack_bytes);
    Context(const Context&) = delete;
    /// If the function has not returned, its locals are never destroyed.
    ~Context();

    /// From outside, runs the function until it calls `switch_stacks` itself or returns.
    detail::StackSwitch switch_stacks();
    [[nodiscard]] bool done() const { return done_; }

private:
    // The C++ runtime keeps the exceptions in flight per thread (Itanium ABI, 2.2.2), but each stack needs its own.
    struct ExceptionState {
        void* caught;
        unsigned uncaught;

        [[nodiscard]] bool any() const { return (reinterpret_cast<std::uintptr_t>(caught) | uncaught) != 0; }
    };

    struct SanitizerState {
        const void* outer_bottom = nullptr;
        std::size_t outer_size = 0;
        void* own_fiber = nullptr;
        void* outer_fiber = nullptr;
        bool inside = false;
    };

    /// The stack that is not running. The first switch finds the context through this struct.
    struct OtherSide {
        detail::StackTop* top;
        Context* context;
    };

    detail::StackSwitch switch_stacks_slow();
    static void begin(boost::context::detail::transfer_t from) noexcept;

    static inline constinit ExceptionState not_yet_known_{nullptr, 1};  // Leads to the slow switch, which finds it.
    static inline constinit thread_local ExceptionState* thread_exceptions_ = &not_yet_known_;

    OtherSide other_{nullptr, this};
    std::function<void()> function_;
    std::span<std::byte> stack_;
    ExceptionState exceptions_{};
    SanitizerState sanitizers_;
    bool needs_slow_switch_;
    bool done_ = false;
};

#else

namespace hawser::platform {

struct Context {
    Context(const std::function<void()>& /*function*/, std::size_t /*stack_bytes*/) {
        throw std::runtime_error("this Hawser was built without fibers; write the process as a coroutine");
    }
    static detail::StackSwitch switch_stacks() { return {}; }
    static bool done() { return true; }
};

#endif

}  // namespace hawser::platform
