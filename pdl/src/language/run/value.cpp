// Values as text, and how they are compared and checked against types.
#include <cmath>
#include <hawser/engine/text/strings.hpp>
#include "language/run/arrays_and_ports.hpp"
#include "language/run/world.hpp"

namespace hawser::language {

using Kind = Value::Kind;

namespace {

std::string text_of(const BuiltinObject& object) {
    constexpr std::size_t longest = 100'000;
    if (object.type != TypeId::array) return object.full_name;
    const std::span<const Value> items = static_cast<const ArrayObject&>(object).items();
    std::string shown;
    for (const Value& item : items) {
        if (&item != items.data()) shown += ' ';
        shown += to_string(item);
        if (shown.size() > longest) return shown + " ...";
    }
    return shown;
}

}  // namespace

std::string to_string(const Value& value) {
    switch (value.kind()) {
        case Kind::number: {
            const double number = value.number();
            const bool whole = std::abs(number) < 1e15 && number == std::floor(number);
            return whole ? std::to_string(static_cast<std::int64_t>(number)) : format_number(number);
        }
        case Kind::boolean: return value.number() != 0 ? "True" : "False";
        case Kind::element: return is_alive(value) ? value.object().element->name() : "a destroyed element";
        case Kind::set: return is_alive(value) ? value.object().set->watched_name() : "a destroyed set";
        case Kind::text: return value.text();
        case Kind::distribution: return value.as<DistributionValue>().text;
        case Kind::builtin: return text_of(value.as<BuiltinObject>());
        default: return "None";
    }
}

std::string describe(const Value& value) {
    std::string shown = text::excerpt(to_string(value));
    switch (value.kind()) {
        case Kind::number: return "the number " + shown;
        case Kind::text: return "the text \"" + shown + "\"";
        case Kind::distribution: return "the distribution " + shown;
        case Kind::set: return is_alive(value) ? "the set " + shown : shown;
        case Kind::builtin:
            return fmt::format("{} ({})",
                               value.as<BuiltinObject>().world.code.describe({value.as<BuiltinObject>().type}),
                               value.as<BuiltinObject>().full_name);
        case Kind::none: return "empty (None)";
        default: return shown;
    }
}

bool equal(const Value& a, const Value& b) {
    if (a.is_numeric() && b.is_numeric()) return a.number() == b.number();
    if (a.kind() != b.kind()) return false;
    if (a.is_reference()) return &a.object() == &b.object() && a.generation() == b.generation();
    if (a.kind() == Kind::builtin) return &a.as<BuiltinObject>() == &b.as<BuiltinObject>();
    return a.kind() == Kind::none || to_string(a) == to_string(b);
}

Identity identity_of(const Value& value) {
    const auto address_of = [](const auto& object) { return reinterpret_cast<std::uintptr_t>(&object); };
    if (value.is_numeric()) return {Kind::number, value.number(), 0, {}};
    if (value.is_reference())
        return {value.kind(), static_cast<double>(value.generation()), address_of(value.object()), {}};
    if (value.kind() == Kind::builtin) return {Kind::builtin, 0, address_of(value.as<BuiltinObject>()), {}};
    return {value.kind(), 0, 0, to_string(value)};
}

Value first_value(Type type) {
    if (type.id == TypeId::text) return Value::text({});
    if (type.id == TypeId::boolean) return Value::boolean(false);
    return is_reference(type.id) ? Value{} : Value::number(0);
}

bool admits_slowly(const Code& code, Type type, const Value& value) {
    const Kind kind = value.kind();
    switch (type.id) {
        case TypeId::plain: return kind != Kind::none && kind != Kind::builtin && !value.is_reference();
        case TypeId::number:
        case TypeId::boolean: return value.is_numeric();
        case TypeId::text: return kind == Kind::text;
        case TypeId::element:
            if (kind != Kind::element) return kind == Kind::none;
            return !is_alive(value) || code.is_a(value.object().kind, type.of);
        case TypeId::set: return kind == Kind::set || kind == Kind::none;
        default:
            return !is_builtin_object(type.id) || kind == Kind::none ||
                   (kind == Kind::builtin && code.registry.is_a(value.as<BuiltinObject>().type, type.id));
    }
}

}  // namespace hawser::language
