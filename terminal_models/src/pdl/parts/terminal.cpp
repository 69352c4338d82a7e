// What the parts of a model share, and the module Port that holds them all.
#include <fmt/format.h>
#include <hawser/engine/text/strings.hpp>
#include "pdl/parts/elements.hpp"
#include "port/berthing_queue.hpp"

namespace hawser::pdl_port {

namespace {

QuayElement* first_quay(const TerminalElement& terminal, Side side) {
    const auto found = std::ranges::find(terminal.quays, side, [](const QuayElement* quay) { return quay->part.side; });
    return found != terminal.quays.end() ? *found : nullptr;
}

MachineElement* machine_named(const TerminalElement& terminal, const std::string& name) {
    std::vector<std::string> names;
    for (MachineElement* const machine : terminal.machines) {
        if (text::lower(names.emplace_back(machine->name())) == text::lower(name)) return machine;
    }
    throw InputError(fmt::format("there is no machine \"{}\"; {}", text::excerpt(name), text::suggestion(name, names)));
}

BeltElement* belt_named(const TerminalElement& terminal, const std::string& name) {
    std::vector<std::string> names;
    for (BeltElement* const belt : terminal.belts) {
        if (text::lower(names.emplace_back(belt->name())) == text::lower(name)) return belt;
    }
    throw InputError(fmt::format("there is no belt \"{}\"; {}", text::excerpt(name),
                                 names.empty() ? "the terminal has none" : text::suggestion(name, names)));
}

void bind_terminal(Library& library) {
    using Self = TerminalElement;
    library.binding_of<Self>()
        .created_by_host()
        .fixed_process()
        .property("Inbound", [](const Self& self) { return first_quay(self, Side::inbound); })
        .property("Outbound", [](const Self& self) { return first_quay(self, Side::outbound); })
        .property("Yard", &Self::yard)
        .property("Channel", [](const Self& self) { return self.channels.empty() ? nullptr : self.channels.front(); })
        .property("Machines", &Self::machines)
        .method(
            "Machine", [](const Self& self, const std::string& name) { return machine_named(self, name); },
            Effects::polled)
        .method(
            "Belt", [](const Self& self, const std::string& name) { return belt_named(self, name); }, Effects::polled);
    library.add_function("Terminal", [](RunningModel model) { return &TerminalElement::of(model); }, Effects::none);
}

}  // namespace

double checked(std::string_view name, double value, bool may_be_zero) {
    if (value > 0 || (value == 0 && may_be_zero)) return value;
    throw InputError(
        fmt::format("{} cannot be {}; give {}", name, format_number(value), may_be_zero ? "0 or more" : "more than 0"));
}

std::size_t choice_among(const std::string& given, const std::vector<std::string>& names) {
    const auto found = std::ranges::find(names, text::lower(given));
    if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
    throw InputError(
        fmt::format("\"{}\" is not possible here; {}", text::excerpt(given), text::suggestion(given, names)));
}

void refuse_destruction(const SimElement& part) {
    throw InputError(part.name() + " is a part of the port, and lasts to the end of the run; remove this line");
}

void add_port(Library& library) {
    // The classes name each other, so all are declared before their members.
    library.add_class<VehicleElement>("Vehicle");
    library.add_class<MachineElement>("Machine").destroyed_by(refuse_destruction);
    library.add_class<BerthElement>("Berth").destroyed_by(refuse_destruction);
    library.add_class<YardElement>("Yard").destroyed_by(refuse_destruction);
    library.add_class<QuayElement>("Quay").destroyed_by(refuse_destruction);
    library.add_class<TideElement>("Tide").destroyed_by(refuse_destruction);
    library.add_class<ChannelElement>("Channel").destroyed_by(refuse_destruction);
    library.add_class<DispatcherElement>("Dispatcher").destroyed_by(refuse_destruction);
    library.add_class<TerminalElement>("PortTerminal").destroyed_by(refuse_destruction);
    library.add_class<BeltElement, std::string, std::optional<double>, std::optional<Time>>("Belt")
        .destroyed_by(refuse_destruction)
        .created_by_host()
        .stands_for([](BeltElement& belt) -> Resource& { return belt.part; })
        .property(
            "Rate", [](const BeltElement& belt) { return belt.part.rate; }, Effects::none)
        .method("BreakDown", [](BeltElement& belt) { belt.part.break_down(Site{}); })
        .method("Repair", [](BeltElement& belt) { belt.part.repair(Site{}); })
        .subclass<SharedBeltElement>("SharedBelt")
        .constructor<std::string, double, std::optional<Time>>(R"({0}("name", rate, run-out time))");
    for (const auto bind : {VehicleElement::bind, MachineElement::bind, bind_yard, bind_quay, DispatcherElement::bind,
                            bind_channel, bind_files, bind_terminal})
        bind(library);
}

TerminalElement::TerminalElement(RunningModel of_model) : model(of_model) {
    set_name("Terminal");
    if (model.has_rule("MaySetOut")) vehicles.emplace();
    for (const Side side : port::both_sides) {
        for (std::size_t i = 0; i < port::all_lacks.size(); ++i)
            sides[side].causes_of_giving_up.emplace_back(sim(), "", Keep::moments);
        sides[side].waits.emplace(sim());
        sides[side].turnarounds.emplace(sim());
        sides[side].waits_to_leave.emplace(sim(), "", Keep::moments);
    }
}

TerminalElement& TerminalElement::of(RunningModel model) {
    auto* const known = model.newest<TerminalElement>();
    return known != nullptr ? *known : model.create<TerminalElement>("PortTerminal", model);
}

void TerminalElement::require_own(std::string_view what) const {
    if (scenario != nullptr)
        throw InputError(fmt::format("the scenario's keys decide {}; change those, and remove this line", what));
}

void TerminalElement::register_visit(port::Visit& visit, const bulk::Call& listed) {
    SideRecord& side = sides[visit.side];
    visit.number = ++side.visits;
    if (writer) side.names.push_back(listed.name);
    if (now() < model.warmup()) side.visits_in_warmup = side.visits;
    if (!side.has_measured_times) return;
    side.measured.resize(side.visits);
    side.measured.back() = listed.measured;
}

std::uint32_t TerminalElement::class_number(Side side, const std::string& name) {
    constexpr std::size_t most_classes = 200;
    if (name.empty()) return 0;
    std::vector<std::string>& classes = sides[side].classes;
    const auto found =
        std::ranges::find(classes, text::lower(name), [](const std::string& one) { return text::lower(one); });
    if (found != classes.end()) return static_cast<std::uint32_t>(found - classes.begin()) + 1;
    if (classes.size() == most_classes) throw InputError("a side may have 200 classes of vehicles at most");
    classes.push_back(name);
    sides[side].class_waits.emplace_back(sim());
    return static_cast<std::uint32_t>(classes.size());
}

void TerminalElement::note(const port::Vehicle& vehicle, port::Step step) {
    using enum port::Step;
    const auto& own = static_cast<const VehicleElement&>(vehicle);
    SideRecord& side = sides[vehicle.visit.side];
    const Time age = now() - vehicle.visit.arrival;
    if (step == berth || (step == depart && vehicle.is_in(vehicle.quay().waiting))) side.waits->add(age);
    if (step == berth && vehicle.visit.ship_class > 0) side.class_waits[vehicle.visit.ship_class - 1].add(age);
    if (step == depart) side.turnarounds->add(age);
    if (const std::size_t number = vehicle.visit.number;
        step == depart && number > side.visits_in_warmup && number <= side.measured.size()) {
        if (const std::optional<Time> measured = side.measured[number - 1].turnaround)
            side.turnaround_errors.add(age - *measured);
    }
    if (step == cast_off) side.waits_to_leave->add(std::max(0.0, now() - (own.finished + own.visit.departure)));
    if (step == finish && own.is_on_list()) ++side.listed_finished;
    if (!writer) return;
    writer->note(vehicle, step);
    if (step == depart && vehicle.quay().channel == nullptr)
        clearances.push_back({bulk::Event::Kind::clear, now(), vehicle.visit});
}

void TerminalElement::note_giving_up(port::Vehicle& vehicle) {
    if (!vehicle.is_called()) port::BerthingQueue::stop_timing(vehicle);
    port::Waits waited = vehicle.waited();
    waited.complete(now() - vehicle.visit.arrival);
    for (std::size_t i = 0; Tally & cause : sides[vehicle.visit.side].causes_of_giving_up)
        cause.add(waited[port::all_lacks.at(i++)]);
}

void TerminalElement::complete(bulk::Totals& totals) const {
    totals.may_halt = may_halt;
    for (const QuayElement* const quay : quays) {
        std::optional<double>& gave_up = totals.sides[quay->part.side].gave_up;
        gave_up = gave_up.value_or(0) + static_cast<double>(quay->part.gave_up());
    }
    for (const Side side : port::both_sides) {
        for (std::size_t i = 0; const Tally& cause : sides[side].causes_of_giving_up)
            totals.sides[side].causes[port::all_lacks.at(i++)] += cause.sum();
    }
}

void TerminalElement::add_warnings(Figures& figures) {
    for (const std::string& warning : notes.warnings) figures.warn(warning);
    if (dispatcher != nullptr) dispatcher->warn_of_held_vehicles();
    for (const ChannelElement* const channel : channels) channel->warn_of_held_vehicles();
    for (const char* const name : {"Rank", "MayBerth", "RateOf", "MaySetOut"}) {
        const bool is_of_channel = std::string_view{name} == "MaySetOut";
        const language::Rule rule = model.rule(*this, name);
        if (rule && (is_of_channel ? channels.empty() : dispatcher == nullptr))
            rule.warn(fmt::format("{} has no effect, since the terminal has no {}", name,
                                  is_of_channel ? "channel" : "Dispatcher"));
    }
    for (const QuayElement* const quay : quays) {
        const auto has_ended = [](const port::Vehicle& vehicle) { return vehicle.status() == Status::finished; };
        if (const auto left = std::ranges::find_if(quay->part.in_port, has_ended); left != quay->part.in_port.end()) {
            figures.warn(
                fmt::format("the process of {} has ended while it is in port, so it never leaves, and the turnaround "
                            "times miss it; end that process with Depart",
                            static_cast<const VehicleElement&>(*left).label()));
        }
    }
}

}  // namespace hawser::pdl_port
