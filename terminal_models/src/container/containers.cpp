// The container terminal's member for the ships in their port, their load plans, and the way of every container.
#include <fmt/format.h>
#include <hawser/pdl.hpp>
#include <hawser/terminal_models/container/land_side.hpp>
#include "container/add_members.hpp"
#include "container/cargo.hpp"
#include "container/export_room.hpp"
#include "container/sea_port.hpp"

namespace hawser::container {

namespace {

class Containers final : public Member, SeaPort::Listener {
public:
    struct Progress {
        std::vector<int> cranes;  // Once they may begin.
        int moves_left = 0;
        int exports_to_come = 0;  // By truck.
        bool has_left = false;
        port::Signal news{"the port or its cranes"};
    };

    explicit Containers(const Terminal& given);

    [[nodiscard]] Figures figures() override;
    [[nodiscard]] Figures further_figures() override { return port_figures_; }

    /// Deals the holds out to the ship's cranes. Without a gate, also has its exports put in the stack.
    void plan(int ship);
    /// For a ship that has left without being served.
    void cancel(int ship);
    /// Sends a truck with the export as soon as there is room for it.
    void request_room(int container);
    void tell_paces();

    Terminal terminal;
    Cargo cargo{sim(), terminal};
    std::deque<Progress> progress{cargo.ships.size()};
    ExportRoom export_room{terminal.stack.lanes * terminal.stack.export_room()};
    SeaPort port{sim(), terminal, *this};
    Var<int> ships_to_come = static_cast<int>(cargo.ships.size());
    Var<int> under_way = 0;  // Containers that have yet to reach their ship or the stack.
    Var<int> trucks_to_leave = 0;
    Var<std::vector<CranePace>> paces;  // Those that the quay has yet to hear of.

private:
    // With a gate, a ship needs all its exports in the stack. Without one, it needs room for them.
    [[nodiscard]] int need_of(int ship) const override {
        if (terminal.gate) return at(progress, ship).exports_to_come == 0 ? 0 : 1;
        return shares_room_ ? export_room.need_of(ship) : 0;
    }
    [[nodiscard]] int offer() const override { return !terminal.gate && shares_room_ ? export_room.free_slots() : 0; }
    void on_call(int ship) override {
        if (!terminal.gate) export_room.take_all(ship);
    }
    void on_start(int ship, std::vector<int> cranes) override {
        at(progress, ship).cranes = std::move(cranes);
        at(progress, ship).news.give();
    }
    void on_leaving(int ship) override {
        at(progress, ship).has_left = true;
        at(progress, ship).news.give();
    }
    void on_pace(int crane, double factor) override {
        paces.modify([&](std::vector<CranePace>& all) { all.push_back({crane, factor}); });
    }

    void move(const Moved& moved);
    void admit_exports();
    void send_truck(int container);
    [[noreturn]] void fail_at_standstill() const;

    Time measured_from_ = terminal.measured_from();
    bool shares_room_ = takes_several_ships(port.data());
    std::vector<std::vector<Hold>> holds_;  // Per crane, of the ship that has berthed last.
    std::vector<int> on_agv_ = std::vector<int>(static_cast<std::size_t>(terminal.transport.agvs));
    int categories_ = 0;
    int moved_ = 0;
    bool has_late_exports_ = false;
    bool has_stranded_exports_ = false;
    Figures port_figures_;
};

/// A ship as the terminal sees it. Its way to the berth and back is a process of the port.
struct Ship : SimElement {
    Containers& member;
    int number;
    Containers::Progress& own = at(member.progress, number);
    Ship(Containers& system, int given) : member(system), number(given) {}

    Process process() override {
        member.log(Step{Step::Kind::ship_arrives, number});
        co_await advance_until([&] { return !own.cranes.empty() || own.has_left; }, own.news);
        if (own.cranes.empty()) {
            member.cancel(number);
        } else {
            co_await be_served();
        }
        co_await advance_until([&] { return own.has_left; }, own.news);
        --member.ships_to_come;
        destroy();
    }

    Process be_served() {
        if (member.terminal.ships.mooring == 0) co_await advance(0);  // Mooring is an event, however short.
        member.log(Step{Step::Kind::ship_berths, number, member.port.call_of(number).place});
        member.plan(number);
        member.tell_paces();
        member.tell(member::quay, ShipBerthed{number});
        member.tell(member::control, ShipBerthed{number});
        co_await advance_until([&] { return own.moves_left == 0; }, own.news);
        member.log(Step{Step::Kind::ship_leaves, number});
        if (!member.terminal.gate) member.export_room.release_all(number);
        member.port.finish(number);
    }
};

struct Schedule : SimElement {
    Containers& member;
    explicit Schedule(Containers& system) : member(system) {}

