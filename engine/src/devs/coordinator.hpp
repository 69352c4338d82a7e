// The DEVS coordinator: simulates one flattened root model, with each round as one event on the calendar.
#pragma once

#include <hawser/engine/devs/start.hpp>

namespace hawser::devs::detail {

class Coordinator final : public hawser::detail::OwnedBySimulation, hawser::detail::CalendarItem {
public:
    Coordinator(hawser::detail::Kernel& simulation_kernel, Protocol protocol)
        : kernel(simulation_kernel), protocol_(protocol) {}
    ~Coordinator() override;

    static Coordinator* of(const Component& component) { return component.coordinator_; }

    void admit(Atomic& atomic);
    void forget(Atomic& atomic);
    void remove(Component& component);
    /// Cancels the pending removal of a component that is being destroyed with its parent.
    void spare(const Component& component);

    void note_input(Atomic& atomic) {
        if (in_round_ && receivers_.size() != receivers_.capacity()) [[likely]] {  // Cannot reallocate.
            receivers_.push_back(&atomic);
        } else {
            note_input_slow(atomic);
        }
    }
    void reschedule(Atomic& atomic);

    // For a Resultant: a round in two halves, while the root's ports keep their messages. Gives the next round's time.
    void hand_over();
    void output_by_hand();
    Time transitions_by_hand(bool with_input);

    [[nodiscard]] bool in_round() const { return in_round_; }
    void refuse_if_failed() const;

    hawser::detail::Kernel& kernel;
    Phase phase;
    std::unique_ptr<Component> root;
    std::uint64_t transitions = 0;

private:
    using Due = hawser::detail::Kernel::Due;

    void on_due() override;
    [[nodiscard]] std::string event_name() const override;
    [[nodiscard]] Site event_site() const override;

    void add_warnings(hawser::detail::WarningCollector& collector) const override;
    void add_to_snapshot(Snapshot& snapshot) const override;

    template <class Step>
    void guarded(Step step);
    void run_round(const Due& due);
    template <class Atomics>
    void give_output(const Atomics& imminent);
    template <class Atomics>
    void make_transitions(const Atomics& imminent);
    [[nodiscard]] Time elapsed_for(const Atomic& atomic) const;
    [[nodiscard]] const hawser::detail::Entry* due_on_agenda(const Due& due);
    [[nodiscard]] Atomic* take_single_imminent(const Due& due);
    void gather_imminent(const Due& due);
    void select_one();
    // round_order.cpp
    [[nodiscard]] bool give_output_in_other_order(Priority priority);
    void note_outside_sender(const Atomic& receiver) const;
    void transition(Atomic& atomic, Action kind, Time elapsed = 0);
    void schedule(Atomic& atomic);
    void apply_changes();
    void flush_next_round();
    void check_zero_time_loop();
    [[noreturn]] static void refuse_time_advance(const Atomic& atomic);
    [[nodiscard]] Due next_due();
    void note_input_slow(Atomic& atomic);
    void schedule_round(Due due);
    void schedule_round_from_outside(Priority priority);
    void trace(const Atomic& atomic, Action kind) const;

    Protocol protocol_;
    bool in_round_ = false;
    bool by_hand_ = false;
    mutable hawser::detail::Calendar agenda_;  // Mutable, since `first` reorders it.
    std::vector<Atomic*> next_round_;          // Due at once, at priority 0: the common case, which needs no sorting.
    std::vector<Atomic*> imminent_;
    std::vector<Atomic*> receivers_;  // Atomics with input that are not imminent.
    std::vector<Atomic*> admitted_;
    std::vector<Component*> removed_;
    const Atomic* acting_ = nullptr;
    std::size_t atomics_ = 0;
    std::uint64_t rounds_ = 0;
    std::string failure_;  // The atomic whose exception broke off a round, if any.

    struct Instant {
        Time time = -1;
        std::uint64_t rounds = 0;
        std::uint64_t transitions_before = 0;
    } instant_;
};

}  // namespace hawser::devs::detail
