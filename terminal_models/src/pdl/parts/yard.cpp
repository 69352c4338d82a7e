// The yard and piles in PDL.
#include <fmt/format.h>
#include <hawser/engine/text/strings.hpp>
#include "pdl/parts/elements.hpp"

namespace hawser::pdl_port {

namespace {

constexpr std::size_t most_strips = 1000;

struct PileElement : PartElement<bulk::Pile> {
    PileElement(const std::string& name, std::optional<double> capacity, std::optional<double> tonnes)
        : PartElement(name, capacity.value_or(forever), tonnes.value_or(0)) {}
};

std::size_t checked_count(std::size_t strips) {
    if (strips > most_strips) throw InputError(fmt::format("a yard may have {} strips at most", most_strips));
    return strips;
}

const bulk::Yard::Layout& own_layout(const YardElement& yard) {
    if (!yard.layout)
        throw InputError("the scenario's keys decide the customers and machines of its yard; change those");
    return *yard.layout;
}

/// From 0. Without any numbers, all strips.
std::vector<std::size_t> strips_in(const YardElement& yard, std::vector<std::size_t> numbers) {
    const std::size_t count = own_layout(yard).strips;
    for (std::size_t& number : numbers) {
        if (number < 1 || number > count)
            throw InputError(fmt::format("there is no strip {}; {} has strips 1 to {}", number, yard.name(), count));
        --number;
    }
    for (std::size_t strip = numbers.empty() ? 0 : count; strip < count; ++strip) numbers.push_back(strip);
    return numbers;
}

std::size_t add_customer(YardElement& yard, const bulk::Yard::Account& account) {
    const auto has_its_name = [&](const bulk::Yard::Customer& other) {
        return text::lower(other.name) == text::lower(account.name);
    };
    if (std::ranges::any_of(yard.part.customers(), has_its_name))
        throw InputError(
            fmt::format("{} has a customer {} already; give each its own name", yard.name(), account.name));
    const std::size_t number = yard.part.add_customer(account);
    for (const bulk::Yard::Plot* const plot : yard.part.customers().back().plots)
        yard.first_piles.push_back({plot->strip.number, plot->mass(), number});
    return number + 1;
}

std::size_t add_blend(YardElement& yard, const std::string& name, const std::vector<Scalar>& parts) {
    own_layout(yard);
    bulk::Yard::Account account{name};
    for (std::size_t i = 0; i < std::max<std::size_t>(parts.size(), 1); i += 2) {
        const double* const share = i + 1 < parts.size() ? std::get_if<double>(&parts[i + 1]) : nullptr;
        if (share == nullptr)
            throw InputError(R"(a blend needs customers with their shares, as in AddBlend("Mix", "A", 0.6, "B", 0.4))");
        account.blend.push_back({yard.customer_named(parts[i]), *share});
    }
    return add_customer(yard, account);
}

}  // namespace

YardElement::YardElement(bulk::Yard& of_scenario) : PartElement(of_scenario) { set_name("yard"); }

YardElement::YardElement(const std::string& name, Named<"Strips", std::size_t> strips,
                         Named<"StripCapacity", double> capacity, Named<"Grid", double> grid,
                         Named<"StoragePeriod", Time> storage_period)
    : YardElement(name, {checked_count(strips.value_or(1)), capacity.value_or(bulk::Yard::Layout{}.strip_capacity),
                         grid.value_or(bulk::Yard::Layout{}.grid), storage_period.value_or(0)}) {}

std::size_t YardElement::customer_named(const Scalar& given) const {
    std::vector<std::string> names;
    const auto* const text = std::get_if<std::string>(&given);
    for (const bulk::Yard::Customer& customer : part.customers()) {
        names.push_back(customer.name);
        if (text != nullptr ? text::lower(*text) == text::lower(customer.name)
                            : given == Scalar{static_cast<double>(names.size())})
            return names.size() - 1;
    }
    if (names.empty()) throw InputError(fmt::format("{} has no customers; add one with AddCustomer", name()));
    if (text != nullptr)
        throw InputError(
            fmt::format("{} has no customer \"{}\"; {}", name(), text::excerpt(*text), text::suggestion(*text, names)));
    throw InputError(fmt::format("a customer of {} is a name, or a number from 1 to {}", name(), names.size()));
}

void bind_yard(Library& library) {
    library.add_class<PileElement, std::string, std::optional<double>, std::optional<double>>("Pile")
        .destroyed_by(refuse_destruction)
        .stands_for([](PileElement& pile) -> Level& { return pile.part; });

    auto yard = library.binding_of<YardElement>();
    yard.constructor<std::string, Named<"Strips", std::size_t>, Named<"StripCapacity", double>, Named<"Grid", double>,
                     Named<"StoragePeriod", Time>>(R"({0}("name", Strips(2), StripCapacity(200000)))")
        .created_by_host()
        .property("Stock", [](const YardElement& self) { return self.part.tonnes(); })
        .property(
            "Capacity", [](const YardElement& self) { return port::to_tonnes(self.part.capacity()); }, Effects::none)
        .method(
            "StockOf",
            [](const YardElement& self, const Scalar& customer) {
                port::Kilograms mass = 0;
                for (const bulk::Yard::Plot* const plot : self.part.customers()[self.customer_named(customer)].plots)
                    mass += plot->mass();
                return port::to_tonnes(mass);
            },
            Effects::polled)
        .method("AddCustomer",
                [](YardElement& self, const std::string& name, const Named<"Strips", std::vector<std::size_t>>& strips,
                   Named<"Quota", double> quota, Named<"Stock", double> stock, Named<"Efficiency", double> efficiency) {
                    return add_customer(self,
                                        {name, strips_in(self, strips.value_or(std::vector<std::size_t>{})),
                                         quota.value_or(forever), stock.value_or(0), false, efficiency.value_or(1)});
                })
        .method("AddBlend", [](YardElement& self, const std::string& name,
                               const std::vector<Scalar>& parts) { return add_blend(self, name, parts); })
        .method("Allocation=", [](YardElement& self, const std::string& policy) {
            self.part.allocation = std::array{bulk::emptiest_strip(), bulk::first_strip(), bulk::keep_together()}.at(
                choice_among(policy, {"emptiest", "first", "together"}));
        });
    for (const auto& [name, direction] : {std::pair{"AddStacker", Side::inbound}, {"AddReclaimer", Side::outbound}}) {
        yard.method(name, [side = direction](YardElement& self, RunningModel model, MachineElement& machine,
                                             const std::vector<std::size_t>& numbers) {
            const std::vector<std::size_t> strips = strips_in(self, numbers);
            side == Side::inbound ? self.part.add_stacker(machine, strips) : self.part.add_reclaimer(machine, strips);
            self.machines[side].push_back({&machine, strips});
            machine.number = self.machines[side].size();
            std::vector<port::Machine*>& all = TerminalElement::of(model).lists.machines;
            if (std::ranges::count(all, &machine) == 0) all.push_back(&machine);
        });
    }
}

}  // namespace hawser::pdl_port