    Process process() override {
        const Time lead_in = member.terminal.lead_in();
        for (int number = 0; const Cargo::Ship& ship : member.cargo.ships) {
            if (number > 0 || lead_in + ship.arrival > 0) co_await advance_to(lead_in + ship.arrival);
            sim().create<Ship>(member, number).start();
            member.port.arrive(number++);
        }
        co_await advance_until([&] { return member.ships_to_come + member.under_way == 0; }, member.ships_to_come,
                               member.under_way);
        if (member.terminal.gate) {
            member.tell(member::stack, ShipsDone{static_cast<int>(member.cargo.ships.size())});
            co_await advance_until([&] { return member.trucks_to_leave == 0; }, member.trucks_to_leave);
        }
        sim().stop();
    }
};

/// Sends each export on its way, its dwell time before its ship arrives.
struct Shipper : SimElement {
    Containers& member;
    std::vector<std::pair<Time, int>> deliveries;

    explicit Shipper(Containers& system) : member(system) {
        const Terminal& terminal = member.terminal;
        const Time lead_in = terminal.lead_in();
        Stream dwells = sim().stream("export_dwell");
        for (int number = 0; const Cargo::Container& container : member.cargo.containers) {
            const int own = number++;
            if (container.is_import) continue;
            const Time arrival = at(member.cargo.ships, container.ship).arrival;
            const Time dwell = dwell_from(terminal.stack.export_dwell, dwells, lead_in + arrival);
            const Time due = terminal.in_opening_hours(lead_in + arrival - dwell, Terminal::Shift::earlier);
            // The few that would come before the run are spread over its first day.
            if (at(member.progress, container.ship).exports_to_come > 0)
                deliveries.emplace_back(due >= 0 ? due : std::fmod(-due, day), own);
        }
        std::ranges::sort(deliveries);
    }

    Process process() override {
        for (const auto& [due, container] : deliveries) {
            co_await advance_to(due);
            member.request_room(container);
        }
    }
};

/// Tells the quay of breakdowns and of new rates.
struct PaceReporter : SimElement {
    Containers& member;
    explicit PaceReporter(Containers& system) : member(system) {}

