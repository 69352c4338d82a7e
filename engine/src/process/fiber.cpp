#include <fmt/format.h>
#include <hawser/engine/process/fiber.hpp>
#include "platform/fiber_context.hpp"
#include "process/actor_extras.hpp"

namespace hawser {

namespace detail {

namespace {

/// Over once any other event has run. A fiber that only checks and stands by again keeps its ticket and counts as no
/// event; else two such fibers would wake each other for ever.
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
            open_for(actor, site);
            if (kernel.tracer != nullptr) Control::trace(actor, Action::wait, {.text = description()}, site);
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

    // Behind an adapter every check is an outer event, so changes count there instead of outer events.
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

constinit thread_local Fiber* running_fiber = nullptr;

}  // namespace

/// The kernel switches to a fiber directly. `run_fiber` is resumed only to await a coroutine, and at the end.
class Fiber : Pinned {
public:
    Fiber(Actor& owner, FiberBody& body, std::size_t stack_bytes)
        : actor_(owner), context_([this, &body] { run(body); }, stack_bytes) {}

    // A body that swallows the unwinding with catch (...) and waits again is thrown at again, but not for ever.
    ~Fiber() {
        constexpr int attempts = 100;
        hand_back();
        for (int i = 0; i < attempts && !done(); ++i) entering(nullptr).switch_stacks().finish();
    }

    static Fiber& of(const Actor& actor) { return *actor.extras_->fiber; }

    void take_over() {
        actor_.extra_state().fiber = this;
        actor_.in_fiber_ = true;
    }
    void hand_back() { actor_.in_fiber_ = false; }
    [[nodiscard]] bool done() const { return context_.done(); }

    /// `entering` and `leaving` prepare a stack switch. A fiber that is entered with a null actor unwinds.
    platform::Context& entering(Actor* actor) {
        outer_ = std::exchange(running_fiber, this);
        outer_actor_ = std::exchange(actor_in_fiber, actor);
        return context_;
    }
    platform::Context& leaving() {
        running_fiber = outer_;
        actor_in_fiber = outer_actor_;
        return context_;
    }

    Standby standby;
    std::optional<Process> awaited;  // A coroutine that the fiber awaits.
    std::exception_ptr failure;      // Thrown by `awaited`, or at the end by the body.

private:
    void run(FiberBody& body) {
        try {
            body.run();
        } catch (...) {
            failure = std::current_exception();
        }
        hand_back();
        leaving();
    }

    Actor& actor_;
    Fiber* outer_ = nullptr;
    Actor* outer_actor_ = nullptr;
    platform::Context context_;
};

Process run_fiber(std::unique_ptr<FiberBody> body, std::size_t stack_bytes) {
    Fiber fiber{running_actor(), *body, stack_bytes};
    while (true) {
        fiber.take_over();
        co_await std::suspend_always{};
        if (fiber.done()) break;
        const Process awaited = *std::exchange(fiber.awaited, std::nullopt);
        try {
            co_await awaited;
        } catch (...) {
            fiber.failure = std::current_exception();
        }
    }
    if (fiber.failure) std::rethrow_exception(fiber.failure);
}

[[gnu::noinline]] StackSwitch enter_fiber(ProcessCore& process) {
    Actor& actor = Control::actor(process);
    return Fiber::of(actor).entering(&actor).switch_stacks();
}

[[gnu::noinline]] StackSwitch leave_fiber() { return running_fiber->leaving().switch_stacks(); }

void unwind_fiber() { throw Unwind{}; }

void refuse_fiber_wait(const char* what, Site site) {
    // A process that is being ended must not be scheduled again.
    if (running_fiber != nullptr && actor_in_fiber == nullptr) yield_fiber();
    fail_here(fmt::format("{}() can only be called in a fiber; override `void fiber()`, or in a coroutine write "
                          "co_await advance(...)",
                          what),
              site);
}

void await_in_fiber(Process task, Site site) {
    fiber_actor("await", site);
    Fiber& fiber = *running_fiber;
    fiber.awaited = std::move(task);
    fiber.hand_back();
    yield_fiber();
    if (fiber.failure) std::rethrow_exception(std::exchange(fiber.failure, nullptr));
}

}  // namespace detail

void standby(Site site) {
    Actor& actor = detail::fiber_actor("standby", site);
    detail::Fiber& fiber = *detail::running_fiber;
    fiber.standby.suspend(actor, site);
    detail::yield_fiber();
    fiber.standby.woken();
}

}  // namespace hawser
