#include "container/sea_port.hpp"
#include <hawser/events.hpp>
#include <hawser/terminal_models/port/stated_needs.hpp>
#include "port/endless_storage.hpp"

namespace hawser::container {

namespace {

int number_of(const port::Visit& visit) { return static_cast<int>(visit.number) - 1; }

double rate_of(const port::Machine& machine) {
    const port::Job* const job = machine.current_job();
    const port::Vehicle* const ship = job != nullptr ? job->vehicle() : nullptr;
    if (ship == nullptr) return machine.current_rate();
    return (job->rate_of ? job->rate_of(machine) : machine.current_rate()) * ship->quay().efficiency *
           ship->visit.efficiency;
}

/// The standard process ends its turn at once, unless the job is halted.
bool is_at_work(const port::Machine& machine) {
    const port::Job* const job = machine.current_job();
    if (job == nullptr || !job->has_begun()) return false;
    const auto is_stopped = [](const port::Turn& turn) {
        return turn.machine->is_down() || turn.machine->current_rate() == 0;
    };
    const auto is_open = [&](const port::Turn& turn) { return turn.machine == &machine && !turn.is_done; };
    return std::ranges::any_of(job->turns(), is_open) && std::ranges::none_of(job->turns(), is_stopped);
}

template <class Item>
void append(Snapshot::Some<Item>& all, const Snapshot::Some<Item>& more) {
    for (const Item& item : more.first) all.add([&] { return item; });
    all.count += more.count - more.first.size();
}

}  // namespace

/// The terminal, as the port's storage.
template <class Base>
class SeaPort::StackStorage final : public Base, public port::StatedNeeds {
public:
    explicit StackStorage(SeaPort& port) : Base("the stack"), port_(port) { this->news.add(port.exports_news_); }

private:
    [[nodiscard]] bool can_ever_serve(const port::Visit& /*visit*/) const override { return true; }
    [[nodiscard]] bool can_serve(const port::Visit& visit, bool /*within_reach*/) const override {
        return port_.listener_.need_of(number_of(visit)) <= port_.listener_.offer();
    }
    [[nodiscard]] std::vector<port::Kilograms> needs_of(const port::Visit& visit) const override {
        return {port_.listener_.need_of(number_of(visit))};
    }
    [[nodiscard]] std::vector<port::Kilograms> amounts_on_offer(port::Side /*side*/,
                                                                bool /*within_reach*/) const override {
        return {port_.listener_.offer()};
    }
    [[nodiscard]] std::vector<std::uint32_t> take_changed_needs() override {
        return std::exchange(port_.changed_needs_, {});
    }
    [[nodiscard]] std::unique_ptr<port::Reservation> reserve(const port::Visit& visit, port::Job& job) override {
        job.work_until(port_.calls_.at(visit.number - 1).is_done);
        port_.listener_.on_call(number_of(visit));
        return nullptr;
    }

