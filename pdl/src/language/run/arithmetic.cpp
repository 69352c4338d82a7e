// Arithmetic, comparison and text.

#include <algorithm>
#include <cmath>
#include "language/run/interpreter.hpp"

namespace hawser::language {

namespace {

using Kind = Value::Kind;

constexpr std::size_t longest_text = 100'000;

}  // namespace

Value Interpreter::arithmetic() {
    const Value& left = operand(Side::b);
    const Value& right = operand(Side::c);
    if (current_->op == Op::add && (left.kind() == Kind::text || right.kind() == Kind::text)) [[unlikely]] {
        doubt_join();
        return join();
    }
    const double a = number(Side::b);
    const double b = number(Side::c);
    if (is_moving(left) || is_moving(right)) [[unlikely]]
        return arithmetic_on_clock();
    return Value::number(checked_outcome(a, b));
}

double Interpreter::checked_outcome(double a, double b) const {
    const Op op = current_->op;
    if (b == 0 && op >= Op::divide && op <= Op::modulo) {
        fail(fmt::format("division by zero: {0} is 0; test If {0} <> 0 first, or divide by Max(1, {0})",
                         quote(Side::c)));
    }
    const double outcome = calculate(op, a, b);
    if (std::isnan(outcome)) {
        fail(fmt::format("{} has no value for {} and {}", code_.source.quote(written().whole),
                         to_string(operand(Side::b)), to_string(operand(Side::c))));
    }
    return outcome;
}

// Where the model does not show that it has a text, it has likely read one in place of a number.
void Interpreter::doubt_join() {
    const Side side = operand(Side::b).kind() == Kind::text ? Side::b : Side::c;
    const std::string& text = operand(side).text();
    const bool begins_as_number = !text.empty() && text.front() >= '0' && text.front() <= '9';
    if (operand(Side::b).is_numeric() || (operand(Side::c).is_numeric() && begins_as_number)) {
        world_.doubt(written().whole, fmt::format("{} is {}, so + joins it and does not add; give a plain number, or "
                                                  "write & to join",
                                                  quote(side), in_words(operand(side))));
    }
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
    if (is_moving(left) || is_moving(right)) [[unlikely]]
        return compare_on_clock(current_->op, left, right);
    return strict ? a < b : a <= b;
}

bool Interpreter::same() const {
    const Value& left = operand(Side::b);
    const Value& right = operand(Side::c);
    if (!left.is_numeric() || !right.is_numeric()) return equal(left, right);
    if (is_moving(left) || is_moving(right)) [[unlikely]]
        return compare_on_clock(Op::equal, left, right);
    return left.number() == right.number();
}

Value Interpreter::apply_function() const {
    const bool moves = std::ranges::any_of(operands(), [this](const Value& value) { return is_moving(value); });
    return moves ? function_on_clock() : Value::number(function_outcome());
}

double Interpreter::function_outcome() const {
    std::vector<double>& numbers = world_.scratch;
    numbers.clear();
    for (const Value& value : operands()) numbers.push_back(listed_number(value));
    const double outcome = functions()[current_->index].apply(numbers);
    if (std::isnan(outcome)) {
        fail(fmt::format("{} has no value for {}", code_.source.quote(written().whole), to_string(operands().front())));
    }
    return outcome;
}

}  // namespace hawser::language
