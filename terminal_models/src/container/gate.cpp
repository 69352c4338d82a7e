// The container terminal's gate member: trucks, and the lanes at which they are checked in.
#include <hawser/pdl.hpp>
#include <hawser/terminal_models/container/land_side.hpp>
#include <map>
#include <unordered_map>
#include "container/add_members.hpp"

namespace hawser::container {

namespace {

struct Truck;

class TruckGate : public Member {
public:
    explicit TruckGate(const Terminal& given);
    [[nodiscard]] Figures figures() override { return {}; }
    [[nodiscard]] Figures further_figures() override;

    void count(Time arrival, Time at_lane, Time passed);

    Terminal terminal;
    const Terminal::TruckGate& data = terminal.gate.value();
    Set<Truck> queue{sim(), "gate.queue"};
    std::unordered_map<int, Truck*> at_stack;  // By container.

private:
    struct Day {
        double trucks = 0;
        Time service = 0;
    };

    [[nodiscard]] double utilisation() const;

    Time from_ = terminal.measured_from();
    Tally turns_;  // All in minutes.
    Tally waits_{Keep::moments};
    Tally services_{Keep::moments};
    std::map<double, Day> days_;  // Each begins when the gate opens.
};

struct Truck : SimElement {
    TruckGate& gate;
    TruckOrder order;
    Time at_lane = 0;
    Truck(TruckGate& member, const TruckOrder& given) : gate(member), order(given) {}

    /// A truck is started within the opening hours.
    Process process() override {
        const Time arrival = now();
        log(Step::Kind::truck_arrives);
        enter(gate.queue);
        co_await advance();  // until a lane has checked it in

        const Time passed = now();
        log(Step::Kind::truck_passes_gate);
        co_await advance(gate.data.drive);
        gate.at_stack[order.box.container] = this;
        gate.tell(member::stack, TruckAtStack{order});
        co_await advance();  // until the stacking crane has served it

        co_await advance(gate.data.drive);
        log(Step::Kind::truck_leaves);
        gate.count(arrival, at_lane, passed);
        gate.tell(member::containers, TruckLeft{order.box.container});
        destroy();
    }

    void log(Step::Kind kind) { gate.log(Step{kind, order.box.container}); }
};

/// A lane also serves the trucks that still queue when the gate closes.
struct GateLane : SimElement {
    TruckGate& gate;
    Stream services = sim().stream("service");
    explicit GateLane(TruckGate& member) : gate(member) {}

    Process process() override {
        while (true) {
            Truck& truck = co_await take(gate.queue);
            truck.at_lane = now();
            co_await advance(std::max(0.0, gate.data.service.sample(services, now())));
            truck.resume();
        }
    }
};

TruckGate::TruckGate(const Terminal& given) : terminal(given) {
    sends<TruckAtStack>(member::stack);
    sends<TruckLeft>(member::containers);
    for (int lane = 0; lane < data.lanes; ++lane) sim().create<GateLane>(*this).start();
    on<TruckOrder>([this](const TruckOrder& order) {
        sim().create<Truck>(*this, order).start(terminal.in_opening_hours(now(), Terminal::Shift::later));
    });
    on<TruckServed>([this](const TruckServed& served) {
        const auto found = at_stack.extract(served.container);
        if (!found) throw std::logic_error("the stack has served a truck that has not come to it");
        found.mapped()->resume();
    });
}

// Days count by their trucks, so that the quiet days before and after the ships do not hide an overload.
double TruckGate::utilisation() const {
    double sum = 0;
    for (const auto& [number, own] : days_) sum += own.trucks * own.service;
    return sum / std::max(1.0, static_cast<double>(turns_.count())) / (data.lanes * data.open_for);
}

void TruckGate::count(Time arrival, Time at_lane, Time passed) {
    constexpr Time minute = 60;
    if (terminal.warmup > 0 && arrival < from_) return;
    turns_.add((now() - arrival) / minute);
    waits_.add((at_lane - arrival) / minute);
    services_.add((passed - at_lane) / minute);
    constexpr Time rounding = 1e-3;
    Day& own = days_[std::floor((arrival + terminal.time_of_day - data.opens + rounding) / day)];
    own = {own.trucks + 1, own.service + passed - at_lane};
}

Figures TruckGate::further_figures() {
    Figures figures;
    const auto add = [&](const char* name, double minutes) {
        figures.add_summary(name, minutes, turns_.count(), "min");
    };
    figures.add("trucks_served", static_cast<double>(turns_.count()), "trucks");
    add("truck_turn_mean_min", turns_.mean());
    add("truck_turn_p95_min", turns_.percentile(95));
    add("truck_turn_max_min", turns_.max());
    add("truck_time.queue_min", waits_.mean());
    add("truck_time.lane_min", services_.mean());
    add("truck_time.stack_min", std::max(0.0, turns_.mean() - waits_.mean() - services_.mean()));
    figures.add("utilisation.gate_lane", utilisation(), "fraction");
    constexpr double full = 0.99;
    if (utilisation() >= full) {
        figures.warn(
            "the gate has more work than its lanes can do in the opening hours, so trucks pile up; raise gate.lanes, "
            "or widen gate.open");
    } else if (constexpr double long_wait = 60; waits_.mean() > long_wait) {
        figures.warn(
            "trucks queue for the gate for over an hour on average; raise gate.lanes, or spread the trucks with "
            "distributions for the dwell times");
    }
    return figures;
}

}  // namespace

void add_gate(Federation& federation, const Terminal& terminal) {
    if (terminal.gate) federation.add<TruckGate>(std::string{member::gate}, terminal);
}

}  // namespace hawser::container
