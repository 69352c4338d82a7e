// Taking operands, and saying what is wrong with them.

#include <algorithm>
#include "language/run/interpreter.hpp"

namespace hawser::language {

double Interpreter::listed_number(const Value& value) const {
    if (value.is_numeric()) return value.number();
    fail(fmt::format("{} needs numbers, but is given {}", code_.source.quote(written().whole), in_words(value)));
}

bool Interpreter::counts_as_true() const {
    const Value& value = operand(Side::b);
    const Value::Kind kind = value.kind();
    if (kind == Value::Kind::number)
        return is_moving(value) ? !compare_on_clock(Op::equal, value, Value::number(0)) : value.number() != 0;
    if (kind != Value::Kind::element && kind != Value::Kind::none) fail_operand(Side::b, "a condition");
    return kind == Value::Kind::element;
}

void Interpreter::note(const Watchable& thing) const {
    std::vector<const Watchable*>& things = readings_->things;
    if (!things.empty() && things.back() == &thing) return;
    // A loop reads the same things over and over, so weed the list before it grows.
    constexpr std::size_t long_list = 1024;
    if (things.size() >= long_list && things.size() == things.capacity()) {
        std::sort(things.begin(), things.end(), std::less<>{});
        things.erase(std::unique(things.begin(), things.end()), things.end());
        things.reserve(2 * things.size());
    }
    things.push_back(&thing);
}

const Written& Interpreter::written() const {
    return code_.written[static_cast<std::size_t>(current_ - instructions_)];
}

std::string Interpreter::quote(Side side) const {
    return code_.source.quote(side == Side::b ? written().b : written().c);
}

void Interpreter::fail(std::string_view message) const { world_.kernel.fail(message, site(), subject()); }

void Interpreter::fail_operand(Side side, std::string_view wanted) const {
    const Value& value = operand(side);
    const bool is_self = &value == frame_;
    const std::string name = is_self ? "Self" : quote(side);
    const Routine& routine = code_.routine_at(position());
    const bool serves = std::any_of(instructions_ + routine.start, current_,
                                    [](const Instruction& one) { return one.op == Op::first; });
    if (value.kind() == Value::Kind::none) {
        fail(fmt::format("{0} is empty (None), but {1} is needed; give it a value first, or test If {0} <> None{2}",
                         name, wanted,
                         serves ? ". An empty set has no First, so wait with Advance(while Line.IsEmpty)" : ""));
    }
    if (value.is_reference() && !is_alive(value)) {
        fail(fmt::format("{} refers to {}; take what is needed from it before it is destroyed{}", name,
                         value.kind() == Value::Kind::set ? "a destroyed set" : "a destroyed element",
                         serves ? ", or if another server took it too, Leave before the Advance" : ""));
    }
    std::string_view cure;
    if (value.kind() == Value::Kind::distribution) cure = "; draw from it with Sample";
    if (value.kind() == Value::Kind::thing) cure = "; give it its type where it is declared, as in Waits: Tally";
    if (value.kind() == Value::Kind::text && !code_.data_sources.empty())
        cure = "; if that is a header, name the column, as in Read(\"calls.csv\", \"Gap\")";
    fail(fmt::format("{} is {}, but {} is needed{}", name, in_words(value), wanted, cure));
}

void Interpreter::fail_fit(const Value& value, Type type, const std::string& name) const {
    fail(fmt::format("{} holds {}, but the value is {}{}", name, code_.describe(type), in_words(value),
                     type.sort == Sort::plain ? "; give it a class where it is declared" : ""));
}

void Interpreter::fail_no_member(const Object& owner) const {
    fail(fmt::format("{} is {}, which has no {} {}", quote(Side::b), owner.element->name(),
                     current_->op == Op::call_member ? "method" : "attribute", code_.member_names[current_->index]));
}

void Interpreter::fail_delay(double delay) const {
    fail(
        fmt::format("{} is {}, but a wait cannot be negative; use Max(0, ...), or a distribution such as "
                    "TruncatedNormal",
                    quote(Side::b), format_number(delay)));
}

}  // namespace hawser::language
