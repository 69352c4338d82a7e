#include "port/cargo_flow.hpp"
#include <numeric>

namespace hawser::port {

namespace {

/// Keeps the shares of machines with an unlimited rate computable.
constexpr double highest_weight = 1e300;
double weight_of(const CargoFlow::Progress& machine) { return std::min(machine.present_rate(), highest_weight); }

}  // namespace

CargoFlow::CargoFlow(double share_of_rate) : efficiency(share_of_rate) { turns.reserve(3); }

void CargoFlow::begin() {
    rounding_ = 1e-9 * load();
    if (!belts.empty()) pass_shared_belts();
    flow_.emplace(flow(load(), parts));
}

// Without the efficiencies.
double CargoFlow::full_rate(const Portion& portion) const {
    double lowest = belt_rate;
    for (std::size_t turn = portion.turn; portion.has(turn); ++turn)
        lowest = std::min(lowest, progress[turn].rate / turns[turn].share);
    double together = 0;
    for (std::size_t i = 0; i < throughout; ++i) {
        together += progress[i].is_member() ? progress[i].rate : 0;
        if (i + 1 == progress[i].group_end) lowest = std::min(lowest, std::exchange(together, 0));
    }
    if (belts.empty() || lowest == 0) return lowest;

    std::vector<double> fractions(turns.size());
    for (std::size_t turn = portion.turn; portion.has(turn); ++turn) fractions[turn] = turns[turn].share;
    for (std::size_t first = 0; first < throughout; first = progress[first].group_end) {
        const std::span<double> group{&fractions[first], progress[first].group_end - first};
        for (std::size_t turn = first; double& rate : group) {
            rate = progress[turn].is_member() ? std::min(progress[turn].rate, highest_weight) : 0;
            ++turn;
        }
        fit_to_belts(first, group);
        const double sum = std::accumulate(group.begin(), group.end(), 0.0);
        for (double& rate : group) rate /= sum;
        if (sum < highest_weight) lowest = std::min(lowest, sum);
    }
    return std::min(lowest, limit_of_belts(fractions));
}

Time CargoFlow::hours_for(const Portion& portion, double from, double tonnes) const {
    const double lowest = full_rate(portion);
    if (slowings.empty()) return tonnes > 0 ? tonnes / rate_at(lowest) : 0;
    Time hours = 0;
    for (const double end = from + tonnes; from < end;) {
        const double until = std::min(end, next_factor_after(from));
        hours += (until - from) / rate_at(lowest * factor_at(from));
        from = until;
    }
    return hours;
}

double CargoFlow::share_in_group(std::size_t turn, std::size_t first) const {
    double together = 0;
    double count = 0;
    for (std::size_t i = first; i < progress[first].group_end; ++i) {
        together += progress[i].is_member() ? progress[i].rate : 0;
        count += progress[i].is_member() ? 1 : 0;
    }
    return together > 0 && together < forever ? progress[turn].rate / together : 1 / count;
}

// Rule 19: the factors of the stages and of the parcels' customers multiply.
double CargoFlow::factor_at(double tonnes) const {
    double factor = 1;
    for (const Slowing& slowing : slowings)
        factor *= slowing.from <= tonnes + rounding_ && tonnes + rounding_ < slowing.until ? slowing.factor : 1;
    return factor;
}

double CargoFlow::next_factor_after(double tonnes) const {
    double next = forever;
    for (const Slowing& slowing : slowings) {
        for (const double edge : {slowing.from, slowing.until})
            next = edge > tonnes + rounding_ ? std::min(next, edge) : next;
    }
    return next;
}

// Rule 6: cargo flows at the lowest rate of the belt and the machines, multiplied by the efficiency.
double CargoFlow::rate_at(double lowest) const { return std::min(fixed_rate.value_or(lowest * efficiency), own_limit); }

void CargoFlow::handle(std::size_t turn, double tonnes, double at_most) {
    Progress& machine = progress[turn];
    const double whole = turn < pool ? forever : turns[turn].tonnes;
    machine.asked = left_after(turn, tonnes) == 0 ? whole : machine.asked + tonnes;
    machine.at_most = at_most;
    machine.is_held = false;
    machine.is_handling = machine.has_handled = true;
    if (rate_ > 0 || tonnes <= rounding_ || !lacks_a_machine()) update();
}

// A quick test for the usual case in which no cargo can flow yet.
inline bool CargoFlow::lacks_a_machine() const {
    for (std::size_t turn = 0; turn < throughout; ++turn) {
        const bool is_alone =
            progress[turn].group_end == turn + 1 && (turn == 0 || progress[turn - 1].group_end == turn);
        if (is_alone && !progress[turn].has_handled) return true;
    }
    const std::size_t in_turn = portion_ < portions.size() ? portions[portion_].turn : no_turn;
    return in_turn != no_turn && !progress[in_turn].has_handled;
}

void CargoFlow::stop_handling(std::size_t turn) {
    Progress& machine = progress[turn];
    if (!machine.is_handling) return;
    if (has_run_to_end()) {
        machine.is_handling = false;
        return;
    }
    count_moved();
    machine.asked = machine.passed;
    update();
}

void CargoFlow::update() {
    while (true) {
        count_moved();
        end_portions();
        double lowest = belt_rate;
        for (std::size_t first = 0; first < throughout; first = progress[first].group_end) {
            const std::size_t end = progress[first].group_end;
            lowest = std::min(
                lowest, end == first + 1 && first >= pool ? update_one(progress[first]) : update_group(first, end));
        }
        for (std::size_t turn = throughout; turn < turns.size(); ++turn) {
            const double rate = update_one(progress[turn]);
            const bool is_due = portion_ < portions.size() && portions[portion_].has(turn);
            if (is_due) lowest = std::min(lowest, rate / turns[turn].share);
            progress[turn].fraction *= is_due ? turns[turn].share : 0;
        }
        if (!belts.empty()) lowest = std::min(lowest, update_belts());
        if (!slowings.empty()) lowest *= factor_at(moved_);
        const bool moves = lowest > 0 && !is_halted && portion_ < portions.size();
        const double rate = moves ? rate_at(lowest) : 0;
        next_stop_ = moves ? moved_ + tonnes_to_next_stop() : moved_;
        if (rate != forever || !parts.empty()) return set_rate(rate);
        moved_at_once_ += next_stop_ - moved_;  // A flow cannot have an unlimited rate.
    }
}

// A flow passes a mark by a rounding error, which counts for the machines that handle next.
inline void CargoFlow::count_moved() {
    if (next_stop_ == moved_) return;
    const double moved = flow_->is_done() ? load() : moved_at_once_ + flow_->moved();
    const double more = (moved + rounding_ >= next_stop_ ? next_stop_ : moved) - moved_;
    for (Progress& machine : progress) machine.passed += more * machine.fraction;
    moved_ += more;
}

double CargoFlow::passed(std::size_t turn) {
    count_moved();
    return progress[turn].passed;
}

inline void CargoFlow::end_portions() {
    for (; portion_ < portions.size(); ++portion_) {
        const auto& [end, turn, turn_count] = portions[portion_];
        if (turn != no_turn && turn + turn_count - 1 > latest_turn_) {
            latest_turn_ = turn + turn_count - 1;
            if (portion_ > 0) news.give();
        }
        // The machine of an empty portion still sets up before the next one.
        if (moved_ + rounding_ < end || (turn != no_turn && !progress[turn].has_handled)) return;
    }
}

// Returns the rate at which the machine handles.
inline double CargoFlow::update_one(Progress& machine) {
    if (machine.is_handling && machine.asked - machine.passed <= rounding_) end_handling(machine);
    machine.fraction = machine.is_handling ? 1 : 0;
    return machine.is_handling ? machine.present_rate() : 0;
}

// Rule 10: the rates of the machines that are handling add up. Returns that sum.
double CargoFlow::update_group(std::size_t first, std::size_t end) {
    for (std::size_t turn = first; turn < end; ++turn) {
        Progress& machine = progress[turn];
        if (machine.is_handling && !shares_rest(turn) && (machine.asked - machine.passed <= rounding_ || is_cut(turn)))
            end_handling(machine);
    }
    if (!belts.empty()) {
        Few<double> rates;
        for (std::size_t turn = first; turn < end; ++turn) {
            progress[turn].on_belts = forever;
            rates.push_back(progress[turn].is_handling ? weight_of(progress[turn]) : 0);
        }
        fit_to_belts(first, {rates.data(), rates.size()});
        for (std::size_t turn = first; turn < end; ++turn) progress[turn].on_belts = rates[turn - first];
    }
    const double rest = divide_rest(first, end);
    double together = 0;
    for (std::size_t turn = first; turn < end; ++turn) {
        Progress& machine = progress[turn];
        machine.fraction = 0;
        if (!machine.is_handling) continue;
        if (shares_rest(turn) && rest <= rounding_) {
            end_handling(machine);
        } else {
            machine.fraction = weight_of(machine);
            together += machine.present_rate();
        }
    }
    double weights = 0;
    for (std::size_t turn = first; turn < end; ++turn) weights += progress[turn].fraction;
    for (std::size_t turn = first; turn < end && weights > 0; ++turn) progress[turn].fraction /= weights;
    return together;
}

void CargoFlow::end_handling(Progress& machine) {
    machine.is_handling = false;
    news.give();
}

bool CargoFlow::shares_rest(std::size_t turn) const {
    return progress[turn].is_handling && !progress[turn].is_timed && progress[turn].asked == turns[turn].tonnes;
}

// Machines side by side that handle the last of their turns divide those tonnes by their rates, and so end together.
// Returns those tonnes.
double CargoFlow::divide_rest(std::size_t first, std::size_t end) {
    double rest = 0;
    double weights = 0;
    for (std::size_t turn = first; turn < end; ++turn) {
        if (!shares_rest(turn)) continue;
        rest += progress[turn].asked - progress[turn].passed;
        weights += weight_of(progress[turn]);
    }
    for (std::size_t turn = first; turn < end && weights > 0; ++turn) {
        if (!shares_rest(turn)) continue;
        Progress& machine = progress[turn];
        const double tonnes = machine.passed + (rest * (weight_of(machine) / weights));
        if (std::abs(tonnes - machine.asked) > 1e-12 * load()) machine.asked = turns[turn].tonnes = tonnes;
    }
    return rest;
}

inline double CargoFlow::tonnes_to_next_stop() const {
    const double to_end = portions[portion_].end - moved_;
    double tonnes = slowings.empty() ? to_end : std::min(to_end, next_factor_after(moved_) - moved_);
    for (const Progress& machine : progress) {
        if (machine.fraction > 0 && machine.asked - machine.passed > rounding_)
            tonnes = std::min(tonnes, (machine.asked - machine.passed) / machine.fraction);
    }
    return tonnes + rounding_ >= to_end ? to_end : tonnes;
}

void CargoFlow::set_rate(double rate) {
    Simulation& sim = turns.front().machine->sim();
    flow_->set_planned_end(planned_end);
    flow_->set_limit(rate, {});
    if (rate > 0 && !std::exchange(is_started_, true)) start_flow(sim, *flow_, {});
    rate_ = rate;
    runs_to_end_ =
        rate > 0 && next_stop_ + rounding_ >= load() && portion_ + 1 == portions.size() && moved_at_once_ == 0;
    const double mark = rate > 0 && !runs_to_end_ ? std::min(next_stop_ - moved_at_once_, load()) : forever;
    if (std::exchange(mark_, mark) != mark) news.give();
    if (sim.trace_sink() != nullptr) trace_rates();
}

// From these lines, a report knows that a machine which waits for its cargo is at work.
void CargoFlow::trace_rates() const {
    for (std::size_t turn = 0; turn < turns.size(); ++turn) {
        const Machine& machine = *turns[turn].machine;
        if (!progress[turn].is_handling || progress[turn].is_timed || machine.status() == Status::interrupted) continue;
        TraceData data{.rate = progress[turn].fraction * flow_->rate(), .limit = "its job", .is_awaited = true};
        machine.sim().trace_sink()->record(
            TraceEntry::of(machine.now(), {}, machine.name(), Action::flow, std::move(data)));
    }
}

void CargoFlow::catch_up(Time hours) {
    if (!parts.empty() || rate_ == 0) return;
    moved_at_once_ += hours * rate_;
    update();
}

void CargoFlow::stop() const {
    if (flow_ && !flow_->is_done()) flow_->stop();
}

}  // namespace hawser::port
