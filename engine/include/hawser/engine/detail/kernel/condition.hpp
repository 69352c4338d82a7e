// Waits on conditions (state events), and the scheduler that checks them in the order in which they began.
#pragma once

#include <hawser/engine/detail/kernel/heap.hpp>

namespace hawser::detail {

class ConditionScheduler;

/// Chooses which waits to mark, where marking every wait that a change concerns would cost too much.
class WaitSelector : public ListLink<WaitSelector> {
public:
    /// Called once for each `request_selection`, after the event and before any wait is examined.
    virtual void select_waits() = 0;

protected:
    ~WaitSelector() = default;
};

/// Runs `on_due` as soon as `over` holds. `over` is asked after every event if the wait polls, else only when marked.
class Wait : public CalendarItem, public ListLink<Wait> {
public:
    [[nodiscard]] virtual bool over() = 0;
    /// For errors: what the wait is for, and what it watches.
    [[nodiscard]] virtual std::string description() const = 0;

    /// Takes the next ticket, which fixes this wait's place in the order of checks.
    void open(ConditionScheduler& scheduler);
    /// Resumes after `close`, with the same ticket.
    void reopen();
    void close();

    void poll();
    void stop_polling() {
        polls_ = false;
        unlist();
    }
    /// Called when something that the wait watches has changed.
    void mark_for_check();

    [[nodiscard]] ConditionScheduler& scheduler() const { return *scheduler_; }
    [[nodiscard]] std::uint64_t ticket() const { return ticket_; }

protected:
    ~Wait() = default;

private:
    friend class ConditionScheduler;

    bool polls_ = false;
    ConditionScheduler* scheduler_ = nullptr;
    std::uint64_t ticket_ = 0;
};

class ConditionScheduler : Pinned {
public:
    [[nodiscard]] bool idle() const { return !has_work_; }

    /// The earliest wait that is over. The caller must run that wait, or mark it again.
    [[nodiscard]] Wait* first_over() {
        if (needs_slow_path()) return first_over_slow();
        while (Wait* const wait = pop_marked()) {
            if (examine(*wait, [&] { return wait->over(); })) return wait;
        }
        has_work_ = needs_slow_path();
        return nullptr;
    }

    /// As `first_over`, but the wait stays due.
    [[nodiscard]] Wait* peek() {
        Wait* const wait = idle() ? nullptr : first_over();
        if (wait != nullptr) wait->mark_for_check();
        return wait;
    }

    void request_selection(WaitSelector& selector) {
        selectors_.push_back(selector);
        note_work();
    }

    /// Calls `question`. If it throws, the error names `wait`.
    template <class Question>
    bool examine(const Wait& wait, Question question) {
        examined_ = &wait;
        const bool answer = question();
        examined_ = nullptr;
        return answer;
    }

    /// For a nested simulation: a wait of the outer scheduler, which is marked whenever this scheduler has work.
    void set_outer_wait(Wait* outer_wait) { outer_wait_ = outer_wait; }
    void notify_outer() const {
        if (outer_wait_ != nullptr) [[unlikely]]
            mark_outer_wait();
    }

    /// Polls watched waits too, to expose incomplete watched lists.
    void set_checking(bool on) { checking_ = on; }
    [[nodiscard]] bool checking() const { return checking_; }

    /// For schedulers that share one order of waits.
    [[nodiscard]] std::uint64_t tickets() const { return tickets_; }
    void continue_from(std::uint64_t tickets) { tickets_ = tickets; }

    /// The wait whose condition is running, or threw.
    [[nodiscard]] const Wait* examined() const { return examined_; }
    void forget_examined() { examined_ = nullptr; }

private:
    friend class Wait;

    [[nodiscard]] bool needs_slow_path() const { return !polled_.empty() || !selectors_.empty(); }
    Wait* first_over_slow();
    void add_polled(Wait& wait);
    void mark_outer_wait() const;
    void note_work() {
        has_work_ = true;
        notify_outer();
    }

    Wait* pop_marked() {
        if (marked_.size() == 0) return nullptr;  // Skips `first`, which would bar the next `refill`.
        static_cast<void>(marked_.first());
        return &static_cast<Wait&>(marked_.pop());
    }

    Heap marked_;  // All at time 0, in ticket order.
    List<Wait> polled_;
    List<WaitSelector> selectors_;
    Wait* outer_wait_ = nullptr;
    std::uint64_t tickets_ = 0;
    const Wait* examined_ = nullptr;
    bool checking_ = false;
    bool has_work_ = false;  // False only if no wait is marked or polled, and no selector is listed.
};

inline void Wait::open(ConditionScheduler& scheduler) {
    scheduler_ = &scheduler;
    ticket_ = scheduler.tickets_++;
    reopen();
}

inline void Wait::reopen() {
    if (scheduler_->checking_) [[unlikely]]
        scheduler_->add_polled(*this);
}

inline void Wait::close() {
    unlist();
    if (on_calendar()) scheduler_->marked_.remove(*this);
}

inline void Wait::poll() {
    polls_ = true;
    scheduler_->add_polled(*this);
}

inline void Wait::mark_for_check() {
    if (on_calendar()) return;
    scheduler_->note_work();
    if (!scheduler_->marked_.refill({0, ticket_, this})) scheduler_->marked_.insert(0, ticket_, *this);
}

}  // namespace hawser::detail
