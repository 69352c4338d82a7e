// Arithmetic, comparison and the joining of texts.
#include <cmath>
#include "language/run/interpreter.hpp"

namespace hawser::language {

namespace {

double checked_outcome(const Context& ctx, double a, double b) {
    const Op op = ctx.instruction().op;
    if (b == 0 && is_division(op)) {
        ctx.fail("division by zero: {0} is 0; test If {0} <> 0 first, or divide by Max(1, {0})", ctx.quote(Side::c));
    }
    const double outcome = calculate(op, a, b);
    if (std::isnan(outcome)) {
        ctx.fail("{} has no value for {} and {}", ctx.quote(), to_string(ctx.operand(Side::b)),
                 to_string(ctx.operand(Side::c)));
    }
    return outcome;
}

// A + that joins a text to a number has likely been given a text from a file, in place of a number.
void warn_of_join(const Context& ctx) {
    const Side side = ctx.operand(Side::b).kind() == Value::Kind::text ? Side::b : Side::c;
    const std::string& text = ctx.operand(side).text();
    const bool begins_as_number = !text.empty() && text.front() >= '0' && text.front() <= '9';
    if (ctx.operand(Side::b).is_numeric() || (ctx.operand(Side::c).is_numeric() && begins_as_number)) {
        ctx.warn(
            fmt::format("{} is {}, so + joins it and does not add; give a plain number, or "
                        "write & to join",
                        ctx.quote(side), describe(ctx.operand(side))));
    }
}

}  // namespace

Value arithmetic(const Context& ctx) {
    const Value& left = ctx.operand(Side::b);
    const Value& right = ctx.operand(Side::c);
    if (ctx.instruction().op == Op::add && (left.kind() == Value::Kind::text || right.kind() == Value::Kind::text))
        [[unlikely]] {
        warn_of_join(ctx);
        return join(ctx);
    }
    const double a = ctx.number(Side::b);
    const double b = ctx.number(Side::c);
    if (ctx.depends_on_clock(left) || ctx.depends_on_clock(right)) [[unlikely]]
        return ctx.evaluation()->arithmetic(ctx.instruction().op, left, right,
                                            ctx.evaluation()->over_interval ? 0 : checked_outcome(ctx, a, b));
    return Value::number(checked_outcome(ctx, a, b));
}

Value join(const Context& ctx) {
    constexpr std::size_t longest_text = 100'000;
    std::string joined = ctx.text(ctx.operand(Side::b)) + ctx.text(ctx.operand(Side::c));
    if (joined.size() > longest_text)
        ctx.fail("this text grows past the limit of 100,000 characters; Write it in parts");
    constexpr std::size_t cost = 40;
    ctx.spend(cost + (joined.size() / 16));
    return Value::text(std::move(joined));
}

bool is_less(const Context& ctx) {
    const Value& left = ctx.operand(Side::b);
    const Value& right = ctx.operand(Side::c);
    const bool strict = ctx.instruction().op == Op::less;
    if (left.kind() == Value::Kind::text && right.kind() == Value::Kind::text) {
        return strict ? left.text() < right.text() : left.text() <= right.text();
    }
    const double a = ctx.number(Side::b);
    const double b = ctx.number(Side::c);
    if (ctx.depends_on_clock(left) || ctx.depends_on_clock(right)) [[unlikely]]
        return ctx.evaluation()->compare(ctx.instruction().op, left, right);
    return strict ? a < b : a <= b;
}

bool is_equal(const Context& ctx) {
    const Value& left = ctx.operand(Side::b);
    const Value& right = ctx.operand(Side::c);
    if (!left.is_numeric() || !right.is_numeric()) return equal(left, right);
    if (ctx.depends_on_clock(left) || ctx.depends_on_clock(right)) [[unlikely]]
        return ctx.evaluation()->compare(Op::equal, left, right);
    return left.number() == right.number();
}

}  // namespace hawser::language
