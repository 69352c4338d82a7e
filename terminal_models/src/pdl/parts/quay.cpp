// Berths, quays and the dispatcher in PDL.
#include <fmt/format.h>
#include "pdl/parts/elements.hpp"
#include "port/endless_storage.hpp"

namespace hawser::pdl_port {

namespace {

template <class T>
void add_once(std::vector<T*>& items, T& item) {
    if (std::ranges::count(items, &item) == 0) items.push_back(&item);
}

void require_no_vehicle_yet(const QuayElement& quay, std::string_view what, std::string_view other_cure) {
    if (quay.has_had_vehicles)
        throw InputError(fmt::format("vehicles have come to {}, so {} is fixed; set it before they arrive{}",
                                     quay.name(), what, other_cure));
}

void add_machine(QuayElement& quay, MachineElement& machine, std::span<SimElement* const> others,
                 const std::optional<std::vector<double>>& metres) {
    if (metres && (metres->size() != 2 || std::ranges::none_of(quay.part.berths(), &port::Berth::is_continuous)))
        throw InputError("Reach needs two metres of a ContinuousBerth that was added before, as in Reach(0, 300)");
    std::vector<port::Berth*> reach;
    port::Belt* belt = nullptr;
    for (SimElement* const part : others) {
        auto* const berth = dynamic_cast<BerthElement*>(part);
        auto* const its_belt = dynamic_cast<BeltElement*>(part);
        if (berth != nullptr && std::ranges::count(berth->quays, &quay) > 0) {
            reach.push_back(&berth->part);
        } else if (its_belt != nullptr && belt == nullptr) {
            belt = &its_belt->part;
        } else {
            throw InputError(
                fmt::format("{} cannot follow a machine here; name berths that were added to {}, and at most one belt",
                            part->name(), quay.name()));
        }
    }
    quay.part.add(machine, std::move(reach), belt,
                  metres ? port::Reach{metres->front(), metres->back()} : port::Reach{});
    machine.number = quay.part.lines().size();
    add_once<port::Machine>(quay.terminal.lists.machines, machine);
}

void add_parts(QuayElement& quay, SimElement& first, const std::vector<SimElement*>& others,
               const std::optional<std::vector<double>>& metres = {}) {
    quay.terminal.require_own("its berths and machines");
    if (auto* const machine = dynamic_cast<MachineElement*>(&first)) {
        add_machine(quay, *machine, others, metres);
        return;
    }
    auto* const berth = dynamic_cast<BerthElement*>(&first);
    if (berth == nullptr || metres)
        throw InputError(fmt::format("Add takes berths, or a machine with its berths, belt and Reach, but is given {}",
                                     first.name()));
    if (std::ranges::count(berth->quays, &quay) > 0)
        throw InputError(fmt::format("{} has {} already; add it once", quay.name(), first.name()));
    quay.part.add(berth->part);
    berth->number = quay.part.berths().size();
    berth->quays.push_back(&quay);
    add_once(quay.terminal.lists.berths[quay.part.side], berth->part);
    for (SimElement* const other : others) add_parts(quay, *other, {});
}

std::vector<VehicleElement*> vehicles_in(const Set<port::Vehicle>& set) {
    std::vector<VehicleElement*> all;
    for (port::Vehicle& vehicle : set) all.push_back(static_cast<VehicleElement*>(&vehicle));
    return all;
}

template <class T>
T* numbered(const std::vector<T*>& all, std::size_t number, const QuayElement& quay, std::string_view what) {
    if (number >= 1 && number <= all.size()) return all[number - 1];
    throw InputError(fmt::format("there is no {0} {1}; {2} has {0}s 1 to {3}", what, number, quay.name(), all.size()));
}

std::vector<BerthElement*> berths_of(const QuayElement& quay) {
    std::vector<BerthElement*> all;
    for (const port::Berth* const berth : quay.part.berths()) all.push_back(quay.terminal.berths.at(berth));
    return all;
}

std::vector<MachineElement*> machines_of(const QuayElement& quay) {
    std::vector<MachineElement*> all;
    for (const port::Quay::Line& line : quay.part.lines()) all.push_back(static_cast<MachineElement*>(line.machine));
    return all;
}

void bind_berth(Library& library) {
    auto berth = library.binding_of<BerthElement>();
    berth.constructor<RunningModel, std::string, std::optional<double>>(R"({0}("name", largest load))")
        .created_by_host()
        .stands_for([](BerthElement& self) -> Resource& { return self.part; })
        .property("Number", &BerthElement::number, Effects::none)
        .property("IsFree", [](const BerthElement& self) { return self.part.is_free(); })
        .method(
            "Fits",
            [](const BerthElement& self, const VehicleElement& vehicle) { return self.part.fits(vehicle.visit); },
            Effects::none);
    for (const auto& [name, size] : {std::pair{"Length", &port::Berth::length}, {"Depth", &port::Berth::depth}}) {
        const auto set = [what = name, part = size](BerthElement& self, double metres) {
            for (const QuayElement* const quay : self.quays)
                require_no_vehicle_yet(*quay, fmt::format("the {} of {}", what, self.name()),
                                       ", or write the rule MayBerth");
            if (self.part.is_continuous() && part == &port::Berth::length)
                throw InputError("the Length of a ContinuousBerth is fixed; give it in Create");
            self.part.*part = checked(what, metres, false);
        };
        berth.property(name, [part = size](const BerthElement& self) { return self.part.*part; }, set, Effects::none);
    }
    berth.subclass("Shed");
    berth.subclass<ContinuousBerthElement>("ContinuousBerth")
        .constructor<RunningModel, std::string, double, std::optional<double>>(R"({0}("name", length, gap))");
}

void bind_quay_settings(language::ClassBinding<QuayElement>& quay) {
    using Self = QuayElement;
    for (const auto& [name, times] : {std::pair{"Approach=", &port::Quay::approach},
                                      {"Preparation=", &port::Quay::preparation},
                                      {"Departure=", &port::Quay::departure}}) {
        quay.method(name, [part = times](Self& self, const Distribution& hours) {
            self.terminal.require_own("these times");
            self.part.*part = hours;
        });
    }
    using Number = double port::Quay::*;
    for (const auto& [name, number] : std::initializer_list<std::pair<const char*, Number>>{
             {"Patience", &port::Quay::patience},
             {"PatienceForSmaller", &port::Quay::patience_for_smaller},
             {"Laytime", &port::Quay::laytime},
             {"LaytimeRate", &port::Quay::laytime_rate},
             {"Efficiency", &port::Quay::efficiency}}) {
        const auto set = [what = name, part = number](Self& self, double value) {
            if (part == &port::Quay::efficiency && value > 1)
                throw InputError(
                    fmt::format("Efficiency cannot be {}; give a share, as 0.7 for 70%", format_number(value)));
            self.part.*part =
                checked(what, value, part != &port::Quay::efficiency && part != Number{&port::Quay::laytime_rate});
        };
        quay.property(name, [part = number](const Self& self) { return self.part.*part; }, set);
    }
    quay.property(
            "MachinesPerVehicle", [](const Self& self) { return self.part.machines_per_vehicle; },
            [](Self& self, std::size_t most) {
                checked("MachinesPerVehicle", static_cast<double>(most), false);
                self.part.machines_per_vehicle = most;
            })
        .property(
            "Reassign", [](const Self& self) { return self.part.reassign; },
            [](Self& self, bool reassign) {
                self.terminal.require_own("whether machines change jobs");
                self.part.reassign = reassign;
            })
        .method("DemurragePerDay=",
                [](Self& self, double price) {
                    self.terminal.require_own("its demurrage");
                    self.demurrage_per_day = checked("DemurragePerDay", price);
                    if (self.part.laytime == forever) self.part.laytime = 0;
                })
        .method("Berthing=",
                [](Self& self, const std::string& policy) {
                    self.part.berthing = choice_among(policy, {"first_fit", "arrival_order"}) == 0
                                             ? port::first_fit()
                                             : port::arrival_order();
                })
        .method(
            "WaitingLimit=",
            [](Self& self, Time limit) { self.part.berthing = port::priority_after(checked("WaitingLimit", limit)); })
        .property(
            "Channel", [](const Self& self) { return static_cast<ChannelElement*>(self.part.channel); },
            [](Self& self, ChannelElement& channel) {
                self.terminal.require_own("its channel");
                require_no_vehicle_yet(self, "its Channel", "");
                self.part.channel = &channel;
            },
            Effects::polled);
}

port::Storage& storage_among(TerminalElement& terminal, const std::vector<SimElement*>& parts) {
    terminal.require_own("its dispatcher");
    if (terminal.dispatcher != nullptr) throw InputError("a model has one Dispatcher; give that one all the quays");
    terminal.yard = parts.empty() ? nullptr : dynamic_cast<YardElement*>(parts.front());
    if (terminal.yard != nullptr) return terminal.yard->part;
    terminal.endless_storage = std::make_unique<port::EndlessStorage>("the terminal");
    return *terminal.endless_storage;
}

std::vector<port::Quay*> quays_among(const std::vector<SimElement*>& parts) {
    std::vector<port::Quay*> quays;
    for (SimElement* const part : parts) {
        if (auto* const quay = dynamic_cast<QuayElement*>(part)) quays.push_back(&quay->part);
    }
    if (quays.empty() || quays.size() + (dynamic_cast<YardElement*>(parts.front()) != nullptr ? 1 : 0) != parts.size())
        throw InputError(
            "a dispatcher takes a yard, if there is one, and then its quays, as in Dispatcher.Create(Stockyard, "
            "Jetty)");
    return quays;
}

}  // namespace

BerthElement::BerthElement(TerminalElement& terminal, port::Berth& of_scenario) : PartElement(of_scenario) {
    set_name(part.name());
    terminal.berths[&part] = this;
}

BerthElement::BerthElement(RunningModel model, const std::string& name, std::optional<double> max_load)
    : PartElement(name, max_load.value_or(forever)) {
    TerminalElement::of(model).berths[&part] = this;
}

BerthElement::BerthElement(RunningModel model, const std::string& name, double metres, double gap)
    : PartElement(std::in_place_type<port::ContinuousBerth>, name, metres, gap) {
    TerminalElement::of(model).berths[&part] = this;
}

QuayElement::QuayElement(TerminalElement& of_terminal, port::Quay& of_scenario)
    : PartElement(of_scenario), terminal(of_terminal) {
    set_name(part.name());
    join_terminal();
}

QuayElement::QuayElement(RunningModel model, const std::string& name, const std::string& side)
    : PartElement(name, static_cast<Side>(choice_among(side, {"inbound", "outbound"}))),
      terminal(TerminalElement::of(model)) {
    terminal.require_own("its quays");
    terminal.lists.quays[part.side].push_back(&part);
    join_terminal();
}

void QuayElement::join_terminal() {
    terminal.quays.push_back(this);
    part.listeners.emplace_back([this](const port::Vehicle& vehicle, port::Step step) {
        has_had_vehicles = true;
        auto& own = const_cast<VehicleElement&>(static_cast<const VehicleElement&>(vehicle));
        if (step == port::Step::depart && own.is_in(part.waiting)) terminal.note_giving_up(own);
        if (step == port::Step::finish) own.finished = now();
        if (step == port::Step::call) own.refused_since = forever;
        if (terminal.scenario == nullptr) terminal.note(vehicle, step);
    });
}

DispatcherElement::DispatcherElement(TerminalElement& terminal, port::Storage& store,
                                     const std::vector<port::Quay*>& served)
    : Dispatcher(store, served), terminal_(terminal) {
    terminal.dispatcher = this;
}

DispatcherElement::DispatcherElement(RunningModel model, const std::vector<SimElement*>& parts)
    : DispatcherElement(TerminalElement::of(model), storage_among(TerminalElement::of(model), parts),
                        quays_among(parts)) {}

void DispatcherElement::bind(Library& library) {
    using Self = DispatcherElement;
    library.binding_of<Self>()
        .constructor<RunningModel, std::vector<SimElement*>>("{0}(Stockyard, Jetty, Sidings)")
        .created_by_host()
        .method(
            "CanEverServe",
            [](const Self& self, const VehicleElement& vehicle) {
                return self.can_ever_serve(vehicle.quay(), vehicle.visit);
            },
            Effects::none)
        .rule<double, VehicleElement>("Rank", "Rank(V: Vehicle)")
        .rule<bool, VehicleElement, BerthElement>("MayBerth", "MayBerth(V: Vehicle, B: Berth)")
        .rule<double, MachineElement, VehicleElement>("RateOf", "RateOf(M: Machine, V: Vehicle)")
        .on_creation(&Self::connect_rules)
        .fixed_process();
}

void bind_quay(Library& library) {
    bind_berth(library);
    using Self = QuayElement;
    auto quay = library.binding_of<Self>();
    quay.constructor<RunningModel, std::string, std::string>(R"({0}("name", Inbound))")
        .created_by_host()
        .method("Add",
                [](Self& self, SimElement& first, const std::vector<SimElement*>& others,
                   const Named<"Reach", std::vector<double>>& metres) { add_parts(self, first, others, metres); })
        .method("AddStage",
                [](Self& self, double share, std::optional<double> efficiency) {
                    self.terminal.require_own("its stages");
                    self.part.stages.push_back({share, efficiency.value_or(1)});
                })
        .property("Waiting", [](const Self& self) { return vehicles_in(self.part.waiting); })
        .property("InPort", [](const Self& self) { return vehicles_in(self.part.in_port); })
        .property("Berths", berths_of)
        .property("Machines", machines_of)
        .method(
            "Berth",
            [](const Self& self, std::size_t number) { return numbered(berths_of(self), number, self, "berth"); },
            Effects::polled)
        .method(
            "Machine",
            [](const Self& self, std::size_t number) { return numbered(machines_of(self), number, self, "machine"); },
            Effects::polled)
        .property("Served", [](const Self& self) { return self.part.served(); }, Effects::total);
    bind_quay_settings(quay);
    quay.subclass<StationElement>("Station").constructor<RunningModel, std::string, std::string>(
        R"({0}("name", Outbound))");
    library.add_function("Inbound", [] { return std::string{"inbound"}; }, Effects::none);
    library.add_function("Outbound", [] { return std::string{"outbound"}; }, Effects::none);
}

}  // namespace hawser::pdl_port
