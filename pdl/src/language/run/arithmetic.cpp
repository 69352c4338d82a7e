// Arithmetic, comparison and text.

#include <algorithm>
#include <cmath>
#include "language/run/interpreter.hpp"

namespace hawser::language {

namespace {

using Kind = Value::Kind;

constexpr std::size_t longest_text = 100'000;

/// The drift of a result, where it is a straight line in time.
float drift_of(Op op, const Value& left, const Value& right) {
    const double a = left.drift();
    const double b = right.drift();
    double drift = 0;
    if (op == Op::add) drift = a + b;
    if (op == Op::subtract) drift = a - b;
    if (op == Op::multiply && (a == 0 || b == 0)) drift = (a * right.number()) + (b * left.number());
    if (op == Op::divide && b == 0) drift = a / right.number();
    constexpr double steepest = 1e30;
    return std::abs(drift) < steepest && std::abs(drift) > 1 / steepest ? static_cast<float>(drift) : 0;
}

}  // namespace

Value Interpreter::arithmetic() {
    const Op op = current_->op;
    const Value& left = operand(Side::b);
    const Value& right = operand(Side::c);
    if (op == Op::add && (left.kind() == Kind::text || right.kind() == Kind::text)) return join();
    const double a = number(Side::b);
    const double b = number(Side::c);
    if (b == 0 && op >= Op::divide && op <= Op::modulo) {
        fail(fmt::format("division by zero: {0} is 0; test If {0} <> 0 first, or divide by Max(1, {0})",
                         quote(Side::c)));
    }
    double outcome = 0;
    switch (op) {
        case Op::add: outcome = a + b; break;
        case Op::subtract: outcome = a - b; break;
        case Op::multiply: outcome = a * b; break;
        case Op::divide: outcome = a / b; break;
        case Op::whole_divide: outcome = std::floor(a / b); break;
        case Op::modulo:
            outcome = std::fmod(a, b);
            if (outcome != 0 && (outcome < 0) != (b < 0)) outcome += b;
            break;
        default: outcome = std::pow(a, b);
    }
    if (std::isnan(outcome)) {
        fail(fmt::format("{} has no value for {} and {}", code_.source.quote(written().whole), World::text_of(left),
                         World::text_of(right)));
    }
    return Value::number(outcome, readings_ != nullptr ? drift_of(op, left, right) : 0);
}

Value Interpreter::join() {
    std::string joined = text_of(operand(Side::b)) + text_of(operand(Side::c));
    if (joined.size() > longest_text) fail("this text grows past the limit of 100,000 characters; Write it in parts");
    constexpr std::size_t cost = 40;
    spend(cost + (joined.size() / 16));
    return Value::text(std::move(joined));
}

bool Interpreter::compare() const {
    const Value& left = operand(Side::b);
    const Value& right = operand(Side::c);
    const bool strict = current_->op == Op::less;
    if (left.kind() == Kind::text && right.kind() == Kind::text) {
        return strict ? left.text() < right.text() : left.text() <= right.text();
    }
    const double a = number(Side::b);
    const double b = number(Side::c);
    if (readings_ != nullptr) set_alarm(left, right);
    return strict ? a < b : a <= b;
}

bool Interpreter::same() const {
    const Value& left = operand(Side::b);
    const Value& right = operand(Side::c);
    if (left.is_numeric() && right.is_numeric()) {
        if (readings_ != nullptr) set_alarm(left, right);
        return left.number() == right.number();
    }
    if (left.kind() != right.kind()) return false;
    if (left.is_reference()) return &left.object() == &right.object() && left.life() == right.life();
    return left.kind() == Kind::none || World::text_of(left) == World::text_of(right);
}

// So that `Advance(until Now >= Deadline)` ends at the deadline, and not at whichever event comes next.
void Interpreter::set_alarm(const Value& left, const Value& right) const {
    const double closing = static_cast<double>(left.drift()) - right.drift();
    const double gap = right.number() - left.number();
    if (closing == 0 || !std::isfinite(gap) || gap / closing < 0) return;
    const Time now = world_.kernel.now;
    const auto is_clock = [now](const Value& value) { return value.drift() == 1 && value.number() == now; };
    Time due = 0;
    if (gap == 0) {
        const double size = std::abs(left.number());
        due = now + ((std::nextafter(size, forever) - size) / std::abs(closing));
    } else if (std::abs(closing) != 1) {
        constexpr double just_short = 1 - 1e-5;  // A drift is rounded, so creep up on the time in a few steps.
        due = now + (just_short * gap / closing);
    } else if (is_clock(left) || is_clock(right)) {
        due = is_clock(left) ? right.number() : left.number();
    } else {
        due = now + (gap / closing);
    }
    readings_->alarm = std::min(readings_->alarm, std::max(due, std::nextafter(now, forever)));
}

Value Interpreter::apply_function() const {
    std::vector<double>& numbers = world_.scratch;
    numbers.clear();
    for (const Value& value : operands()) numbers.push_back(listed_number(value));
    const double outcome = functions()[current_->index].apply(numbers);
    if (std::isnan(outcome)) {
        fail(fmt::format("{} has no value for {}", code_.source.quote(written().whole),
                         World::text_of(operands().front())));
    }
    return Value::number(outcome);
}

}  // namespace hawser::language
