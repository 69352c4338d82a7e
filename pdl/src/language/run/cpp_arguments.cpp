// The arguments and the results of the C++ functions that are bound to PDL.
#include <cmath>
#include <hawser/pdl/language/registry/class_binding.hpp>
#include "language/run/instruction_context.hpp"

namespace hawser::language {

namespace {

/// Only the first two arguments can be quoted by themselves.
[[noreturn]] void fail_at(const Context& context, std::size_t position, const std::string& wanted) {
    const Value& value = context.argument(position);
    if (position < 2) context.fail_operand(value, position == 0 ? Side::b : Side::c, wanted);
    context.fail("{} needs {}, but is given {}", context.quote(), wanted, describe(value));
}

}  // namespace

std::size_t count_positional(const Context& context) {
    const Builtin& builtin = *context.instruction().builtin;
    if (!takes_list(builtin)) return builtin.parameters.size() + (builtin.owner != TypeId::nothing ? 1 : 0);
    return (builtin.named_arguments.empty() ? context.operands() : context.positional_arguments()).size();
}

ArgumentRange find_named_argument(const Context& context, std::string_view name) {
    for (const GivenArgument& given : context.named_arguments()) {
        if (context.instruction().builtin->named_arguments[given.which].name == name) return {given.first, given.count};
    }
    return {};
}

double number_argument(const Context& context, std::size_t position) {
    const Value& value = context.argument(position);
    if (!value.is_numeric()) fail_at(context, position, "a number");
    context.require_exact(value);
    return value.number();
}

double whole_argument(const Context& context, std::size_t position, double least, double most) {
    const double number = number_argument(context, position);
    constexpr double exact = 0x1p53;
    if (number == std::floor(number) && number >= std::max(least, -exact) && number <= std::min(most, exact))
        return number;
    fail_at(context, position,
            fmt::format("a whole number from {:.0f} to {:.0f}", std::max(least, -exact), std::min(most, exact)));
}

std::string text_argument(const Context& context, std::size_t position) {
    const Value& value = context.argument(position);
    if (value.kind() != Value::Kind::text) fail_at(context, position, "a text");
    return value.text();
}

Distribution distribution_argument(const Context& context, std::size_t position) {
    const Value& value = context.argument(position);
    if (value.kind() == Value::Kind::distribution) return value.as<DistributionValue>().distribution;
    if (!value.is_numeric()) fail_at(context, position, "a number or a distribution");
    return Distribution::constant(value.number());
}

Scalar scalar_argument(const Context& context, std::size_t position) {
    const Value& value = context.argument(position);
    switch (value.kind()) {
        case Value::Kind::number: return number_argument(context, position);
        case Value::Kind::boolean: return value.number() != 0;
        case Value::Kind::text: return value.text();
        case Value::Kind::element: return &element_argument(context, position);
        case Value::Kind::none: return {};
        default: fail_at(context, position, "a number, a text or an element");
    }
}

DataFileName file_argument(const Context& context, std::size_t position) {
    const DataSource& source = context.code.data_sources[static_cast<std::size_t>(context.argument(position).number())];
    return {context.world.files.path_of(source), context.world.model.files};
}

SimElement& element_argument(const Context& context, std::size_t position) {
    const Value& value = context.argument(position);
    if (value.kind() != Value::Kind::element || !is_alive(value)) fail_at(context, position, "an element");
    SimElement& element = *context.watch(value.object()).element;
    if (auto* const watched = context.evaluation() != nullptr ? dynamic_cast<Watchable*>(&element) : nullptr)
        context.watch(*watched);
    return element;
}

BuiltinObject& object_argument(const Context& context, std::size_t position, const std::type_info& stored,
                               const std::type_info& wanted) {
    const Value& value = context.argument(position);
    const auto* const object = value.kind() == Value::Kind::builtin ? &value.as<BuiltinObject>() : nullptr;
    if (object == nullptr || typeid(*object) != stored) fail_argument(context, position, wanted);
    return context.object(value, Side::b);
}

BuiltinObject& owner_argument(const Context& context) { return context.operand(Side::b).as<BuiltinObject>(); }

SimElement& owner_element(const Context& context) { return *context.element(Side::b).element; }

RunningModel model_of(const Context& context) { return RunningModel{context.world}; }

void fail_argument(const Context& context, std::size_t position, const std::type_info& wanted) {
    const Registry& registry = context.code.registry;
    fail_at(context, position, registry[registry.type_of(wanted)].description);
}

void set_result(Context& context, double number) {
    if (std::isnan(number)) context.fail(context.quote() + " has no value (NaN)");
    context.result() = Value::number(number);
}

void set_result(Context& context, bool truth) { context.result() = Value::boolean(truth); }
void set_result(Context& context, std::string text) { context.result() = Value::text(std::move(text)); }
void set_result(Context& context, SimElement* element) { context.result() = context.reference_to(element); }

void set_result(Context& context, const std::vector<SimElement*>& elements) {
    static const AllocationSite origin{"this list", {}, {TypeId::array, root_class, TypeId::element}};
    World& world = context.world;
    auto array = std::make_unique<ArrayObject>(
        ObjectArguments{world, world.sim, origin, world.main(), TypeId::array, origin.name, false}, elements.size());
    for (std::size_t i = 0; i < elements.size(); ++i) array->set(i, context.reference_to(elements[i]));
    context.spend(elements.size());
    context.result() = Value::holding(Value::Kind::builtin, std::move(array));
}

void set_result(Context& context, const TableCell& cell) {
    if (cell.table == nullptr) {
        context.result() = Value::text("");
        return;
    }
    TableColumn& column = context.world.files.column(cell);
    context.result() =
        column.at(static_cast<std::size_t>(std::ranges::lower_bound(cell.rows, cell.row) - cell.rows.begin()));
    if (const auto warning = column.take_warning()) context.warn(*warning);
}

void set_result(Context& context, Constructor constructor) {
    context.result() = Value::holding(Value::Kind::hidden, std::make_unique<ConstructorValue>(std::move(constructor)));
}

void set_result(Context& context, const BoundedFunction& function) {
    const Value& given = context.argument(1);
    const double value = function.value(context.number(given, Side::c));
    if (!context.depends_on_clock(given)) {
        set_result(context, value);
        return;
    }
    const Interval range = context.evaluation()->dependence_of(given).range;
    const auto [low, high] = function.bounds(range.low, range.high);
    context.result() = context.evaluation()->dependent(value, {{low, high}, 0, false});
}

}  // namespace hawser::language
