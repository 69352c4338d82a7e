#include <fmt/format.h>
#include <hawser/engine/process/fiber.hpp>
#include "platform/context.hpp"

namespace hawser {

namespace detail {

namespace {

/// True once any other event has run. A fiber that merely looks and stands by again keeps its place among the
/// waits and does not count as an event, or two of them would wake each other for ever.
class Standby final : public ProcessWait {
public:
    void suspend(Actor& actor, Site site) {
        Kernel& kernel = Control::kernel(actor);
        const Site last = Control::site(actor);
        const bool only_looked =
            actor_ != nullptr && woken_in_ == activity(kernel) && last.file == site.file && last.line == site.line;
        if (only_looked) {
            kernel.discount_event();
            reopen();
        } else {
            enlist(actor, site);
            if (kernel.tracer != nullptr) Control::trace(actor, Action::wait, description(), site);
        }
        seen_ = kernel.events() + 1;  // With the running event.
        changes_seen_ = changes_made;
        poll();
        suspend_actor();
    }

    void woken() {
        if (listed()) woken_in_ = activity(Control::kernel(*actor_));
        close();
    }

private:
    struct Activity {
        std::uint64_t events = UINT64_MAX;
        std::uint64_t scheduled = 0;
        std::uint64_t changes = 0;
        friend bool operator==(const Activity&, const Activity&) = default;
    };
    static Activity activity(const Kernel& kernel) {
        return {kernel.events(), kernel.calendar.generated(), changes_made};
    }

    // Behind an adapter, every look is an event outside. So there it goes by changes, not by those events.
    [[nodiscard]] bool over() override {
        const Kernel& kernel = Control::kernel(*actor_);
        return kernel.events() != seen_ || (kernel.outer != nullptr && changes_made != changes_seen_);
    }
    [[nodiscard]] std::string description() const override { return "a condition"; }
    void subscribe() override { poll(); }
    void unsubscribe() override {}
    void abandon() override {
        close();
        woken_in_ = {};
    }

    std::uint64_t seen_ = 0;
    std::uint64_t changes_seen_ = 0;
    Activity woken_in_;
};

class Fiber;
constinit thread_local Fiber* running_fiber = nullptr;

class Fiber : Pinned {
public:
    Fiber(Actor& owner, FiberBody& body, std::size_t stack_bytes)
        : actor(owner), context_([this, &body] { run(body); }, stack_bytes) {}

    // A body that swallows the unwinding with catch (...) and waits again is thrown at again, but not for ever.
    ~Fiber() {
        constexpr int attempts = 100;
        unwinding_ = true;
        for (int i = 0; i < attempts && !context_.done(); ++i) enter();
    }

    /// False once the body has returned.
    [[gnu::always_inline]] bool enter() {
        Fiber* const outer = std::exchange(running_fiber, this);
        Actor* const outer_actor = std::exchange(actor_in_fiber, unwinding_ ? nullptr : &actor);
        context_.enter();
        running_fiber = outer;
        actor_in_fiber = outer_actor;
        return !context_.done();
    }

    void yield() {
        context_.leave();
        refuse_if_unwinding();
    }

    Actor& actor;
    Standby standby;
    std::optional<Process> errand;  // A coroutine that the fiber awaits.
    std::exception_ptr failure;     // Of the errand, or in the end of the body.

private:
    void run(FiberBody& body) {
        try {
            body.run();
        } catch (...) {
            failure = std::current_exception();
        }
    }

    void refuse_if_unwinding() const {
        if (unwinding_) throw Unwind{};
    }

    platform::Context context_;
    bool unwinding_ = false;
};

}  // namespace

Process run_fiber(std::unique_ptr<FiberBody> body, std::size_t stack_bytes) {
    Fiber fiber{running_actor(), *body, stack_bytes};
    while (fiber.enter()) {
        if (!fiber.errand) {
            co_await std::suspend_always{};  // The fiber has arranged its own wake-up.
            continue;
        }
        const Process errand = *std::exchange(fiber.errand, std::nullopt);
        try {
            co_await errand;
        } catch (...) {
            fiber.failure = std::current_exception();
        }
    }
    if (fiber.failure) std::rethrow_exception(fiber.failure);
}

void refuse_fiber_wait(const char* what, Site site) {
    // A process that is being ended must not be scheduled again.
    if (running_fiber != nullptr && actor_in_fiber == nullptr) running_fiber->yield();
    fail_here(fmt::format("{}() can only be called in a fiber; override `void fiber()`, or in a coroutine write "
                          "co_await advance(...)",
                          what),
              site);
}

void yield_fiber() { running_fiber->yield(); }

void await_in_fiber(Process task, Site site) {
    fiber_actor("await", site);
    Fiber& fiber = *running_fiber;
    fiber.errand = std::move(task);
    fiber.yield();
    if (fiber.failure) std::rethrow_exception(std::exchange(fiber.failure, nullptr));
}

}  // namespace detail

void standby(Site site) {
    Actor& actor = detail::fiber_actor("standby", site);
    detail::Fiber& fiber = *detail::running_fiber;
    fiber.standby.suspend(actor, site);
    fiber.yield();
    fiber.standby.woken();
}

}  // namespace hawser
