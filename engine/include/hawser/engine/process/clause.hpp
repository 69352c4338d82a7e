// The clause protocol: what a process can wait for, and how `co_await` does it. A clause takes its element, claim or
// amount only as the process goes on, so nothing is granted after a time-out, and clauses combine freely.
#pragma once

#include <concepts>
#include <coroutine>
#include <cstdint>
#include <hawser/engine/process/actor.hpp>
#include <hawser/engine/process/watchable.hpp>
#include <string>
#include <type_traits>

namespace hawser {

/// Thrown in a process when `resume` or a lost claim ends a wait that has no result yet, such as a `take`.
class WaitEnded : public ModelError {
public:
    using ModelError::ModelError;
};

namespace detail {

/// Traces leave out a condition's watched list, so that adding a list does not change them.
enum class Wording : std::uint8_t { for_trace, in_full };

struct ClauseTag {};

/// What every clause offers:
///  - `over()`: can the process go on? No side effects.
///  - `begin(wait)`, `end()`: start and stop telling the wait of changes. Also used around an interrupt.
///  - `complete()`: takes and returns the result. Only while `over()`.
///  - `describe(wording)`: what it waits for.
template <class T>
concept Clause = std::derived_from<std::remove_cvref_t<T>, ClauseTag>;

template <class C>
using ResultOf = decltype(std::declval<C&>().complete());

/// The defaults of a clause. As a base it also lets argument-dependent lookup find `operator co_await`.
struct ClauseBase : ClauseTag {
    /// `resume` or `cancel` has ended the wait.
    void abandoned() {}
    /// Whether `complete` also works when the clause is not over.
    static constexpr bool always_completes = false;
    /// Whether `complete` does anything that a trace would tell.
    static constexpr bool acts = true;
    /// Whether a process must learn that it was not completed, although it has no result.
    static constexpr bool must_complete = false;
    /// Whether only a claim that the deadlock search has marked as stuck can end the clause.
    [[nodiscard]] static bool is_deadlocked() { return false; }
    static void list_resources(std::vector<std::string>& /*names*/) {}
};

class ProcessWait : public Wait {
public:
    [[nodiscard]] Actor& actor() const { return *actor_; }
    [[nodiscard]] std::string event_name() const final { return actor_->event_name(); }
    [[nodiscard]] Site event_site() const final { return actor_->event_site(); }

    void freeze() {
        unsubscribe();
        close();
    }
    void thaw() {
        reopen();
        subscribe();
        mark_for_check();
    }
    virtual void abandon() = 0;
    [[nodiscard]] virtual bool is_deadlocked() const { return false; }

protected:
    ~ProcessWait() = default;

    virtual void subscribe() = 0;
    virtual void unsubscribe() = 0;

    void open_for(Actor& actor, Site site) {
        actor_ = &actor;
        Control::set_site(actor, site);
        open(actor.kernel_->conditions);
    }
    void suspend_actor() {
        actor_->wait_ = this;
        actor_->status_ = Status::waiting;
    }
    void on_due() final {
        actor_->wait_ = nullptr;
        actor_->kernel_->run_process(*actor_);
    }

    [[noreturn]] void fail_without_result() const;

    Actor* actor_ = nullptr;
};

/// Counts the waits that did not yield, to catch a loop that never does.
inline constinit thread_local std::uint16_t waits_passed = 0;
void check_spinning(Site site);

inline Actor& running_actor() { return Control::actor(*running_kernel->current); }

template <class C>
class ClauseWait final : public ProcessWait {
public:
    ClauseWait(C& clause, Actor& actor, Site site) : clause_(clause) { open_for(actor, site); }
    ~ClauseWait() { release(); }

    void suspend(Site site) {
        clause_.begin(*this);
        suspend_actor();
        if (Control::kernel(*actor_).tracer != nullptr) [[unlikely]]
            trace(site);
    }

    /// The clause keeps its place in the wait queue until it has taken its result.
    ResultOf<C> complete() {
        if (!subscribed_ && !C::always_completes && !clause_.over()) [[unlikely]] {
            if constexpr (std::is_void_v<ResultOf<C>> && !C::must_complete) return;
            fail_without_result();
        }
        return clause_.complete();
    }

private:
    [[gnu::cold, gnu::noinline]] void trace(Site site) const {
        TraceData data{.text = clause_.describe(Wording::for_trace)};
        clause_.list_resources(data.awaited_resources);
        Control::trace(*actor_, Action::wait, std::move(data), site);
    }
    void release() {
        if (!std::exchange(subscribed_, false)) return;
        clause_.end();
        close();
    }

    [[nodiscard]] bool over() override { return clause_.over(); }
    [[nodiscard]] std::string description() const override { return clause_.describe(Wording::in_full); }
    [[nodiscard]] bool is_deadlocked() const override { return clause_.is_deadlocked(); }
    void subscribe() override { clause_.begin(*this); }
    void unsubscribe() override { clause_.end(); }
    void abandon() override {
        release();
        clause_.abandoned();
    }

    C& clause_;
    bool subscribed_ = true;
};

/// The state of one `co_await`. The clause itself is a temporary of the same expression, or a named variable.
template <class C>
class Awaiter : Pinned {
public:
    explicit Awaiter(C& clause) : clause_(clause) {}
    ~Awaiter() {
        if (waiting_) [[unlikely]]
            stop_waiting();
    }

    [[nodiscard]] bool await_ready(Site site = Site::here()) {
        if (!clause_.over()) return false;
        if (++waits_passed == 0) [[unlikely]]
            check_spinning(site);
        if constexpr (C::acts) Control::set_site(running_actor(), site);
        return true;
    }

    template <std::derived_from<Frame> Promise>
    void await_suspend(std::coroutine_handle<Promise> /*frame*/, Site site = Site::here()) {
        suspend(running_actor(), site);
    }
    [[gnu::noinline]] void suspend(Actor& actor, Site site) {
        new (&wait_) ClauseWait<C>(clause_, actor, site);
        waiting_ = true;
        wait_.suspend(site);
    }

    ResultOf<C> await_resume() { return waiting_ ? complete_wait() : clause_.complete(); }

private:
    [[gnu::noinline]] ResultOf<C> complete_wait() {
        struct Stop {
            Awaiter& awaiter;
            ~Stop() { awaiter.stop_waiting(); }
        };
        const Stop stop{*this};
        return wait_.complete();
    }
    void stop_waiting() {
        waiting_ = false;
        wait_.~ClauseWait();
    }

    C& clause_;
    bool waiting_ = false;
    union {
        ClauseWait<C> wait_;  // Built only if the process has to wait, which keeps the other case quick.
    };
};

/// A clause that is no condition, such as a delay, brings its own `await_ready`.
template <Clause C>
    requires(!requires(C& clause) { clause.await_ready(); })
Awaiter<std::remove_reference_t<C>> operator co_await(C && clause) {  // NOLINT(cppcoreguidelines-missing-std-forward)
    return Awaiter<std::remove_reference_t<C>>{clause};
}

/// GCC 12 destroys the members of a lambda or aggregate twice when it is written inside a co_await expression.
template <class Argument>
inline constexpr bool safe_inside_co_await = !is_gcc_12 || std::is_lvalue_reference_v<Argument> ||
                                             std::is_trivially_destructible_v<std::remove_reference_t<Argument>>;

template <class Function>
constexpr void require_safe_function() {
    static_assert(safe_inside_co_await<Function>,
                  "GCC 12 destroys the captures of this lambda twice when it is written inside co_await. Capture by "
                  "reference with [&], or name the lambda first and pass that variable");
}

}  // namespace detail

}  // namespace hawser
