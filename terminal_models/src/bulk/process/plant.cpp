#include "bulk/process/plant.hpp"
#include <fmt/format.h>
#include <hawser/engine/text/words.hpp>

namespace hawser::bulk {

namespace {

parts::Yard::Layout layout_of(const YardData& yard) {
    return {yard.strips, to_tonnes(yard.grid * yard.grids_per_strip), to_tonnes(yard.grid), yard.storage_period};
}

/// Named by the scenario's word and its number on its side, as "ship.17".
template <class Kind>
struct Numbered final : Kind {
    Numbered(parts::Quay& side, const Visit& given, const char* name) : Kind(side, given), word(name) {}
    [[nodiscard]] std::string default_name() const override { return fmt::format("{}.{}", word, this->visit.number); }

    const char* word;
};

}  // namespace

Plant::Plant(const Terminal& scenario, Replacements replacements)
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
        yard.add_stacker(add_machine<parts::Stacker>(index), terminal.machines[index].reach);
    for (const std::size_t index : terminal.sides.outbound.yard_machines)
        yard.add_reclaimer(add_machine<parts::Reclaimer>(index), terminal.machines[index].reach);
    if (terminal.channel) channel = &sim().create<parts::Channel>("channel", *terminal.channel);
    for (const Side side : both_sides) build_side(side);
    const std::vector served{&quays.inbound, &quays.outbound};
    dispatcher = replacements_.dispatcher_ != nullptr ? &replacements_.dispatcher_(sim(), yard, served)
                                                      : &sim().create<parts::Dispatcher>(yard, served);
}

void Plant::check_replacements() const {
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
parts::Machine& Plant::add_machine(std::size_t index) {
    const Machine& data = terminal.machines[index];
    auto own = replacements_.machines_.find(data.name);
    if (own == replacements_.machines_.end()) own = replacements_.machines_.find(data.kind);
    machines[index] = own != replacements_.machines_.end() ? &own->second(sim(), data.name, data.rate, data.setup)
                                                           : &sim().create<Standard>(data.name, data.rate, data.setup);
    return *machines[index];
}

void Plant::build_side(Side side) {
    const SideData& data = terminal.sides[side];
    parts::Quay& quay = quays[side];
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
        quay.listeners.emplace_back([this, &quay](const parts::Vehicle& vehicle, parts::Step step) {
            if (const std::optional<Event> event = event_of(quay, vehicle, step)) listed.note(*event);
        });
    }
    for (const Kilograms largest : data.places) {
        const std::string name = fmt::format("{}_{}.{}", to_string(side), data.words.place, quay.berths().size() + 1);
        parts::Berth& berth = berths_.emplace_back(sim(), name, largest == any_load ? forever : to_tonnes(largest));
        berth.length = data.room(quay.berths().size()).length;
        berth.depth = data.room(quay.berths().size()).depth;
        quay.add(berth);
    }
    for (const std::size_t index : data.machines) {
        parts::Machine& machine = side == Side::outbound                   ? add_machine<parts::Loader>(index)
                                  : terminal.kind == Kind::export_terminal ? add_machine<parts::Dumper>(index)
                                                                           : add_machine<parts::Unloader>(index);
        std::vector<parts::Berth*> reach;
        for (const std::size_t place : terminal.machines[index].reach) reach.push_back(quay.berths().at(place));
        const std::string belt = fmt::format("{}_belt.{}", to_string(side), quay.lines().size() + 1);
        quay.add(machine, reach, &belts_.emplace_back(sim(), belt, data.belt_rate, data.run_out));
    }
}

void Plant::receive(const Visit& visit) {
    parts::Quay& quay = quays[visit.side];
    const auto own = replacements_.vehicles_[visit.side];
    (own != nullptr ? own(sim(), quay, visit) : create_vehicle(sim(), quay, terminal.sides[visit.side].words, visit))
        .start(visit.arrival);
}

parts::Vehicle& create_vehicle(Simulation& sim, parts::Quay& quay, const Vocabulary& words, const Visit& visit) {
    if (words.vehicle == "train") return sim.create<Numbered<parts::Train>>(quay, visit, "train");
    if (words.vehicle == "barge") return sim.create<Numbered<parts::Barge>>(quay, visit, "barge");
    return sim.create<Numbered<parts::Ship>>(quay, visit, "ship");
}

std::optional<Event> event_of(const parts::Quay& quay, const parts::Vehicle& vehicle, parts::Step step) {
    Event event{Event::Kind::arrive, vehicle.now(), vehicle.visit};
    switch (step) {
        case parts::Step::arrive: return event;
        case parts::Step::berth: event.kind = Event::Kind::berth; break;
        case parts::Step::start: event.kind = Event::Kind::start; break;
        case parts::Step::finish: event.kind = Event::Kind::finish; break;
        case parts::Step::cast_off: event.kind = Event::Kind::depart; break;
        case parts::Step::depart:
            event.kind = quay.channel != nullptr ? Event::Kind::clear : Event::Kind::depart;
            break;
        default: return std::nullopt;
    }
    if (vehicle.is_called()) event.place = position_of(&vehicle.berth(), quay.berths());
    return event;
}

}  // namespace hawser::bulk
