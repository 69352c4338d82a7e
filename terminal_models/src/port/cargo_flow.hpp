// The cargo of a job as one flow: its rate by rules 6 and 10 of docs/bulk.md, and the tonnes that pass each machine.
#pragma once

#include <boost/container/small_vector.hpp>
#include <hawser/pdl/flows/thresholds.hpp>
#include <hawser/terminal_models/port/machine.hpp>
#include <optional>

namespace hawser::port {

/// Holds the few items of a usual job without an allocation.
template <class T>
using Few = boost::container::small_vector<T, 3>;

/// A turn is named by its position in `turns`. The job plans by filling in the data members.
class CargoFlow {
public:
    static constexpr std::size_t no_turn = SIZE_MAX;

    /// Only a machine of the pool is ever anything but a member. It is `leaving` until its process has said `done`.
    enum class Membership : std::uint8_t { member, leaving, away };

    /// How far a turn has come.
    struct Progress {
        double rate;            ///< The machine's rate in this job.
        std::size_t group_end;  ///< Machines side by side are a group of adjacent turns, which ends before this one.
        Membership membership = Membership::member;
        double at_most = forever;
        double on_belts = forever;  ///< What the belts leave for a machine that works side by side with others.
        double passed = 0;          ///< The tonnes that have passed the machine.
        double asked = 0;           ///< The machine handles until so many tonnes have passed.
        double fraction = 0;        ///< The machine's share of the flow at present.
        Time began = forever;       ///< When the machine began to work, in the job's worked hours.
        bool is_handling = false;
        bool is_held = false;
        bool has_handled = false;  ///< The machine is handling, or has been.
        bool is_timed = false;     ///< The machine does not call `handle`: see timed_turns.cpp.

        [[nodiscard]] bool is_member() const { return membership == Membership::member; }
        [[nodiscard]] double present_rate() const { return is_held ? 0 : std::min(std::min(rate, at_most), on_belts); }
    };
    /// A portion of the cargo passes the same machines throughout, and the next portion passes others.
    struct Portion {
        double end;              ///< The job's tonnes up to and including this portion.
        std::size_t turn;        ///< Of the first machine that takes its turn for this portion, or `no_turn`.
        std::size_t turn_count;  ///< More than 1 for a blend.

        [[nodiscard]] bool has(std::size_t other) const { return other >= turn && other - turn < turn_count; }
    };
    /// Between these tonnes of the job, the rate has this factor.
    struct Slowing {
        double from;
        double until;
        double factor;
    };

    explicit CargoFlow(double share_of_rate);

    /// Ends the planning.
    void begin();
    /// Lets `tonnes` more pass the machine.
    void handle(std::size_t turn, double tonnes, double at_most);
    [[nodiscard]] auto end_of_handling(std::size_t turn) const {
        return advance_until([this, turn] { return !progress[turn].is_handling || has_run_to_end(); }, flow_->watched(),
                             news);
    }
    /// Whether a turn of the pool has nothing left to do, whatever tonnes it was given.
    [[nodiscard]] bool is_cut(std::size_t turn) const {
        return turn < pool && (!progress[turn].is_member() || has_passed());
    }
    [[nodiscard]] auto becomes_cut(std::size_t turn) const {
        return advance_until([this, turn] { return is_cut(turn); }, flow_->watched(), news);
    }
    [[nodiscard]] std::size_t members() const {
        return static_cast<std::size_t>(std::count_if(progress.data(), progress.data() + pool,
                                                      [](const Progress& machine) { return machine.is_member(); }));
    }
    /// The tonnes that have passed the machine by now.
    [[nodiscard]] double passed(std::size_t turn);
    /// No cargo passes a machine while it is held.
    void hold(std::size_t turn, bool is_held) {
        Progress& machine = progress[turn];
        if (std::exchange(machine.is_held, is_held) != is_held && machine.is_handling && !is_halted &&
            !has_run_to_end())
            update();
    }
    /// If the wait for `end_of_handling` was cut short, the tonnes that have not passed are left for later.
    void stop_handling(std::size_t turn);
    /// What is left of the turn once the machine has handled `tonnes` more, or 0 if that is a rounding error.
    [[nodiscard]] double left_after(std::size_t turn, double tonnes) const {
        const double left = turns[turn].tonnes - progress[turn].asked - tonnes;
        return std::abs(left) <= rounding_ ? 0 : left;
    }
    /// Whether the first cargo passes the machine of the turn.
    [[nodiscard]] bool is_first(std::size_t turn) const { return turn < throughout || portions.front().has(turn); }
    /// Whether all cargo before the turn has passed.
    [[nodiscard]] bool has_come_to(std::size_t turn) const { return is_first(turn) || turn <= latest_turn_; }
    [[nodiscard]] auto comes_to(std::size_t turn) const {
        return advance_until([this, turn] { return has_come_to(turn); }, news);
    }

