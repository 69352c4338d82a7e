// A second stack and the switch to and from it, through Boost.Context.
#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>

#ifdef HAWSER_HAS_FIBERS
#include <cxxabi.h>
#include <boost/context/fiber.hpp>

namespace hawser::platform {

class Context {
public:
    /// `function` must not throw. Throws std::runtime_error if the system has no room for another stack.
    Context(std::function<void()> function, std::size_t stack_bytes);
    Context(const Context&) = delete;
    /// If the function has not returned, its locals are never destroyed.
    ~Context();

    // These are inline, since after a switch the processor foresees no return rightly.

    /// From outside: runs the function until it leaves or returns.
    [[gnu::always_inline]] void enter() {
        if (exceptions_.any() || thread_exceptions().any() || is_sanitized_) [[unlikely]] {
            enter_with_care();
            return;
        }
        other_ = std::move(other_).resume();
        if (thread_exceptions().any()) [[unlikely]]
            swap_exception_state();
    }
    /// From inside: goes back to whoever entered.
    [[gnu::always_inline]] void leave() {
        if (is_sanitized_) [[unlikely]] {
            leave_with_care();
            return;
        }
        other_ = std::move(other_).resume();
    }
    [[nodiscard]] bool done() const { return done_; }

private:
    // The C++ runtime keeps the exceptions in flight per thread (Itanium ABI, 2.2.2), but each stack needs its own.
    struct ExceptionState {
        void* caught = nullptr;
        unsigned uncaught = 0;

        [[nodiscard]] bool any() const { return caught != nullptr || uncaught != 0; }
    };

    // What the sanitizers' interfaces ask us to keep for them.
    struct SanitizerState {
        const void* outer_bottom = nullptr;
        std::size_t outer_size = 0;
        void* own_fiber = nullptr;
        void* outer_fiber = nullptr;
    };

    static ExceptionState& thread_exceptions() {
        static constinit thread_local ExceptionState* known = nullptr;
        if (known == nullptr) [[unlikely]]
            known = reinterpret_cast<ExceptionState*>(abi::__cxa_get_globals());
        return *known;
    }
    void swap_exception_state() { std::swap(exceptions_, thread_exceptions()); }
    void enter_with_care();
    void leave_with_care();

    std::function<void()> function_;
    boost::context::stack_context stack_;
    // The other side of the switch. In a union, since Boost's destructor would unwind the stack by its own means.
    union {
        boost::context::fiber other_;
    };
    ExceptionState exceptions_;
    SanitizerState sanitizers_;
    bool is_sanitized_;
    bool done_ = false;
};

#else

namespace hawser::platform {

struct Context {
    Context(const std::function<void()>& /*function*/, std::size_t /*stack_bytes*/) {
        throw std::runtime_error("this Hawser was built without fibers; write the process as a coroutine");
    }
    static void enter() {}
    static void leave() {}
    static bool done() { return true; }
};

#endif

}  // namespace hawser::platform
