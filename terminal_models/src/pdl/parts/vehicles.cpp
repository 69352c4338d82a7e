// Ships, barges and trains in PDL: their data, and the steps of their process.
#include <fmt/format.h>
#include <hawser/engine/text/strings.hpp>
#include "pdl/parts/elements.hpp"

namespace hawser::pdl_port {

namespace {

QuayElement* quay_in(const Scalar& first) {
    if (std::holds_alternative<double>(first)) return nullptr;
    SimElement* const* const element = std::get_if<SimElement*>(&first);
    auto* const quay = element != nullptr ? dynamic_cast<QuayElement*>(*element) : nullptr;
    if (quay == nullptr) throw InputError("a vehicle needs a quay and its tonnes, as in Ship.Create(Jetty, 50000)");
    return quay;
}

port::Visit visit_for(const RunningModel& model, const Scalar& first, std::optional<double> tonnes,
                      const std::optional<Scalar>& customer) {
    QuayElement* const quay = quay_in(first);
    if (quay != nullptr ? !tonnes : tonnes.has_value())
        throw InputError("write Ship.Create(Jetty, tonnes), or for a vehicle that needs no quay, Ship.Create(tonnes)");
    TerminalElement& terminal = quay != nullptr ? quay->terminal : TerminalElement::of(model);
    port::Visit visit;
    if (quay == nullptr) {
        visit.load = port::from_tonnes(checked("a load", std::get<double>(first)));
        // Beyond the numbers of the vehicles that have a quay.
        visit.number = UINT32_MAX / 2 + ++terminal.vehicles_without_quay;
        return visit;
    }
    terminal.require_own("which vehicles come to its quays");
    if (customer && terminal.dispatcher == nullptr)
        throw InputError("a customer is known only to a dispatcher's yard; create the Dispatcher before the vehicles");
    visit = quay->part.next_visit(tonnes.value(),
                                  customer && terminal.yard != nullptr ? terminal.yard->customer_named(*customer) : 0);
    terminal.register_visit(visit, {});
    return visit;
}

port::Lack lack_named(const std::string& cause) {
    std::vector<std::string> names;
    for (const port::Lack lack : port::all_lacks) {
        if (names.emplace_back(to_string(lack)) == text::lower(cause)) return lack;
    }
    throw InputError(fmt::format("there is no cause \"{}\"; {}", text::excerpt(cause), text::suggestion(cause, names)));
}

}  // namespace

VehicleElement::VehicleElement(TerminalElement& terminal, QuayElement* at, const port::Visit& given,
                               Listing its_listing)
    : Vehicle(at != nullptr ? &at->part : nullptr, given), quay_element(at), terminal_(terminal),
      listing_(its_listing) {
    if (terminal.vehicles) (*terminal.vehicles)[{visit.side, visit.number}] = this;
}

VehicleElement::VehicleElement(QuayElement& at, const port::Visit& given, Listing its_listing)
    : VehicleElement(at.terminal, &at, given, its_listing) {}

VehicleElement::VehicleElement(RunningModel model, const Scalar& first, std::optional<double> tonnes,
                               const std::optional<Scalar>& customer)
    : VehicleElement(quay_in(first) != nullptr ? quay_in(first)->terminal : TerminalElement::of(model), quay_in(first),
                     visit_for(model, first, tonnes, customer), {}) {
    if (const std::string* const name = customer ? std::get_if<std::string>(&*customer) : nullptr)
        own_customer_ = *name;
}

VehicleElement::~VehicleElement() {
    if (terminal_ && terminal_->vehicles) terminal_->vehicles->erase({visit.side, visit.number});
}

std::string VehicleElement::label() const {
    return listing_.call != nullptr && !listing_.call->name.empty() ? listing_.call->name : name();
}

double VehicleElement::moves() const {
    if (terminal_->scenario == nullptr || !terminal_->scenario->handles_containers)
        throw InputError("only the ships of a container terminal have Moves; write Tonnes");
    return tonnes();
}

std::string VehicleElement::customer_name() const {
    if (quay_element != nullptr && terminal_->yard != nullptr)
        return terminal_->yard->part.customers().at(visit.customer).name;
    return listing_.table != nullptr ? listing_.table->text(listing_.call->row, listing_.table->customer_column)
                                     : own_customer_;
}

std::string VehicleElement::class_name() const {
    if (visit.ship_class == 0)
        return listing_.table != nullptr ? listing_.table->text(listing_.call->row, listing_.table->class_column) : "";
    const bool is_of_scenario = terminal_->scenario != nullptr && quay_element != nullptr;
    return is_of_scenario ? terminal_->scenario->sides[visit.side].classes[visit.ship_class - 1].name
                          : terminal_->sides[visit.side].classes[visit.ship_class - 1];
}

void VehicleElement::set_class(const std::string& name) {
    if (quay_element != nullptr) terminal_->require_own("the classes of its vehicles");
    require_before_arrival("Class");
    visit.ship_class = terminal_->class_number(visit.side, name);
}

void VehicleElement::require_before_arrival(std::string_view what) const {
    if (quay_element != nullptr && is_in(quay().in_port))
        throw InputError(
            fmt::format("{} has arrived, so its {} is fixed; set that before Start or Arrive", label(), what));
}

void VehicleElement::require_step(std::string_view step, bool is_in_order, std::string_view cure) const {
    if (status() != Status::current)
        throw InputError(fmt::format("{} is a step of the vehicle's own process; write it in Ship.Process", step));
    if (quay_element == nullptr)
        throw InputError(
            fmt::format("{} needs a quay; create the vehicle with one, as in Ship.Create(Jetty, 50000)", step));
    if (!is_in_order) throw InputError(fmt::format("{} cannot come here; {}", step, cure));
}

void VehicleElement::leave_for_good() {
    if (is_between_transits_)
        throw InputError(
            fmt::format("{} must pass the channel again; write SailOut(Berth) before it departs", label()));
    quay_element != nullptr&& is_in(quay().in_port) ? depart() : destroy(Site{});
}

void VehicleElement::bind_data(language::ClassBinding<VehicleElement>& vehicle) {
    using Self = VehicleElement;
    constexpr Effects fixed = Effects::none;
    for (const auto& [name, size] : {std::pair{"Length", &port::Hull::length},
                                     {"Draught", &port::Hull::draught},
                                     {"BallastDraught", &port::Hull::ballast_draught}}) {
        const auto set = [what = name, part = size](Self& self, double metres) {
            self.require_before_arrival(what);
            self.visit.hull.*part = checked(what, metres);
        };
        vehicle.property(name, [part = size](const Self& self) { return self.visit.hull.*part; }, set, fixed);
    }
    for (const auto& [name, time] : {std::pair{"Approach", &port::Visit::approach},
                                     {"Preparation", &port::Visit::preparation},
                                     {"Departure", &port::Visit::departure}}) {
        vehicle.property(
            name, [part = time](const Self& self) { return self.visit.*part; },
            [what = name, part = time](Self& self, Time hours) { self.visit.*part = checked(what, hours); });
    }
    vehicle.property("Name", &Self::label, fixed)
        .property(
            "Number", [](const Self& self) { return self.visit.number; }, fixed)
        .property("Tonnes", &Self::tonnes, fixed)
        .property("Moves", &Self::moves, fixed)
        .property("Customer", &Self::customer_name, fixed)
        .property(
            "Class", &Self::class_name, [](Self& self, const std::string& name) { self.set_class(name); }, fixed)
        .property(
            "Tugs", [](const Self& self) { return self.visit.tugs; },
            [](Self& self, std::uint32_t tugs) { self.visit.tugs = tugs; })
        .property(
            "Arrival", [](const Self& self) { return self.visit.arrival; }, fixed)
        .property(
            "IsInbound", [](const Self& self) { return self.visit.side == Side::inbound; }, fixed)
        .property(
            "Efficiency", [](const Self& self) { return self.visit.efficiency; },
            [](Self& self, double factor) {
                if (self.is_called())
                    throw InputError(self.label() + " has been called, so its Efficiency is fixed; set that earlier");
                if (factor > 1)
                    throw InputError(
                        fmt::format("Efficiency cannot be {}; give a share, as 0.7 for 70%", format_number(factor)));
                self.visit.efficiency = checked("Efficiency", factor, false);
            })
        .property("Position", &Self::position)
        .property("IsCalled", &Self::is_called)
        .property("IsServed", &Self::is_served)
        .property(
            "Berth",
            [](const Self& self) { return self.is_called() ? self.terminal_->berths.at(&self.berth()) : nullptr; })
        .method(
            "Waited", [](const Self& self, const std::string& cause) { return self.waited()[lack_named(cause)]; },
            Effects::polled)
        .method(
            "Cell",
            [](const Self& self, std::string header) {
                const bulk::ListTable* const list = self.listing_.table;
                return list != nullptr
                           ? language::TableCell{&list->table, list->rows, self.listing_.call->row, std::move(header)}
                           : language::TableCell{};
            },
            fixed);
}

void VehicleElement::bind_steps(language::ClassBinding<VehicleElement>& vehicle) {
    using Self = VehicleElement;
    vehicle.method("Arrive", [](Self& self) {
        self.require_step("Arrive");
        self.require_step("Arrive", !self.is_in(self.quay().in_port), "the vehicle has arrived already");
        self.arrive();
    });
    vehicle.method("BeCalled", [](Self& self) -> Process {
        self.require_step("BeCalled");
        self.require_step("BeCalled", self.is_in(self.quay().in_port), "write Arrive before it");
        co_await self.be_called();
    });
    vehicle.method("SailIn", [](Self& self) -> Process {
        self.require_step("SailIn", self.is_called(), "write BeCalled and Claim(Berth) before it");
        self.require_step("SailIn", self.is_in(self.quay().waiting), "the vehicle has sailed in already");
        self.require_step("SailIn", self.berth().in_use() > 0, "write Claim(Berth) before it");
        co_await self.sail_in();
        self.is_between_transits_ = self.quay().channel != nullptr;
    });
    vehicle.method("BeServed", [](Self& self) -> Process {
        self.require_step("BeServed", self.is_called() && self.berth().in_use() > 0 && !self.is_in(self.quay().waiting),
                          "write BeCalled, Claim(Berth) and SailIn before it");
        self.require_step("BeServed", !self.is_served(), "the vehicle has been served already");
        co_await self.be_served();
    });
    vehicle.method("SailOut", [](Self& self, Claim& place) -> Process {
        self.require_step("SailOut");
        self.require_step("SailOut", self.quay().channel == nullptr || self.is_between_transits_,
                          "write SailIn before it");
        // So that the table of calls counts only what follows as the wait to leave.
        if (self.now() != self.finished + self.visit.departure) self.visit.departure = self.now() - self.finished;
        co_await self.sail_out(place);
        self.is_between_transits_ = false;
    });
    vehicle.method("StandardProcess", [](Self& self) -> Process {
        self.require_step("StandardProcess");
        self.require_step("StandardProcess", !self.is_in(self.quay().in_port),
                          "it begins with Arrive itself, so remove that");
        co_await self.Vehicle::process();
    });
    for (const auto& [name, direction] :
         {std::pair{"PassIn", port::Passage::Way::in}, {"PassOut", port::Passage::Way::out}}) {
        vehicle.method(name, [way = direction](Self& self, ChannelElement& channel) -> Process {
            port::Passage passage{channel, way, self.visit};
            co_await passage.set_out();
            co_await hawser::advance(channel.fairway.transit);
        });
    }
}

void VehicleElement::bind(Library& library) {
    auto vehicle = library.binding_of<VehicleElement>();
    vehicle
        .constructor<RunningModel, Scalar, std::optional<double>, std::optional<Scalar>>("{0}(Jetty, tonnes, customer)")
        .destroyed_by(&VehicleElement::leave_for_good)
        .created_by_host();
    bind_data(vehicle);
    bind_steps(vehicle);
    for (const char* const name : {"Ship", "Barge", "Train"}) vehicle.subclass(name);
}

}  // namespace hawser::pdl_port