    SeaPort& port_;
};

SeaPort::SeaPort(Simulation& outer, const Terminal& terminal, Listener& listener)
    : Monitor(outer, {}), outer_(outer), terminal_(terminal), listener_(listener), data_(describe_port(terminal)),
      lead_in_(terminal.lead_in()), sim_(outer.seed(), outer.replication()), visits_(sim_, data_, port::Side::inbound),
      cranes_(data_.machines.size()), synced_at_(lead_in_), last_progress_(lead_in_) {
    // A storage that is always ready has the faster index.
    if (terminal.gate || takes_several_ships(data_)) {
        storage_ = std::make_unique<StackStorage<port::Storage>>(*this);
    } else {
        storage_ = std::make_unique<StackStorage<port::EndlessStorage>>(*this);
    }
    sim_.print_warnings(false);
    if (terminal.port && terminal.port->start_with_rules) {
        started_ = terminal.port->start_with_rules(sim_, data_, *storage_);
    } else {
        auto& parts = sim_.create<bulk::TerminalParts>(data_, std::make_unique<bulk::PartFactory>(), storage_.get());
        started_ = {&parts, [&parts](const bulk::Totals& totals) { return figures_of(parts, totals); }};
    }
    started_.parts->quays.inbound.listeners.emplace_back(
        [this](const port::Vehicle& vehicle, port::Step step) { follow(vehicle, step); });
    start_stoppages(*started_.parts);
    schedule_at(sim_, data_.warmup, [this] { sim_.reset_statistics(); }, {"end of warm-up", Priority{INT16_MIN}});
    wake_at(0, lead_in_);
}

SeaPort::~SeaPort() { sim_.trace_to(nullptr); }

bool SeaPort::announce(Time arrival, int unloads, int loads) {
    port::Visit visit = visits_.next().value().visit;
    if (!data_.sides.inbound.schedule) visit.arrival = arrival / hour;
    visit.load = port::from_tonnes(unloads + loads);
    if (visit.hull.ballast_draught == 0) visit.hull.ballast_draught = visit.hull.draught;  // It leaves laden.
    calls_.push_back({visit,
                      {.ship = number_of(visit),
                       .unloads = unloads,
                       .loads = loads,
                       .ship_class = visit.ship_class,
                       .hull = visit.hull,
                       .arrival = visit.arrival}});
    return started_.parts->dispatcher->can_ever_serve(started_.parts->quays.inbound, visit);
}

void SeaPort::arrive(int ship) {
    post([this, ship] {
        bulk::TerminalParts& parts = *started_.parts;
        Call& call = calls_.at(static_cast<std::size_t>(ship));
        ++arrived_;
        const bool can_be_served = parts.dispatcher->can_ever_serve(parts.quays.inbound, call.visit);
        call.visit.arrival = call.entry.arrival = sim_.now();
        if (can_be_served) return parts.receive(call.visit);
        parts.turn_away(call.visit);
        call.entry.at(bulk::Event::Kind::turned_away) = sim_.now();
        ++left_;
        listener_.on_leaving(ship);
    });
}

void SeaPort::finish(int ship) {
    post([this, ship] { calls_.at(static_cast<std::size_t>(ship)).is_done = true; });
    if (terminal_.ships.mooring > 0)
        wake_at(hours_now() + (terminal_.ships.mooring / hour), outer_.now() + terminal_.ships.mooring);
}

void SeaPort::ask_again(std::optional<int> ship) {
    if (ship) changed_needs_.push_back(static_cast<std::uint32_t>(*ship + 1));
    if (arrived_ > left_) post([this] { exports_news_.give(); });
}

Time SeaPort::hours_now() const {
    return outer_.now() == synced_at_ ? sim_.now() : std::max(sim_.now(), (outer_.now() - lead_in_) / hour);
}

void SeaPort::post(std::function<void()> change) {
    const auto apply = [this, change = std::move(change)] {
        note_progress();
        run_until(hours_now());
        change();
        run_until(sim_.now());
    };
    schedule_at(outer_, outer_.now(), apply, {"the port"});
}

// A time that the scenario gives in seconds is scheduled in seconds first, and so is not rounded through hours.
void SeaPort::wake_at(Time hours, Time seconds) {
    if (!wakes_.insert(hours).second) return;
    const auto wake = [this, hours] {
        wakes_.erase(hours);
        run_until(std::max(hours, sim_.now()));
    };
    schedule_at(outer_, std::max(seconds, outer_.now()), wake, {"the port"});
}

void SeaPort::run_until(Time hours) {
    constexpr Time patience = 365 * day;
    if (left_ == calls_.size() && left_ > 0) return;
    if (TraceSink* const sink = outer_.trace_sink() != nullptr ? this : nullptr; sink != sim_.trace_sink())
        sim_.trace_to(sink);
    synced_at_ = outer_.now();
    while (sim_.run_until(hours) == Ending::stopped) {
    }
    update_paces();
    const Time next = sim_.next_time();
    const bool may_go_on = arrived_ < calls_.size() || outer_.now() < last_progress_ + patience;
    if (may_go_on && next < (wakes_.empty() ? forever : *wakes_.begin())) wake_at(next, lead_in_ + (next * hour));
}

void SeaPort::follow(const port::Vehicle& vehicle, port::Step step) {
    const port::Quay& quay = vehicle.quay();
    const int ship = number_of(vehicle.visit);
    CallEntry& entry = calls_.at(vehicle.visit.number - 1).entry;
    if (step == port::Step::halt || step == port::Step::go_on) return;
    note_progress();
    if (const std::optional<bulk::Event> event = bulk::event_of(vehicle, step, quay.berths())) {
        entry.at(event->kind) = sim_.now();
        entry.place = static_cast<int>(event->place);
        entry.hull = vehicle.visit.hull;
        entry.departure = vehicle.visit.departure;
        entry.waits = vehicle.waited();
        const Time alongside = entry.at(bulk::Event::Kind::berth) + (data_.channel ? data_.channel->transit : 0);
        if (event->kind == bulk::Event::Kind::depart && alongside <= sim_.now()) at_berth_.add(sim_.now() - alongside);
    }
    if (step == port::Step::arrive) {
        entry.arrival = sim_.now();
    } else if (step == port::Step::call) {
        entry.called = sim_.now();
        entry.position = vehicle.position();
        entry.cranes = static_cast<int>(vehicle.job().turns().size());
    } else if (step == port::Step::berth && terminal_.ships.mooring > 0) {
        wake_at(sim_.now() + (terminal_.ships.mooring / hour), outer_.now() + terminal_.ships.mooring);
    } else if (step == port::Step::start) {
        std::vector<int> cranes;
        for (const port::Turn& turn : vehicle.job().turns()) {
            const std::size_t crane = bulk::position_of(turn.machine, started_.parts->lists.machines);
            cranes_.at(crane).own_rate = -1;  // So that its rate for this ship is asked.
            cranes.push_back(static_cast<int>(crane));
        }
        listener_.on_start(ship, std::move(cranes));
    } else if (step == port::Step::depart) {
        ++left_;
        listener_.on_leaving(ship);
    }
}

// Breakdowns, closures and rules act on the port's machines, which stand for the quay cranes.
void SeaPort::update_paces() {
    for (std::size_t number = 0; number < cranes_.size(); ++number) {
        const port::Machine& machine = *started_.parts->lists.machines[number];
        Crane& crane = cranes_[number];
        if (std::exchange(crane.own_rate, machine.current_rate()) != machine.current_rate())
            crane.rate = rate_of(machine);
        if (is_at_work(machine)) {
            throw std::logic_error(machine.name() +
                                   " has a process of its own that takes time, but the terminal's cranes move the "
                                   "containers; remove that process, and set the crane's Rate or write RateOf");
        }
        const double pace = machine.is_down() ? 0 : crane.rate / machine.rate;
        if (std::exchange(crane.pace, pace) != pace) listener_.on_pace(static_cast<int>(number), pace);
    }
}

Figures SeaPort::figures() {
    constexpr Time shortest = 1e-9;
    data_.length = std::max(sim_.now() - data_.warmup, shortest);
    if (sim_.now() < data_.warmup) sim_.reset_statistics();
    return started_.figures(started_.parts->lists.totals(data_, sim_.now()));
}

void SeaPort::record(const TraceEntry& entry) {
    TraceData data = entry.data;
    if (data.time) data.time = outer_.now() + ((*data.time - entry.time) * hour);
    if (TraceSink* const sink = outer_.trace_sink())
        sink->record(TraceEntry::of(outer_.now(), entry.site, "port." + entry.subject, entry.action, std::move(data)));
}

void SeaPort::add_to_snapshot(Snapshot& snapshot) const {
    Snapshot own = sim_.snapshot();
    for (Snapshot::Process& process : own.processes.first) {
        process.name.insert(0, "port.");
        if (process.status == Status::scheduled) process.waits_for += " on the port's clock, in hours";
    }
    // The parts have a yard and a second side, which a container terminal does not use.
    own.variables.count -= std::erase_if(own.variables.first, [](const auto& one) { return one.name == "yard.stock"; });
    own.sets.count -= std::erase_if(own.sets.first, [](const auto& set) { return set.name.starts_with("outbound."); });
    append(snapshot.processes, own.processes);
    append(snapshot.conditions, own.conditions);
    append(snapshot.sets, own.sets);
    append(snapshot.resources, own.resources);
    append(snapshot.variables, own.variables);
}

}  // namespace hawser::container
