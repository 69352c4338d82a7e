// Clauses are the things that a process can wait for. All but the plain delay are conditions at heart: a clause says
// whether it is over, and takes its element, claim or amount only at the moment that the process goes on. So nothing
// is ever granted to a process that has timed out or ended, and clauses combine freely.
#pragma once

#include <concepts>
#include <coroutine>
#include <cstdint>
#include <hawser/engine/process/actor.hpp>
#include <hawser/engine/process/watchable.hpp>
#include <string>
#include <type_traits>

namespace hawser {

/// Thrown in a process whose wait was ended, by `resume` or the loss of a claim, before it could do what it was for:
/// `take` on an empty queue, or `put` in a full store.
class WaitEnded : public ModelError {
public:
    using ModelError::ModelError;
};

namespace detail {

/// Traces leave out what a condition watches, because that must not change them.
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

/// Stands in the namespace of every clause, so that `co_await` finds it.
struct Defaults : ClauseTag {
    /// `resume` or `cancel` has ended the wait.
    void abandoned() {}
    /// Whether `complete` also works when the clause is not over.
    static constexpr bool always_completes = false;
    /// Whether `complete` does anything that a trace would tell.
    static constexpr bool acts = true;
    /// Whether a process must learn that it was not completed, although it has no result.
    static constexpr bool must_complete = false;
    /// Whether it can end only by a claim that the search for deadlocks has marked as stuck.
    [[nodiscard]] static bool hopeless() { return false; }
};

/// A process waiting on the condition board.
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
        suspect();
    }
    virtual void abandon() = 0;
    [[nodiscard]] virtual bool hopeless() const { return false; }

protected:
    ProcessWait() = default;
    ~ProcessWait() = default;

    virtual void subscribe() = 0;
    virtual void unsubscribe() = 0;

    void enlist(Actor& actor, Site site) {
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

    [[noreturn]] void fail_empty_handed() const;

    Actor* actor_ = nullptr;
};

/// Counts the waits that did not yield, to catch a loop that never does.
inline constinit thread_local std::uint16_t waits_passed = 0;
void check_spinning(Site site);

/// The element whose process is running, for clauses that act in its name.
inline Actor& running_actor() { return Control::actor(*running_kernel->current); }

/// A process waiting for a clause.
template <class C>
class ClauseWait final : public ProcessWait {
public:
    ClauseWait(C& clause, Actor& actor, Site site) : clause_(clause) { enlist(actor, site); }
    ~ClauseWait() { release(); }

    void suspend(Site site) {
        clause_.begin(*this);
        suspend_actor();
        if (Control::kernel(*actor_).tracer != nullptr) [[unlikely]]
            Control::trace(*actor_, Action::wait, clause_.describe(Wording::for_trace), site);
    }

    /// The clause keeps its place in line until it has taken what it came for.
    ResultOf<C> complete() {
        if (!subscribed_ && !C::always_completes && !clause_.over()) [[unlikely]] {
            if constexpr (std::is_void_v<ResultOf<C>> && !C::must_complete) return;
            fail_empty_handed();
        }
        return clause_.complete();
    }

private:
    void release() {
        if (!std::exchange(subscribed_, false)) return;
        clause_.end();
        close();
    }

    [[nodiscard]] bool over() override { return clause_.over(); }
    [[nodiscard]] std::string description() const override { return clause_.describe(Wording::in_full); }
    [[nodiscard]] bool hopeless() const override { return clause_.hopeless(); }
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

/// A clause with a quicker way to wait than the condition board brings its own `await_ready`.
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
