#include "language/run/inventory.hpp"
#include <algorithm>
#include <cmath>
#include <set>
#include "language/run/world.hpp"

namespace hawser::language {

namespace {

template <class Made, class... Arguments>
Value new_thing(const Arguments&... arguments) {
    return Value::holding(Value::Kind::thing, std::make_unique<Made>(arguments...));
}

std::string unit_of(const Figure& figure, const Thing& thing, const std::string& time_unit) {
    if (figure.name.ends_with("_wait")) return time_unit;
    return thing.sort == Sort::resource || figure.name.ends_with(".count") ? figure.unit : thing.origin.unit;
}

}  // namespace

Inventory::Inventory(World& world) : world_(world), counts_(world.code.origins.size()) {}

Value Inventory::make(Index origin, Object& owner, std::span<const double> sizes, std::span<const Value> values) {
    const Origin& declared = world_.code.origins[origin];
    const Sort sort = declared.type.sort;
    if (sizes.empty() && values.empty() && (declared.reassigned || sort == Sort::array)) return {};
    const std::uint64_t serial = ++counts_[origin].made;
    Thing::Label label{world_, declared, declared.name, world_.kernel.now == world_.began};
    if (!declared.owner_class.empty()) {
        label.name = owner.element->name() + "." + declared.name;
        owner.has_things = true;
    } else if (serial > 1) {
        label.name += fmt::format(".{}", serial);
    }
    if (sort == Sort::array) return make_array(origin, label, owner, sizes, values);
    return make_one(sort, label, owner, sizes, values.empty() ? nullptr : values.data());
}

Value Inventory::make_one(Sort sort, Thing::Label label, const Object& owner, std::span<const double> sizes,
                          const Value* value) {
    constexpr std::size_t most_reported = 100;
    if (value != nullptr && !value->is_numeric())
        throw InputError(fmt::format("{} needs a number, but is given {}", label.name, in_words(*value)));
    const auto given = [&](double otherwise) { return value != nullptr ? value->number() : otherwise; };
    std::size_t& reported = counts_[static_cast<std::size_t>(&label.origin - world_.code.origins.data())].reported;
    label.is_reported = label.is_reported && reported < most_reported;
    Value made;
    switch (sort) {
        case Sort::resource: made = new_thing<ResourceThing>(label, given(sizes.empty() ? 1 : sizes[0])); break;
        case Sort::level:
            made = new_thing<LevelThing>(label, given(sizes.empty() ? forever : sizes[0]),
                                         sizes.size() > 1 ? sizes[1] : 0);
            break;
        case Sort::tally: made = new_thing<TallyThing>(label, sizes); break;
        case Sort::time_weighted: made = new_thing<TimeWeightedThing>(label, sizes, given(0)); break;
        default: made = new_thing<PortThing>(label, owner);
    }
    if (label.is_reported) {
        ++reported;
        reported_.push_back(made);
    }
    return made;
}

Value Inventory::make_array(Index origin, const Thing::Label& label, const Object& owner, std::span<const double> sizes,
                            std::span<const Value> values) {
    constexpr double most_items = 1'000'000;
    const double columns = sizes.size() > 1 ? sizes[1] : 1;
    const auto is_count = [](double size) { return size >= 0 && size <= most_items && size == std::floor(size); };
    if (!is_count(sizes[0]) || !is_count(columns) || columns == 0 || sizes[0] * columns > most_items)
        throw InputError(fmt::format("{} needs whole numbers as its sizes, and may have a million items", label.name));
    Value made = new_thing<ArrayThing>(label, static_cast<std::size_t>(sizes[0]),
                                       static_cast<std::size_t>(sizes.size() > 1 ? columns : 0));
    auto& array = made.as<ArrayThing>();
    const std::size_t count = array.items().size();
    if (values.size() > 1 && values.size() != count) {
        throw InputError(fmt::format("{} has {} items, but {} values; give one for each, or one for all", label.name,
                                     count, values.size()));
    }
    const Type type = label.origin.type.item_type();
    for (std::size_t i = 0; i < count; ++i) {
        const Value* const value = values.empty() ? nullptr : &values[std::min(i, values.size() - 1)];
        if (is_thing(type.sort)) {
            const Thing::Label own{world_, label.origin, fmt::format("{}.{}", label.name, i + 1), label.is_reported};
            array.set(i, make_one(type.sort, own, owner, {}, value));
        } else if (type.sort == Sort::set) {
            const Object* const holder = label.origin.owner_class.empty() ? nullptr : &owner;
            array.set(i, array.own_sets.emplace_back(world_.create_set(origin, holder, i + 1).as_set()));
        } else if (value == nullptr || world_.admits(type, *value)) {
            array.set(i, value != nullptr ? *value : first_value(type));
        } else {
            throw InputError(fmt::format("{} cannot hold {}", label.name, in_words(*value)));
        }
    }
    return made;
}

void Inventory::report(Figures& figures) const {
    std::set<std::string> taken;
    for (const Figure& figure : figures.all()) taken.insert(figure.name);
    for (const Value& value : reported_) {
        const Thing& thing = value.as<Thing>();
        const Figures own = thing.monitor() != nullptr ? detail::figures_of(*thing.monitor()) : Figures{};
        for (std::size_t i = 0; i < own.all().size(); ++i) {
            const Figure& figure = own.all()[i];
            if (!taken.insert(figure.name).second) continue;
            figures.add_summary(figure.name, figure.value, own.is_observed(i) ? 1 : 0,
                                unit_of(figure, thing, world_.code.time_unit));
        }
    }
}

void Inventory::review_ports(detail::WarningCollector& collector) const {
    std::vector<const PortThing*> ports;
    std::set<std::string> in_touch;  // The elements that have sent something, or can be reached.
    const auto owner_of = [](const PortThing* port) { return port->name.substr(0, port->name.rfind('.')); };
    for (const Value& value : reported_) {
        const auto* const port = dynamic_cast<const PortThing*>(&value.as<Thing>());
        if (port != nullptr) ports.push_back(port);
        if (port != nullptr && port->is_fed) in_touch.insert(owner_of(port));
    }
    const PortThing* source = nullptr;
    const PortThing* target = nullptr;
    for (const PortThing* const port : ports) {
        if (port->is_drained) continue;
        if (port->sort == Sort::output && port->is_fed && source == nullptr) source = port;
        if (port->sort == Sort::input && !in_touch.contains(owner_of(port)) && target == nullptr) target = port;
    }
    if (source == nullptr || target == nullptr) return;
    collector.warn(fmt::format("the messages on {} go nowhere, and none can reach {}; join ports with Connect",
                               source->name, target->name));
}

}  // namespace hawser::language
