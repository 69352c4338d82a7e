// Fibers: processes written as ordinary functions, which may wait at any depth of calls.
#pragma once

#include <cstddef>
#include <hawser/engine/process/clause.hpp>
#include <memory>
#include <optional>
#include <utility>

namespace hawser {

inline constexpr std::size_t default_fiber_stack = std::size_t{256} * 1024;

namespace detail {

class FiberBody {
public:
    virtual ~FiberBody() = default;
    virtual void run() = 0;
};

Process run_fiber(std::unique_ptr<FiberBody> body, std::size_t stack_bytes);

/// The element of the running fiber. Null outside a fiber, and while a fiber unwinds.
inline constinit thread_local Actor* actor_in_fiber = nullptr;
[[noreturn]] void refuse_fiber_wait(const char* what, Site site);

inline Actor& fiber_actor(const char* what, Site site) {
    // The kernel differs for a coroutine of another simulation that this fiber runs.
    if (actor_in_fiber == nullptr || &Control::kernel(*actor_in_fiber) != running_kernel) [[unlikely]]
        refuse_fiber_wait(what, site);
    return *actor_in_fiber;
}

StackSwitch leave_fiber();
[[noreturn]] void unwind_fiber();

[[gnu::always_inline]] inline void yield_fiber() {
    leave_fiber().finish();
    if (actor_in_fiber == nullptr) [[unlikely]]
        unwind_fiber();
}

void await_in_fiber(Process task, Site site);

template <class T, class Slot>
Process store_result(Task<T> task, Slot& slot) {
    if constexpr (std::is_reference_v<T>) {
        slot = &co_await task;
    } else {
        slot.emplace(co_await task);
    }
}

}  // namespace detail

/// Runs `function` on a stack of its own, as a process or as a sub-process of a coroutine.
template <class Function>
Process as_fiber(Function&& function, std::size_t stack_bytes = default_fiber_stack) {
    detail::require_safe_function<Function>();
    struct Body final : detail::FiberBody {
        explicit Body(std::decay_t<Function> given) : function(std::move(given)) {}
        void run() override { function(); }
        std::decay_t<Function> function;
    };
    return detail::run_fiber(std::make_unique<Body>(std::forward<Function>(function)), stack_bytes);
}

/// In a fiber, what `co_await` is in a coroutine.
template <detail::Clause C>
[[gnu::always_inline]] inline decltype(auto) await(
    C&& clause, Site site = Site::here()) {  // NOLINT(cppcoreguidelines-missing-std-forward)
    Actor& actor = detail::fiber_actor("await", site);
    if constexpr (requires { clause.await_ready(); }) {
        if (clause.suspend(detail::Control::kernel(actor), site, true)) detail::yield_fiber();
    } else {
        detail::Awaiter<std::remove_reference_t<C>> awaiter{clause};
        if (!awaiter.await_ready(site)) {
            awaiter.suspend(actor, site);
            detail::yield_fiber();
        }
        return awaiter.await_resume();
    }
}

template <class T>
T await(Task<T> task, Site site = Site::here()) {
    if constexpr (std::is_void_v<T>) {
        detail::await_in_fiber(std::move(task), site);
    } else {
        std::conditional_t<std::is_reference_v<T>, std::remove_reference_t<T>*, std::optional<std::decay_t<T>>> slot{};
        detail::await_in_fiber(detail::store_result(std::move(task), slot), site);
        return std::forward<T>(*slot);  // NOLINT(bugprone-unchecked-optional-access): it has returned.
    }
}

/// In a fiber: goes on after `delay`.
[[gnu::always_inline]] inline void hold(Time delay, Priority priority = {}, Site site = Site::here()) {
    Actor& actor = detail::fiber_actor("hold", site);
    detail::Kernel& kernel = detail::Control::kernel(actor);
    const Time until = kernel.time_after(delay, "hold", site);
    if (kernel.sleep_until(detail::Control::core(actor), until, priority, site, true)) detail::yield_fiber();
}

/// In a fiber: goes on after the next event. `while (condition) standby();` waits as `advance_while` does.
void standby(Site site = Site::here());

}  // namespace hawser