    Process process() override {
        while (true) {
            co_await advance_until([&] { return !member.paces->empty(); }, member.paces);
            member.tell_paces();
        }
    }
};

Containers::Containers(const Terminal& given) : terminal(given) {
    sends<ShipBerthed>(member::quay);
    sends<ShipBerthed>(member::control);
    on<HoldsOf>([this](const HoldsOf& request) { return at(holds_, request.crane); });
    on<Carried>([this](const Carried& request) { return cargo.box_of(at(on_agv_, request.agv)); });
    on<Moved>([this](const Moved& moved) { move(moved); });
    for (std::size_t number = 0; const Cargo::Ship& ship : cargo.ships) {
        const bool can_be_served = port.announce(ship.arrival, ship.unloads, ship.loads);
        progress[number].moves_left = ship.unloads + ship.loads;
        progress[number++].exports_to_come = can_be_served ? ship.loads : 0;
        export_room.add_ship(can_be_served ? ship.full_loads : 0);
    }
    sim().create<Schedule>(*this).start();
    if (terminal.port) sim().create<PaceReporter>(*this).start();
    if (!terminal.gate) {
        sends<PlaceExports>(member::stack);
        return;
    }
    sends<TruckOrder>(member::gate);
    sends<ShipsDone>(member::stack);
    on<TruckLeft>([this](const TruckLeft& /*message*/) { --trucks_to_leave; });
    sim().create<Shipper>(*this).start();
}

void Containers::plan(int ship) {
    const Cargo::Ship& data = at(cargo.ships, ship);
    const std::vector<int>& cranes = at(progress, ship).cranes;
    const int end = data.first_container + data.unloads + data.loads;
    under_way += data.unloads + data.loads;
    if (terminal.gate) {
        trucks_to_leave += data.unloads;
    } else {
        PlaceExports exports;
        for (int container = data.first_container; container < end; ++container) {
            if (!at(cargo.containers, container).is_import) exports.boxes.push_back(cargo.box_of(container));
        }
        const std::vector<int> lanes = ask(member::stack, exports);
        for (int i = 0; const Box box : exports.boxes) at(cargo.containers, box.container).lane = at(lanes, i++);
    }
    holds_.assign(static_cast<std::size_t>(terminal.quay.cranes), {});
    int container = data.first_container;
    for (std::size_t number = 0; const auto [unloads, loads] : data.holds) {
        const int crane = cranes[number++ % cranes.size()];
        Hold& hold = at(holds_, crane).emplace_back();
        for (int i = 0; i < unloads; ++i) hold.unloads.push_back(container++);
        for (int i = 0; i < loads; ++i, ++container) {
            if (i % terminal.ships.category_size == 0) ++categories_;
            hold.loads.push_back({container, at(cargo.containers, container).lane, categories_});
            log_detail(*this, terminal, {Step::Kind::planned, container, crane, categories_});
        }
    }
}

void Containers::cancel(int ship) {
    if (!terminal.gate) {
        export_room.release_all(ship);
        port.ask_again();
        return;
    }
    const bool was_turned_away = port.call_of(ship).at(bulk::Event::Kind::arrive) == forever;
    has_stranded_exports_ = has_stranded_exports_ || (!was_turned_away && at(cargo.ships, ship).loads > 0);
    export_room.give_up(ship);
    admit_exports();
}

void Containers::request_room(int container) {
    const Cargo::Container& own = at(cargo.containers, container);
    if (at(progress, own.ship).has_left) return;
    if (own.is_empty) {
        send_truck(container);
        return;
    }
    export_room.request(own.ship, container);
    admit_exports();
    has_late_exports_ = has_late_exports_ || export_room.has_requests();
}

void Containers::admit_exports() {
    export_room.grant_requests([this](int container) { send_truck(container); });
}

void Containers::send_truck(int container) {
    ++trucks_to_leave;
    tell(member::gate, TruckOrder{TruckOrder::Kind::bring, cargo.box_of(container)});
}

void Containers::tell_paces() {
    const std::vector<CranePace> all = paces;
    paces = std::vector<CranePace>{};
    for (const CranePace& pace : all) tell(member::quay, pace);
}

void Containers::move(const Moved& moved) {
    constexpr std::array steps{Step::Kind::onto_ship, Step::Kind::onto_agv, Step::Kind::into_stack};
    log_detail(*this, terminal, {steps.at(static_cast<std::size_t>(moved.to)), moved.container, moved.where});
    Cargo::Container& container = at(cargo.containers, moved.container);
    Progress& ship = at(progress, container.ship);
    port.note_progress();
    if (moved.to == Moved::To::agv) at(on_agv_, moved.where) = moved.container;
    if (moved.to == (container.is_import ? Moved::To::agv : Moved::To::ship) && --ship.moves_left == 0)
        ship.news.give();
    if (moved.to == (container.is_import ? Moved::To::stack : Moved::To::ship)) {
        moved_ += now() >= measured_from_ ? 1 : 0;
        --under_way;
    } else if (container.is_import || !terminal.gate) {
        return;
    } else if (moved.to == Moved::To::stack) {
        container.lane = moved.where;
        if (--ship.exports_to_come == 0) port.ask_again(container.ship);
    } else if (!container.is_empty) {
        export_room.release(container.ship);
        admit_exports();
    }
}

void Containers::fail_at_standstill() const {
    std::string message = "the terminal has come to a standstill with work left";
    const auto stuck = std::ranges::find(progress, false, &Progress::has_left);
    if (stuck != progress.end()) {
        const auto ship = static_cast<int>(stuck - progress.begin());
        const char* cause = "is never finished; see that each crane that is stopped goes on again";
        if (stuck->cranes.empty()) {
            cause = need_of(ship) <= offer() ? "never gets to a berth; check the rules, the closures and the tide"
                                             : "never gets its exports into the stack; raise stack.export_bays";
        } else if (stuck->moves_left == 0) {
            cause = "never leaves; check the rules, the closures and the tide";
        }
        message += fmt::format(": {} {}", port.name_of(ship), cause);
    }
    for (const std::string& warning : port_figures_.warnings()) {
        if (warning.find(".pdl") != std::string::npos) message += "\n" + warning;
    }
    throw std::logic_error(message);
}

Figures Containers::figures() {
    port_figures_ = port.figures();
    if (ships_to_come > 0 || under_way > 0 || trucks_to_leave > 0) fail_at_standstill();
    for (int ship = 0; terminal.logging.calls && ship < std::ssize(progress); ++ship) log(port.call_of(ship));
    Figures figures;
    figures.add("containers_moved", moved_, "containers");
    figures.add("time_in_port_mean_h", port.mean_hours_in_port(), "h");
    figures.add("time_at_berth_mean_h", port.mean_hours_at_berth(), "h");
    if (terminal.warmup > 0 && moved_ == 0)
        figures.warn("no container moves after the warm-up, so the figures say nothing; shorten run.warmup");
    if (has_late_exports_) {
        figures.warn(
            "the stack was full of exports at times, so exports came later than stack.export_dwell says, and ships may "
            "have waited for them; raise stack.export_bays, or shorten stack.export_dwell");
    }
    if (has_stranded_exports_)
        figures.warn("some ships left without their exports, which stay in the stack to the end of the run");
    return figures;
}

}  // namespace

void add_containers(Federation& federation, const Terminal& terminal) {
    federation.add<Containers>(std::string{member::containers}, terminal);
}

}  // namespace hawser::container
