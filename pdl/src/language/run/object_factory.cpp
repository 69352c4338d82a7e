#include <algorithm>
#include <cmath>
#include <set>
#include "language/run/world.hpp"

namespace hawser::language {

namespace {

std::string unit_of(const Figure& figure, const BuiltinObject& object, const Code& code) {
    if (figure.name.ends_with("_wait") || figure.name.ends_with("_time")) return code.time_unit;
    return !code.registry[object.type].has_unit || figure.name.ends_with(".count") || !figure.unit.empty()
               ? figure.unit
               : object.origin.unit;
}

}  // namespace

ObjectFactory::ObjectFactory(World& world) : world_(world), counts_(world.code.origins.size()) {}

Value ObjectFactory::make(Index origin, Object& owner, std::span<const double> sizes, std::span<const Value> values) {
    const AllocationSite& declared = world_.code.origins[origin];
    const TypeId id = declared.type.id;
    if (sizes.empty() && values.empty() && (declared.reassigned || id == TypeId::array)) return {};
    const std::uint64_t serial = ++counts_[origin].made;
    ObjectArguments arguments{world_, world_.sim, declared, owner, id, declared.name, world_.kernel.now == world_.began,
                              sizes};
    if (!declared.owner_class.empty()) {
        arguments.name = owner.element->name() + "." + declared.name;
        owner.has_builtin_objects = true;
    } else if (serial > 1) {
        arguments.name += fmt::format(".{}", serial);
    }
    if (id == TypeId::array) return make_array(origin, arguments, values);
    return make_one(arguments, values.empty() ? nullptr : values.data());
}

Value ObjectFactory::make_one(ObjectArguments arguments, const Value* value) {
    constexpr std::size_t most_reported = 100;
    if (!world_.code.registry[arguments.type].make) return {};  // Only a call makes such an object.
    if (value != nullptr && !value->is_numeric())
        throw InputError(fmt::format("{} needs a number, but is given {}", arguments.name, describe(*value)));
    if (value != nullptr) arguments.value = value->number();
    std::size_t& reported = counts_[static_cast<std::size_t>(&arguments.origin - world_.code.origins.data())].reported;
    arguments.is_reported = arguments.is_reported && reported < most_reported;
    Value made = Value::holding(Value::Kind::builtin, world_.code.registry[arguments.type].make(arguments));
    if (arguments.is_reported) {
        ++reported;
        reported_.push_back(made);
    }
    return made;
}

Value ObjectFactory::make_array(Index origin, const ObjectArguments& arguments, std::span<const Value> values) {
    const std::span<const double> sizes = arguments.sizes;
    constexpr double most_items = 1'000'000;
    const double columns = sizes.size() > 1 ? sizes[1] : 1;
    const auto is_count = [](double size) { return size >= 0 && size <= most_items && size == std::floor(size); };
    if (!is_count(sizes[0]) || !is_count(columns) || columns == 0 || sizes[0] * columns > most_items)
        throw InputError(
            fmt::format("{} needs whole numbers as its sizes, and may have a million items", arguments.name));
    Value made = Value::holding(Value::Kind::builtin,
                                std::make_unique<ArrayObject>(arguments, static_cast<std::size_t>(sizes[0] * columns)));
    auto& array = made.as<ArrayObject>();
    const std::size_t count = array.items().size();
    if (values.size() > 1 && values.size() != count) {
        throw InputError(fmt::format("{} has {} items, but {} values; give one for each, or one for all",
                                     arguments.name, count, values.size()));
    }
    const Type type = arguments.origin.type.item_type();
    for (std::size_t i = 0; i < count; ++i) {
        const Value* const value = values.empty() ? nullptr : &values[std::min(i, values.size() - 1)];
        if (is_builtin_object(type.id)) {
            const std::string name = fmt::format("{}.{}", arguments.name, i + 1);
            array.set(i, make_one({world_, world_.sim, arguments.origin, arguments.owner, type.id, name,
                                   arguments.is_reported},
                                  value));
        } else if (type.id == TypeId::set) {
            const Object* const holder = arguments.origin.owner_class.empty() ? nullptr : &arguments.owner;
            array.set(i, array.own_sets.emplace_back(world_.objects.create_set(origin, holder, i + 1).as_set()));
        } else if (value == nullptr || admits(world_.code, type, *value)) {
            array.set(i, value != nullptr ? *value : first_value(type));
        } else {
            throw InputError(fmt::format("{} cannot hold {}", arguments.name, describe(*value)));
        }
    }
    return made;
}

void ObjectFactory::report(Figures& figures) const {
    std::set<std::string> taken;
    for (const Figure& figure : figures.all()) taken.insert(figure.name);
    for (const Value& value : reported_) {
        const BuiltinObject& object = value.as<BuiltinObject>();
        const Figures own = object.monitor() != nullptr ? detail::figures_of(*object.monitor()) : Figures{};
        for (std::size_t i = 0; i < own.all().size(); ++i) {
            const Figure& figure = own.all()[i];
            if (!taken.insert(figure.name).second) continue;
            figures.add_summary(figure.name, figure.value, own.is_observed(i) ? 1 : 0,
                                unit_of(figure, object, world_.code));
        }
    }
}

void ObjectFactory::warn_of_unconnected_ports(detail::WarningCollector& collector) const {
    std::vector<const PortObject*> ports;
    std::set<std::string> in_touch;  // The elements that have sent something, or can be reached.
    const auto owner_of = [](const PortObject* port) { return port->full_name.substr(0, port->full_name.rfind('.')); };
    for (const Value& value : reported_) {
        const auto* const port = dynamic_cast<const PortObject*>(&value.as<BuiltinObject>());
        if (port != nullptr) ports.push_back(port);
        if (port != nullptr && port->is_fed) in_touch.insert(owner_of(port));
    }
    const PortObject* source = nullptr;
    const PortObject* target = nullptr;
    for (const PortObject* const port : ports) {
        if (port->is_drained) continue;
        if (port->type == TypeId::output && port->is_fed && source == nullptr) source = port;
        if (port->type == TypeId::input && !in_touch.contains(owner_of(port)) && target == nullptr) target = port;
    }
    if (source == nullptr || target == nullptr) return;
    collector.warn(fmt::format("the messages on {} go nowhere, and none can reach {}; join ports with Connect",
                               source->full_name, target->full_name));
}

}  // namespace hawser::language
