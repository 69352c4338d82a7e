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

    /// How far a turn has come.
    struct Progress {
        double rate;            ///< The machine's rate in this job.
        std::size_t group_end;  ///< Machines side by side are a group of adjacent turns, which ends before this one.
        double at_most = forever;
        double passed = 0;     ///< The tonnes that have passed the machine.
        double asked = 0;      ///< The machine handles until so many tonnes have passed.
        double fraction = 0;   ///< The machine's share of the flow at present.
        Time began = forever;  ///< When the machine began to work, in the job's worked hours.
        bool is_handling = false;
        bool is_held = false;
        bool has_handled = false;  ///< The machine is handling, or has been.
        bool is_timed = false;     ///< The machine does not call `handle`: see timed_turns.cpp.

        [[nodiscard]] double present_rate() const { return is_held ? 0 : std::min(rate, at_most); }
    };
    /// A portion of the cargo passes the same machines throughout, and the next portion passes others.
    struct Portion {
        double end;        ///< The job's tonnes up to and including this portion.
        std::size_t turn;  ///< Of the machine that takes its turn for this portion, or `no_turn`.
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
    [[nodiscard]] bool is_first(std::size_t turn) const { return turn < throughout || turn == portions.front().turn; }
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

    /// The rate of a portion while all its machines handle, if no level or conduit holds it back.
    [[nodiscard]] double full_rate(std::size_t turn) const;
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
    std::vector<FlowPart> parts;  ///< Other than `at_most`.
    std::size_t throughout = 0;   ///< So many of the turns last the whole job.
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
