// An atomic model of Parallel DEVS: five functions over the members of a class.
#pragma once

#include <cstdint>
#include <hawser/engine/base/snapshot.hpp>
#include <hawser/engine/detail/kernel/calendar.hpp>
#include <hawser/engine/devs/component.hpp>
#include <string>
#include <type_traits>

namespace hawser::devs {

namespace detail {

void reschedule(Atomic& atomic);

/// What decides a tie between an atomic's internal transition and its input.
enum class TieRule : std::uint8_t {
    own,
    by_default,
    process,  ///< The default, and the transition is an event of a process, which gives no output in this round.
};

template <class Model>
void note_tie_rule(Model& model);

}  // namespace detail

class Atomic : public Component, hawser::detail::CalendarItem {
public:
    ~Atomic() override;

    /// How long the present state lasts without input; `forever` if it is passive.
    [[nodiscard]] virtual Time ta() const = 0;
    /// Sends on output ports, just before an internal or confluent transition.
    virtual void output() const {}
    virtual void internal() {}
    /// The input is in the bags of the input ports.
    virtual void external(Time /*elapsed*/) {}
    /// Input has come at the very time of an internal transition.
    virtual void confluent() {
        internal();
        external(0);
    }

    [[nodiscard]] virtual std::string state() const { return {}; }

protected:
    Atomic();

    /// The time of the next internal transition. Override it if the state holds that time: subtracting and adding
    /// the clock loses bits.
    [[nodiscard]] virtual Time next_time() const;

    /// Among atomics due at one time, the lowest priority is imminent first. Applies from the next scheduling on.
    void set_priority(Priority priority) { priority_ = priority; }

private:
    friend detail::Coordinator;
    friend detail::Port;
    friend class Timed;
    template <class Model>
    friend void detail::note_tie_rule(Model& model);

    void on_due() final {}
    [[nodiscard]] std::string event_name() const final { return path(); }
    [[nodiscard]] virtual detail::TieRule tie_rule(const detail::Coordinator& /*asker*/) const { return tie_rule_; }
    /// `so_far` has all but the atomics.
    virtual void describe_inside(Snapshot::Atomic& /*shown*/, const Snapshot& /*so_far*/) const {}

    Priority priority_;
    bool imminent_ = false;
    bool keeps_time_ = false;  // The atomic is a Timed.
    bool time_spent_ = false;  // A Timed's time has come, and has not been set again.
    detail::TieRule tie_rule_ = detail::TieRule::own;
    Time last_time_;
    detail::Port* filled_ports_ = nullptr;
};

template <class Model>
void detail::note_tie_rule([[maybe_unused]] Model& model) {
    if constexpr (requires { requires std::is_same_v<decltype(&Model::confluent), void (Atomic::*)()>; })
        static_cast<Atomic&>(model).tie_rule_ = TieRule::by_default;
}

/// An atomic that stores the time of its next internal transition, so that the time cannot drift. It begins passive. An
/// internal transition must call `hold_for`, `hold_until` or `passivate`; an external transition may.
class Timed : public Atomic {
public:
    [[nodiscard]] Time ta() const final {
        if (!coordinated()) check_hand_driven();
        return due_ - now();
    }

    /// For an atomic that you drive yourself: the variable that `now()` reads. `clock` must outlive the transitions.
    void set_clock(const Time& clock);
    void set_clock(const Time&& clock) = delete;

protected:
    Timed() { keeps_time_ = true; }

    void hold_for(Time delay, Priority priority = {}) {
        if (!(delay >= 0)) [[unlikely]]
            refuse_delay(delay);
        set_due(now() + delay, priority);
    }
    void hold_until(Time time, Priority priority = {}) {
        ++times_set_;
        set_due(time, priority);
    }
    void passivate() { due_ = forever; }
    [[nodiscard]] Time next_time() const final { return due_; }

private:
    friend detail::Coordinator;
    friend detail::Port;

    void set_due(Time time, Priority priority) {
        due_ = time;
        time_spent_ = has_news_ = false;
        set_priority(priority);
    }
    [[noreturn]] void refuse_delay(Time delay) const;
    void check_hand_driven() const;

    Time due_ = forever;
    // These detect a hand-driven atomic without a clock, whose `due_` is no longer the time that is left.
    std::uint64_t times_set_ = 0;  // Calls of `hold_until`.
    bool has_news_ = false;        // Input has been put since the time was set.
    mutable bool has_warned_ = false;
};

}  // namespace hawser::devs
