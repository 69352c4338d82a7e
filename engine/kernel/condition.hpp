// State events: waits that end when a condition says so, examined in the order in which they began.
#pragma once

#include <cstdint>
#include <hawser/engine/kernel/calendar.hpp>
#include <hawser/engine/kernel/links.hpp>
#include <string>

namespace hawser {
class Watchable;
}

namespace hawser::detail {

class ConditionBoard;

/// Counts this thread's changes to watchable things, so that `standby` can tell work from a mere look.
extern constinit thread_local std::uint64_t changes_made;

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
    /// Something that it watches has changed.
    void suspect();

    [[nodiscard]] std::uint64_t ticket() const { return ticket_; }

    /// A picky wait may stay although it is first in a line, so those behind it must be told of changes too.
    [[nodiscard]] bool picky() const { return picky_; }
    void set_picky() { picky_ = true; }

protected:
    Wait() = default;
    ~Wait() = default;

private:
    friend class ConditionBoard;

    bool polls_ = false;
    bool picky_ = false;
    ConditionBoard* board_ = nullptr;
    std::uint64_t ticket_ = 0;
};

class ConditionBoard : Pinned {
public:
    ConditionBoard() = default;

    [[nodiscard]] bool idle() const { return !alert_; }

    /// The earliest wait that is over. The caller runs it, or suspects it again.
    [[nodiscard]] Wait* first_over() {
        if (!polled_.empty()) return first_over_with_polling();
        while (Wait* const wait = pop_suspect()) {
            if (examine(*wait)) return wait;
        }
        alert_ = false;
        return nullptr;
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

    Wait* first_over_with_polling();
    void add_polled(Wait& wait);

    Wait* pop_suspect() {
        if (suspects_.heap_empty()) return nullptr;
        static_cast<void>(suspects_.top_time());
        return &static_cast<Wait&>(suspects_.pop());
    }

    bool examine(Wait& wait) {
        examined_ = &wait;
        const bool over = wait.over();
        examined_ = nullptr;
        return over;
    }

    Calendar suspects_;  // All at time 0, in ticket order.
    List<Wait> polled_;
    std::uint64_t tickets_ = 0;
    const Wait* examined_ = nullptr;
    bool checking_ = false;
    bool alert_ = false;  // Unless it is set, nothing is suspected or polled.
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
    board_->suspects_.withdraw(*this);
}

inline void Wait::poll() {
    polls_ = true;
    board_->add_polled(*this);
}

inline void Wait::suspect() {
    if (on_calendar()) return;
    board_->alert_ = true;
    board_->suspects_.insert(*this, 0, ticket_);
}

/// Ties a wait to one thing that it watches.
class Watch : public ChainLink<Watch> {
public:
    explicit Watch(const Watchable& watched) : watched_(&watched) {}
    Watch(const Watch& other) noexcept : ChainLink(other), watched_(other.watched_) {}

    void begin(Wait& wait);
    void end() { unchain(); }

    /// Null unless it is watching something that still exists.
    [[nodiscard]] const Watchable* watched() const { return chained() ? watched_ : nullptr; }

private:
    friend Watchable;

    const Watchable* watched_;
    Wait* wait_;  // Set by `begin`.
};

}  // namespace hawser::detail

namespace hawser {

/// A base for state that conditions can watch: call `changed` after every change.
class Watchable {
public:
    Watchable() = default;
    /// Watchers stay with the original.
    Watchable(const Watchable& /*other*/) noexcept {}
    Watchable& operator=(const Watchable&) = delete;

    /// What lists of waiting processes call it.
    [[nodiscard]] virtual std::string watched_name() const { return "a variable"; }

protected:
    ~Watchable() = default;

    void changed() const {
        ++detail::changes_made;
        if (!watches_.empty()) tell_watchers();
    }

private:
    friend detail::Watch;

    void tell_watchers() const;

    mutable detail::Chain<detail::Watch> watches_;
};

inline void detail::Watch::begin(Wait& wait) {
    wait_ = &wait;
    watched_->watches_.push(*this);
}

}  // namespace hawser
