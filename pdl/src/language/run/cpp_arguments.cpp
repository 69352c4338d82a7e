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

}  // namespace hawser::language
