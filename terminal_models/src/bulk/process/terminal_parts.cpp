#include "bulk/process/terminal_parts.hpp"
#include <fmt/format.h>

namespace hawser::bulk {

namespace {

Yard::Layout layout_of(const YardData& yard) {
    return {std::max<std::size_t>(yard.strips, 1), to_tonnes(yard.grid * yard.grids_per_strip), to_tonnes(yard.grid),
            yard.storage_period};
}

/// Named by the scenario's word and its number on its side, as "ship.17".
template <class Kind>
struct Numbered final : Kind {
    Numbered(port::Quay& side, const Visit& given, const char* name) : Kind(side, given), word(name) {}
    [[nodiscard]] std::string default_name() const override { return fmt::format("{}.{}", word, this->visit.number); }

    const char* word;
};

}  // namespace

port::Machine& PartFactory::machine(Simulation& sim, MachineClass standard, const Machine& data) {
    switch (standard) {
        case MachineClass::loader: return sim.create<port::Loader>(data.name, data.rate, data.setup);
        case MachineClass::unloader: return sim.create<port::Unloader>(data.name, data.rate, data.setup);
        case MachineClass::dumper: return sim.create<port::Dumper>(data.name, data.rate, data.setup);
        case MachineClass::stacker: return sim.create<Stacker>(data.name, data.rate, data.setup);
        case MachineClass::reclaimer: break;
    }
    return sim.create<Reclaimer>(data.name, data.rate, data.setup);
}

port::Vehicle& PartFactory::vehicle(port::Quay& quay, Simulation& sim, const Vocabulary& words, const Visit& visit) {
    return create_vehicle(sim, quay, words, visit);
}

port::Channel& PartFactory::channel(Simulation& sim, const Fairway& fairway) {
    return sim.create<port::Channel>("channel", fairway);
}

port::Dispatcher& PartFactory::dispatcher(Simulation& sim, port::Storage& storage,
                                          const std::vector<port::Quay*>& quays) {
    return sim.create<port::Dispatcher>(storage, quays);
}

TerminalParts::TerminalParts(const Terminal& scenario, std::unique_ptr<PartFactory> factory, port::Storage* storage)
    : terminal(scenario), yard(sim(), "yard", layout_of(terminal.yard)),
      quays{{sim(), "inbound", Side::inbound, terminal.sides.inbound.words.holding},
            {sim(), "outbound", Side::outbound, terminal.sides.outbound.words.holding}},
      factory_(std::move(factory)) {
    lists.machines.resize(terminal.machines.size());
    if (storage == nullptr) build_yard();
    if (terminal.channel) channel = &factory_->channel(sim(), *terminal.channel);
    std::vector<port::Quay*> served;
    for (const Side side : both_sides) {
        if (terminal.sides[side].places.empty()) continue;
        build_side(side);
        served.push_back(&quays[side]);
    }
    dispatcher = &factory_->dispatcher(sim(), storage != nullptr ? *storage : yard, served);
}

void TerminalParts::build_yard() {
    using enum PartFactory::MachineClass;
    lists.yard = &yard;
    yard.allocation = terminal.yard.allocation;
    for (std::size_t number = 0; number < terminal.customers.size(); ++number) {
        const Customer& customer = terminal.customers[number];
        const double stock =
            customer.blend.empty() ? to_tonnes(terminal.largest_pile(number)) * terminal.yard.initial_fill : 0;
        yard.add_customer({customer.name, customer.strips, to_tonnes(customer.quota), stock, true, customer.efficiency,
                           customer.blend});
    }
    for (const auto& [name, rate, is_shared] : terminal.belts) {
        belts_.push_back(is_shared ? std::make_unique<port::SharedBelt>(sim(), "belt." + name, rate)
                                   : std::make_unique<port::Belt>(sim(), "belt." + name, rate));
        lists.belts.push_back(belts_.back().get());
    }
    for (const std::size_t index : terminal.sides.inbound.yard_machines)
        yard.add_stacker(add_machine(stacker, index), terminal.machines[index].reach);
    for (const std::size_t index : terminal.sides.outbound.yard_machines)
        yard.add_reclaimer(add_machine(reclaimer, index), terminal.machines[index].reach);
}

port::Machine& TerminalParts::add_machine(PartFactory::MachineClass standard, std::size_t index) {
    port::Machine& machine = factory_->machine(sim(), standard, terminal.machines[index]);
    for (const std::size_t belt : terminal.machines[index].belts) machine.add_belt(*lists.belts.at(belt));
    return *(lists.machines[index] = &machine);
}

void TerminalParts::build_side(Side side) {
    const SideData& data = terminal.sides[side];
    port::Quay& quay = quays[side];
    quay.efficiency = data.efficiency;
    quay.machines_per_vehicle = data.machines_per_vehicle;
    if (data.by_water()) quay.channel = channel;
    quay.berthing = data.berthing;
    quay.reassign = data.reassign;
    quay.stages = data.stages;
    quay.patience = data.patience;
    quay.patience_for_smaller = data.patience_for_smaller;
    quay.laytime = data.laytime;
    quay.laytime_rate = data.laytime_rate;
    quay.waiting.times().keep_percentiles();
    quay.in_port.times().keep_percentiles();
    if (data.schedule) {
        quay.listeners.emplace_back([this](const port::Vehicle& vehicle, port::Step step) {
            if (const std::optional<Event> event = event_of(vehicle, step, vehicle.quay().berths()))
                listed.note(*event);
        });
    }
    add_places(side);
    lists.quays[side] = {&quay};
    lists.berths[side] = quay.berths();
    add_machines(side);
}

void TerminalParts::add_places(Side side) {
    const SideData& data = terminal.sides[side];
    for (std::size_t place = 0; place < data.places.size(); ++place) {
        const std::string name = fmt::format("{}_{}.{}", terminal.key_of(side), data.words.place, place + 1);
        const double largest = data.places[place] == any_load ? forever : to_tonnes(data.places[place]);
        const Room room = data.room(place);
        port::Berth& berth = *berths_.emplace_back(
            data.has_quays ? std::make_unique<port::ContinuousBerth>(sim(), name, room.length, room.gap, largest)
                           : std::make_unique<port::Berth>(sim(), name, largest));
        berth.length = room.length;
        berth.depth = room.depth;
        quays[side].add(berth);
    }
}

// `belt_rate` and `run_out` are those of a belt that each job has to itself.
void TerminalParts::add_machines(Side side) {
    using enum PartFactory::MachineClass;
    const SideData& data = terminal.sides[side];
    port::Quay& quay = quays[side];
    const auto standard =
        side == Side::outbound ? loader : (terminal.kind == Kind::export_terminal ? dumper : unloader);
    for (const std::size_t index : data.machines) {
        port::Machine& machine = add_machine(standard, index);
        std::vector<port::Berth*> reach;
        for (const std::size_t place : terminal.machines[index].reach) reach.push_back(quay.berths().at(place));
        if (terminal.handles_containers) {
            quay.add(machine, reach);
            continue;
        }
        const std::string name = fmt::format("{}_belt.{}", to_string(side), quay.lines().size() + 1);
        port::Belt& belt =
            *belts_.emplace_back(std::make_unique<port::Belt>(sim(), name, data.belt_rate, data.run_out));
        if (data.reassign) belt.set_capacity(forever, {});  // A machine leaves its job without that job's belt.
        quay.add(machine, reach, &belt, terminal.machines[index].metres);
    }
}

void TerminalParts::receive(const Visit& visit) {
    factory_->vehicle(quays[visit.side], sim(), terminal.sides[visit.side].words, visit).start(visit.arrival);
}

void TerminalParts::turn_away(const Visit& visit) {
    listed.note(lists.turned_away.emplace_back(Event{Event::Kind::turned_away, now(), visit}));
}

port::Vehicle& create_vehicle(Simulation& sim, port::Quay& quay, const Vocabulary& words, const Visit& visit) {
    if (words.vehicle == "train") return sim.create<Numbered<port::Train>>(quay, visit, "train");
    if (words.vehicle == "barge") return sim.create<Numbered<port::Barge>>(quay, visit, "barge");
    return sim.create<Numbered<port::Ship>>(quay, visit, "ship");
}

}  // namespace hawser::bulk
