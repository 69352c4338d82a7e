#include "bulk/process/terminal_parts.hpp"
#include <fmt/format.h>
#include <hawser/engine/text/strings.hpp>

namespace hawser::bulk {

namespace {

Yard::Layout layout_of(const YardData& yard) {
    return {yard.strips, to_tonnes(yard.grid * yard.grids_per_strip), to_tonnes(yard.grid), yard.storage_period};
}

/// Named by the scenario's word and its number on its side, as "ship.17".
template <class Kind>
struct Numbered final : Kind {
    Numbered(port::Quay& side, const Visit& given, const char* name) : Kind(side, given), word(name) {}
    [[nodiscard]] std::string default_name() const override { return fmt::format("{}.{}", word, this->visit.number); }

    const char* word;
};

}  // namespace

TerminalParts::TerminalParts(const Terminal& scenario, Replacements replacements)
    : terminal(scenario), yard(sim(), "yard", layout_of(terminal.yard)),
      quays{{sim(), "inbound", Side::inbound, terminal.sides.inbound.words.holding},
            {sim(), "outbound", Side::outbound, terminal.sides.outbound.words.holding}},
      machines(terminal.machines.size()), replacements_(std::move(replacements)) {
    check_replacements();
    yard.allocation = terminal.yard.allocation;
    for (std::size_t number = 0; number < terminal.customers.size(); ++number) {
        const Customer& customer = terminal.customers[number];
        yard.add_customer({customer.name, customer.strips, to_tonnes(customer.quota),
                           to_tonnes(terminal.largest_pile(number)) * terminal.yard.initial_fill, true});
    }
    for (const std::size_t index : terminal.sides.inbound.yard_machines)
        yard.add_stacker(add_machine<Stacker>(index), terminal.machines[index].reach);
    for (const std::size_t index : terminal.sides.outbound.yard_machines)
        yard.add_reclaimer(add_machine<Reclaimer>(index), terminal.machines[index].reach);
    if (terminal.channel) channel = &sim().create<port::Channel>("channel", *terminal.channel);
    for (const Side side : both_sides) build_side(side);
    const std::vector served{&quays.inbound, &quays.outbound};
    dispatcher = replacements_.dispatcher_ != nullptr ? &replacements_.dispatcher_(sim(), yard, served)
                                                      : &sim().create<port::Dispatcher>(yard, served);
}

void TerminalParts::check_replacements() const {
    std::vector<std::string> names;
    for (const Machine& machine : terminal.machines) {
        if (std::ranges::count(names, machine.kind) == 0) names.push_back(machine.kind);
        names.push_back(machine.name);
    }
    for (const auto& [name, make] : replacements_.machines_) {
        if (std::ranges::count(names, name) > 0) continue;
        throw InputError(fmt::format("there is no machine {} to replace; {}", name, text::suggestion(name, names)));
    }
}

template <class Standard>
port::Machine& TerminalParts::add_machine(std::size_t index) {
    const Machine& data = terminal.machines[index];
    auto own = replacements_.machines_.find(data.name);
    if (own == replacements_.machines_.end()) own = replacements_.machines_.find(data.kind);
    machines[index] = own != replacements_.machines_.end() ? &own->second(sim(), data.name, data.rate, data.setup)
                                                           : &sim().create<Standard>(data.name, data.rate, data.setup);
    return *machines[index];
}

void TerminalParts::build_side(Side side) {
    const SideData& data = terminal.sides[side];
    port::Quay& quay = quays[side];
    quay.efficiency = data.efficiency;
    quay.machines_per_vehicle = data.machines_per_vehicle;
    if (data.by_water()) quay.channel = channel;
    quay.berthing = data.berthing;
    quay.patience = data.patience;
    quay.patience_for_smaller = data.patience_for_smaller;
    quay.laytime = data.laytime;
    quay.laytime_rate = data.laytime_rate;
    quay.waiting.times().keep_percentiles();
    quay.in_port.times().keep_percentiles();
    if (data.schedule) {
        quay.listeners.emplace_back([this, &quay](const port::Vehicle& vehicle, port::Step step) {
            if (const std::optional<Event> event = event_of(quay, vehicle, step)) listed.note(*event);
        });
    }
    for (const Kilograms largest : data.places) {
        const std::string name = fmt::format("{}_{}.{}", to_string(side), data.words.place, quay.berths().size() + 1);
        port::Berth& berth = berths_.emplace_back(sim(), name, largest == any_load ? forever : to_tonnes(largest));
        berth.length = data.room(quay.berths().size()).length;
        berth.depth = data.room(quay.berths().size()).depth;
        quay.add(berth);
    }
    for (const std::size_t index : data.machines) {
        port::Machine& machine = side == Side::outbound                   ? add_machine<port::Loader>(index)
                                 : terminal.kind == Kind::export_terminal ? add_machine<port::Dumper>(index)
                                                                          : add_machine<port::Unloader>(index);
        std::vector<port::Berth*> reach;
        for (const std::size_t place : terminal.machines[index].reach) reach.push_back(quay.berths().at(place));
        const std::string belt = fmt::format("{}_belt.{}", to_string(side), quay.lines().size() + 1);
        quay.add(machine, reach, &belts_.emplace_back(sim(), belt, data.belt_rate, data.run_out));
    }
}

void TerminalParts::receive(const Visit& visit) {
    port::Quay& quay = quays[visit.side];
    const auto own = replacements_.vehicles_[visit.side];
    (own != nullptr ? own(sim(), quay, visit) : create_vehicle(sim(), quay, terminal.sides[visit.side].words, visit))
        .start(visit.arrival);
}

port::Vehicle& create_vehicle(Simulation& sim, port::Quay& quay, const Vocabulary& words, const Visit& visit) {
    if (words.vehicle == "train") return sim.create<Numbered<port::Train>>(quay, visit, "train");
    if (words.vehicle == "barge") return sim.create<Numbered<port::Barge>>(quay, visit, "barge");
    return sim.create<Numbered<port::Ship>>(quay, visit, "ship");
}

std::optional<Event> event_of(const port::Quay& quay, const port::Vehicle& vehicle, port::Step step) {
    Event event{Event::Kind::arrive, vehicle.now(), vehicle.visit};
    switch (step) {
        case port::Step::arrive: return event;
        case port::Step::berth: event.kind = Event::Kind::berth; break;
        case port::Step::start: event.kind = Event::Kind::start; break;
        case port::Step::finish: event.kind = Event::Kind::finish; break;
        case port::Step::cast_off: event.kind = Event::Kind::depart; break;
        case port::Step::depart: event.kind = quay.channel != nullptr ? Event::Kind::clear : Event::Kind::depart; break;
        default: return std::nullopt;
    }
    if (vehicle.is_called()) event.place = position_of(&vehicle.berth(), quay.berths());
    return event;
}

}  // namespace hawser::bulk
