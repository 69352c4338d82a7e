// The container terminal's member for ships, their holds and load plans, and the place of every container.
#include <cmath>
#include <hawser/pdl.hpp>
#include <hawser/terminal_models/container/messages.hpp>
#include "container/add_members.hpp"

namespace hawser::container {

namespace {

class Containers : public Member {
public:
    explicit Containers(const Terminal& given);

    [[nodiscard]] Figures figures() override {
        if (ships_to_come > 0 || under_way > 0)
            throw std::logic_error("the terminal has come to a standstill with work left");
        Figures figures;
        figures.add("containers_moved", moved_, "containers");
        figures.add("time_in_port_mean_h", time_in_port.mean() / 3600, "h");
        figures.add("time_at_berth_mean_h", time_at_berth.mean() / 3600, "h");
        return figures;
    }

    /// Makes the holds of the ship that is about to berth, and has its load containers put in the stack.
    void plan_ship();

    Terminal terminal;
    Resource berth{sim(), "berth"};
    Var<int> ships_to_come = terminal.ships.count;
    Var<int> for_the_ship = 0;  // Containers that have yet to leave or reach the ship.
    Var<int> under_way = 0;     // Containers that have yet to reach where they are going.
    Tally time_in_port{Keep::moments};
    Tally time_at_berth{Keep::moments};

private:
    struct Container {
        Moved::To place;
        Moved::To goal;
        bool empty;
    };

    int make_container(Moved::To place, Moved::To goal) {
        containers_.push_back({place, goal, stream_.chance(terminal.ships.empty_share)});
        ++for_the_ship;
        ++under_way;
        return static_cast<int>(containers_.size()) - 1;
    }
    [[nodiscard]] Box box_of(int container) const { return {container, at(containers_, container).empty ? 1 : 0}; }
    void move(const Moved& moved);

    Stream stream_ = sim().stream("holds");
    std::vector<Container> containers_;
    std::vector<std::vector<Hold>> holds_;  // Per crane.
    std::vector<int> on_agv_ = std::vector<int>(static_cast<std::size_t>(terminal.transport.agvs));
    int categories_ = 0;
    int moved_ = 0;
};

struct Ship : SimElement {
    Containers& port;
    int number;
    Ship(Containers& system, int given) : port(system), number(given) {}

    Process process() override {
        const Time arrival = now();
        port.log(Step{Step::Kind::ship_arrives, number});
        const Claim berth = co_await port.berth.claim();
        const Time berthed = now();
        co_await advance(port.terminal.ships.mooring);

        port.log(Step{Step::Kind::ship_berths, number});
        port.plan_ship();
        port.tell(member::quay, ShipBerthed{number});
        port.tell(member::control, ShipBerthed{number});
        co_await advance_until([&] { return port.for_the_ship == 0; }, port.for_the_ship);

        port.log(Step{Step::Kind::ship_leaves, number});
        co_await advance(port.terminal.ships.mooring);
        port.time_in_port.add(now() - arrival);
        port.time_at_berth.add(now() - berthed);
        --port.ships_to_come;
        destroy();
    }
};

struct Schedule : SimElement {
    Containers& port;
    explicit Schedule(Containers& system) : port(system) {}

    Process process() override {
        auto intervals = sim().stream("intervals");
        for (int ship = 0; ship < port.terminal.ships.count; ++ship) {
            if (ship > 0) co_await advance(std::max(0.0, port.terminal.ships.interval.sample(intervals, now())));
            sim().create<Ship>(port, ship).start();
        }
        co_await advance_until([&] { return port.ships_to_come + port.under_way == 0; }, port.ships_to_come,
                               port.under_way);
        sim().stop();
    }
};

Containers::Containers(const Terminal& given) : terminal(given) {
    sends<ShipBerthed>(member::quay);
    sends<ShipBerthed>(member::control);
    sends<PlaceExports>(member::stack);
    on<HoldsOf>([this](const HoldsOf& request) { return at(holds_, request.crane); });
    on<Carried>([this](const Carried& request) { return box_of(at(on_agv_, request.agv)); });
    on<Moved>([this](const Moved& moved) { move(moved); });
    sim().create<Schedule>(*this).start();
}

void Containers::plan_ship() {
    holds_.assign(static_cast<std::size_t>(terminal.quay.cranes), {});
    PlaceExports exports;
    for (int number = 0; number < terminal.ships.holds; ++number) {
        Hold& hold = at(holds_, number % terminal.quay.cranes).emplace_back();
        const long unloads = std::lround(terminal.ships.unloads.sample(stream_));
        const long loads = std::lround(terminal.ships.loads.sample(stream_));
        for (long i = 0; i < unloads; ++i) hold.unloads.push_back(make_container(Moved::To::ship, Moved::To::stack));
        for (long i = 0; i < loads; ++i) {
            if (i % terminal.ships.category_size == 0) ++categories_;
            hold.loads.push_back({make_container(Moved::To::stack, Moved::To::ship), 0, categories_});
            exports.boxes.push_back(box_of(hold.loads.back().container));
            log(Step{Step::Kind::planned, hold.loads.back().container, number % terminal.quay.cranes, categories_});
        }
    }
    const std::vector<int> lanes = ask(member::stack, exports);
    auto lane = lanes.begin();
    for (int number = 0; number < terminal.ships.holds; ++number) {
        for (Export& load : at(at(holds_, number % terminal.quay.cranes), number / terminal.quay.cranes).loads)
            load.lane = *lane++;
    }
}

void Containers::move(const Moved& moved) {
    constexpr std::array steps{Step::Kind::onto_ship, Step::Kind::onto_agv, Step::Kind::into_stack};
    log(Step{steps.at(static_cast<std::size_t>(moved.to)), moved.container, moved.where});
    Container& container = at(containers_, moved.container);
    if (container.place == Moved::To::ship || moved.to == Moved::To::ship) --for_the_ship;
    container.place = moved.to;
    if (moved.to == Moved::To::agv) at(on_agv_, moved.where) = moved.container;
    if (moved.to != container.goal) return;
    ++moved_;
    --under_way;
}

}  // namespace

void add_containers(Federation& federation, const Terminal& terminal) {
    federation.add<Containers>(std::string{member::containers}, terminal);
}

}  // namespace hawser::container