    /// Counts what has moved, and sets the rate. Call it after a change of a data member, and at each `mark`.
    void update();
    /// Moves at once what would have moved in `hours` at the present rate, unless levels or conduits take part.
    void catch_up(Time hours);
    void stop() const;

    /// When the flow has moved so much, a machine ends its `handle` or its turn. `forever` if only the end is ahead.
    [[nodiscard]] double mark() const { return mark_; }
    [[nodiscard]] auto reaches_mark() const { return has_moved(*flow_, mark_); }
    [[nodiscard]] bool has_passed() const { return portion_ == portions.size() || has_run_to_end(); }
    [[nodiscard]] const Watchable& watched() const { return flow_->watched(); }

    /// The time for the cargo between two amounts, while all machines handle and no level or conduit holds it back.
    [[nodiscard]] Time hours_for(const Portion& portion, double from, double tonnes) const;
    /// By the rates of the group that begins at the turn `first`.
    [[nodiscard]] double share_in_group(std::size_t turn, std::size_t first) const;
    /// Call it when the machine has a turn.
    void add_belts_of(const Machine& machine);
    [[nodiscard]] double load() const { return portions.empty() ? 0 : portions.back().end; }
    /// As of the last `update`.
    [[nodiscard]] double moved() const { return moved_; }
    [[nodiscard]] std::span<const Portion> portions_left() const {
        return {portions.data() + portion_, portions.size() - portion_};
    }

    std::vector<Turn> turns;
    Few<Progress> progress;
    Few<Portion> portions;
    Few<Resource*> equipment;
    std::vector<Turn> past_turns;
    std::vector<Slowing> slowings;
    Few<const Belt*> belts_of_job;   ///< These carry all the cargo.
    std::vector<const Belt*> belts;  ///< Those of the machines, and the shared ones.
    std::vector<FlowPart> parts;     ///< Other than `at_most`.
    std::size_t throughout = 0;      ///< So many of the turns last the whole job.
    std::size_t pool = 0;  ///< So many of those are of machines that may join and leave: see reassignment.hpp.
    double efficiency;
    double belt_rate = forever;
    double own_limit = forever;        ///< From `at_most` parts.
    std::optional<double> fixed_rate;  ///< In place of the rate by the rules.
    bool is_halted = false;
    Time planned_end = forever;
    /// Of all that the job and its machines wait for, other than the end of the flow.
    Signal news{"its vehicle, a repair, its cargo, or done() of its machines"};

private:
    [[nodiscard]] bool has_run_to_end() const { return runs_to_end_ && flow_->is_done(); }
    [[nodiscard]] double rate_at(double lowest) const;
    [[nodiscard]] double full_rate(const Portion& portion) const;
    [[nodiscard]] double factor_at(double tonnes) const;
    [[nodiscard]] double next_factor_after(double tonnes) const;
    [[nodiscard]] bool shares_rest(std::size_t turn) const;
    [[nodiscard]] bool lacks_a_machine() const;
    void count_moved();
    void end_handling(Progress& machine);
    void end_portions();
    [[nodiscard]] double update_one(Progress& machine);
    [[nodiscard]] double update_group(std::size_t first, std::size_t end);
    [[nodiscard]] double divide_rest(std::size_t first, std::size_t end);
    [[nodiscard]] double tonnes_to_next_stop() const;
    void set_rate(double rate);
    void trace_rates() const;

    // belt.cpp. `fractions` has each turn's share of the flow.
    /// Lowers the rates of machines side by side, from the turn `first` on, until no belt gets too much.
    void fit_to_belts(std::size_t first, std::span<double> rates) const;
    [[nodiscard]] double share_on(const Belt& belt, std::span<const double> fractions) const;
    [[nodiscard]] double limit_of_belts(std::span<const double> fractions) const;
    void pass_shared_belts();
    /// Tells the flow how it uses the shared belts, and returns the limit of all belts.
    [[nodiscard]] double update_belts();

    std::optional<decltype(flow(0))> flow_;  // From `begin` on.
    bool is_started_ = false;
    std::size_t portion_ = 0;  // The first that has not passed.
    std::size_t latest_turn_ = 0;
    double rounding_ = 0;  // Fewer tonnes are a rounding error.
    double rate_ = 0;
    double moved_ = 0;
    double next_stop_ = 0;      // The fractions hold until `moved_` is this.
    double moved_at_once_ = 0;  // The part of `moved_` that took no time, and so is no part of the flow.
    double mark_ = forever;
    bool runs_to_end_ = false;  // Nothing changes before the flow ends.
};

}  // namespace hawser::port
