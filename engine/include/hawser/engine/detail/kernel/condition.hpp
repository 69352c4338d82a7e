// State events: waits that end when a condition says so, examined in the order in which they began.
#pragma once

#include <hawser/engine/detail/kernel/heap.hpp>

namespace hawser::detail {

class ConditionBoard;

/// Picks the waits that are worth a look, where suspecting all that a change concerns would cost too much.
class Nominator : public ListLink<Nominator> {
public:
    /// Called once for each `enlist`, after the event and before any wait is examined.
    virtual void nominate() = 0;

protected:
    ~Nominator() = default;
};

/// Runs `on_due` as soon as `over` holds. It is looked at after every event if it polls, else only once suspected.
class Wait : public CalendarItem, public ListLink<Wait> {
public:
    /// Has no side effects.
    [[nodiscard]] virtual bool over() = 0;
    /// What it waits for and what it watches, for errors.
    [[nodiscard]] virtual std::string description() const = 0;

    /// Takes the next place in the order of waits.
    void open(ConditionBoard& board);
    /// Takes up the old place again after `close`.
    void reopen();
    void close();

    void poll();
    void stop_polling() {
        polls_ = false;
        unlist();
    }
    /// Something that it watches has changed.
    void suspect();

    [[nodiscard]] ConditionBoard& board() const { return *board_; }
    [[nodiscard]] std::uint64_t ticket() const { return ticket_; }

protected:
    Wait() = default;
    ~Wait() = default;

private:
    friend class ConditionBoard;

    bool polls_ = false;
    ConditionBoard* board_ = nullptr;
    std::uint64_t ticket_ = 0;
};

class ConditionBoard : Pinned {
public:
    ConditionBoard() = default;

    [[nodiscard]] bool idle() const { return !alert_; }

    /// The earliest wait that is over. The caller runs it, or suspects it again.
    [[nodiscard]] Wait* first_over() {
        if (needs_care()) return first_over_with_care();
        while (Wait* const wait = pop_suspect()) {
            if (examine(*wait)) return wait;
        }
        alert_ = needs_care();  // An examination may have brought that about.
        return nullptr;
    }

    /// As `first_over`, but the wait stays due.
    [[nodiscard]] Wait* peek() {
        Wait* const wait = idle() ? nullptr : first_over();
        if (wait != nullptr) wait->suspect();
        return wait;
    }

    void enlist(Nominator& nominator) {
        nominators_.push_back(nominator);
        raise_alert();
    }

    /// Asks something on behalf of a wait, which gets the blame if that throws.
    template <class Question>
    bool examine(const Wait& wait, Question question) {
        examined_ = &wait;
        const bool answer = question();
        examined_ = nullptr;
        return answer;
    }

    /// For a board that nobody looks at by themselves: a wait on another, to suspect when there is something to see.
    void set_bell(Wait* bell) { bell_ = bell; }
    void ring() const {
        if (bell_ != nullptr) [[unlikely]]
            ring_bell();
    }

    /// From now on watched waits are polled too, to expose those whose list is incomplete.
    void set_checking(bool on) { checking_ = on; }
    [[nodiscard]] bool checking() const { return checking_; }

    /// For boards that share one order of waits.
    [[nodiscard]] std::uint64_t tickets() const { return tickets_; }
    void continue_from(std::uint64_t tickets) { tickets_ = tickets; }

    /// The wait whose condition is running, or threw.
    [[nodiscard]] const Wait* examined() const { return examined_; }
    void forget_examined() { examined_ = nullptr; }

private:
    friend class Wait;

    [[nodiscard]] bool needs_care() const { return !polled_.empty() || !nominators_.empty(); }
    Wait* first_over_with_care();
    void add_polled(Wait& wait);
    void ring_bell() const;
    void raise_alert() {
        alert_ = true;
        ring();
    }

    Wait* pop_suspect() {
        if (suspects_.size() == 0) return nullptr;  // Without a look, which keeps the way open for `refill`.
        static_cast<void>(suspects_.first());
        return &static_cast<Wait&>(suspects_.pop());
    }

    bool examine(Wait& wait) {
        return examine(wait, [&] { return wait.over(); });
    }

    Heap suspects_;  // All at time 0, in ticket order.
    List<Wait> polled_;
    List<Nominator> nominators_;
    Wait* bell_ = nullptr;
    std::uint64_t tickets_ = 0;
    const Wait* examined_ = nullptr;
    bool checking_ = false;
    bool alert_ = false;  // Unless it is set, nothing is suspected, polled or enlisted.
};

inline void Wait::open(ConditionBoard& board) {
    board_ = &board;
    ticket_ = board.tickets_++;
    reopen();
}

inline void Wait::reopen() {
    if (board_->checking_) [[unlikely]]
        board_->add_polled(*this);
}

inline void Wait::close() {
    unlist();
    if (on_calendar()) board_->suspects_.remove(*this);
}

inline void Wait::poll() {
    polls_ = true;
    board_->add_polled(*this);
}

inline void Wait::suspect() {
    if (on_calendar()) return;
    board_->raise_alert();
    if (!board_->suspects_.refill({0, ticket_, this})) board_->suspects_.insert(0, ticket_, *this);
}

}  // namespace hawser::detail
