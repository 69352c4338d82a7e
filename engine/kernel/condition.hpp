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
        if (suspects_.heap_empty()) return nullptr;
        static_cast<void>(suspects_.top_time());
        return &static_cast<Wait&>(suspects_.pop());
    }

    bool examine(Wait& wait) {
        return examine(wait, [&] { return wait.over(); });
    }

    Calendar suspects_;  // All at time 0, in ticket order.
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
    board_->suspects_.withdraw(*this);
}

inline void Wait::poll() {
    polls_ = true;
    board_->add_polled(*this);
}

inline void Wait::suspect() {
    if (on_calendar()) return;
    board_->raise_alert();
    board_->suspects_.insert(*this, 0, ticket_);
}

/// A condition with a watched list. It stays tied to that list while its wait is frozen, to learn of what is destroyed.
class Watcher {
protected:
    enum class Verdict : std::uint8_t {
        open,
        unmet,  ///< It may read what has been destroyed, so it is not asked until something else on its list changes.
        met,    ///< It was met just before that destruction.
    };

    ~Watcher() = default;

    Wait* wait_ = nullptr;  ///< Null while it is frozen.
    Verdict verdict_ = Verdict::open;

private:
    friend Watchable;

    /// Whether it is met, by something that has changed and is now being destroyed.
    [[nodiscard]] virtual bool take_last_look() { return false; }
};

/// Ties a watcher to one thing.
class Watch : public ChainLink<Watch> {
public:
    explicit Watch(const Watchable& watched) : watched_(&watched) {}
    Watch(const Watch& other) noexcept : ChainLink(other), watched_(other.watched_) {}

    void begin(Watcher& watcher);

    /// Null once that has been destroyed.
    [[nodiscard]] const Watchable* watched() const { return watched_; }

private:
    friend Watchable;

    const Watchable* watched_;
    Watcher* watcher_;  // Set by `begin`.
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
    ~Watchable() { dismiss_watchers(); }

    /// Call it first in the destructor, so that those who watch can still see the last change.
    void dismiss_watchers() const {
        while (!watches_.empty()) dismiss(watches_.front());
    }

    void changed() const {
        ++detail::changes_made;
        if (!watches_.empty()) tell_watchers();
    }

private:
    friend detail::Watch;

    void tell_watchers() const;
    static void dismiss(detail::Watch& watch);

    mutable detail::Chain<detail::Watch> watches_;
};

inline void detail::Watch::begin(Watcher& watcher) {
    watcher_ = &watcher;
    if (watched_ != nullptr && !chained()) watched_->watches_.push(*this);
}

}  // namespace hawser
