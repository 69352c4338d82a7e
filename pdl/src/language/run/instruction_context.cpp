#include "language/run/instruction_context.hpp"
#include <algorithm>
#include <cmath>

namespace hawser::language {

double Context::listed_number(const Value& value) const {
    if (value.is_numeric()) return value.number();
    fail("{} needs numbers, but is given {}", quote(), describe(value));
}

bool Context::counts_as_true() const {
    const Value& value = operand(Side::b);
    const Value::Kind kind = value.kind();
    if (kind == Value::Kind::number)
        return depends_on_clock(value) ? !evaluation_->compare(Op::equal, value, Value::number(0))
                                       : value.number() != 0;
    if (kind != Value::Kind::element && kind != Value::Kind::none) fail_operand(value, Side::b, "a condition");
    return kind == Value::Kind::element;
}

double Context::quantity(const Value& value) const {
    const double amount = listed_number(value);
    if (amount >= 0 && amount != forever) return amount;
    fail("a quantity cannot be {}; give a finite one of 0 or more", format_number(amount));
}

std::span<const Value> Context::positional_arguments() const {
    return named_arguments().empty() ? operands() : operands().first(named_arguments().front().first);
}

Priority Context::priority(const Value& value) const {
    constexpr double most = 30'000;
    const double number = listed_number(value);
    if (std::abs(number) <= most && number == std::floor(number)) return Priority{static_cast<int>(number)};
    fail("a priority is a whole number from -30000 to 30000, and lower goes first; this is {}", format_number(number));
}

Time Context::future_time(double time) const {
    if (time >= world.kernel.now) return time;
    fail("the time {} lies in the past; this takes a time on the clock, such as Now + {}", format_number(time),
         quote(Side::c));
}

std::string Context::text(const Value& value) const {
    require_exact(value);
    if (value.is_reference() && !is_alive(value)) {
        fail("{} is given {}; take what is needed from it before it is destroyed", quote(), describe(value));
    }
    return to_string(value);
}

BuiltinObject& Context::object(const Value& value, Side side, TypeId wanted) const {
    if (value.kind() == Value::Kind::builtin &&
        (wanted == TypeId::any || code.registry.is_a(value.as<BuiltinObject>().type, wanted))) {
        if (evaluation_ != nullptr) evaluation_->add_read(value.as<BuiltinObject>().watched());
        return value.as<BuiltinObject>();
    }
    if (value.kind() == Value::Kind::none)
        fail("{} is empty (None); give it a value first, or a size where it is declared", quote(side));
    fail("{} is {}, but {} is needed", quote(side), describe(value),
         wanted == TypeId::any ? "a resource, level, statistic, array or port" : code.describe({wanted}));
}

BuiltinObject& Context::listed_object(const Value& value, TypeId wanted) const {
    if (value.kind() != Value::Kind::builtin || !code.registry.is_a(value.as<BuiltinObject>().type, wanted))
        fail("{} needs {}, but is given {}", quote(), code.describe({wanted}), describe(value));
    return value.as<BuiltinObject>();
}

void Context::fail(std::string_view message) const { world.kernel.fail(message, site(), subject()); }

void Context::fail_operand(const Value& value, Side side, std::string_view wanted) const {
    const bool is_self = &value == frame_;
    const std::string name = is_self ? "Self" : quote(side);
    const Routine& routine = code.routine_at(position());
    const bool serves = std::any_of(instructions_ + routine.start, current_,
                                    [](const Instruction& one) { return one.op == Op::first; });
    if (value.kind() == Value::Kind::none) {
        fail("{0} is empty (None), but {1} is needed; give it a value first, or test If {0} <> None{2}", name, wanted,
             serves ? ". An empty set has no First, so wait with Advance(while Line.IsEmpty)" : "");
    }
    if (value.is_reference() && !is_alive(value)) {
        fail("{} refers to {}; take what is needed from it before it is destroyed{}", name,
             value.kind() == Value::Kind::set ? "a destroyed set" : "a destroyed element",
             serves ? ", or if another server took it too, Leave before the Advance" : "");
    }
    std::string_view advice;
    if (value.kind() == Value::Kind::distribution) advice = "; draw from it with Sample";
    if (value.kind() == Value::Kind::builtin) advice = "; give it its type where it is declared, as in Waits: Tally";
    if (value.kind() == Value::Kind::text && !code.data_sources.empty())
        advice = "; if that is a header, name the column, as in Read(\"calls.csv\", \"Gap\")";
    fail("{} is {}, but {} is needed{}", name, describe(value), wanted, advice);
}

void Context::fail_fit(const Value& value, Type type, const std::string& name) const {
    fail("{} holds {}, but the value is {}{}", name, code.describe(type), describe(value),
         type.id == TypeId::plain ? "; give it a class where it is declared" : "");
}

}  // namespace hawser::language
