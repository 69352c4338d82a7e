#include "language/run/interval.hpp"
#include <algorithm>
#include <cmath>
#include <hawser/engine/base/time.hpp>
#include <numbers>

namespace hawser::language {

namespace {

constexpr Interval anything{-forever, forever};

/// For an operation that only rises or only falls with each operand.
Interval between_corners(Op op, Interval a, Interval b) {
    Interval result{forever, -forever};
    for (const double left : {a.low, a.high}) {
        for (const double right : {b.low, b.high}) {
            const double corner = op == Op::multiply && (left == 0 || right == 0) ? 0 : calculate(op, left, right);
            if (std::isnan(corner)) return anything;
            result = {std::min(result.low, corner), std::max(result.high, corner)};
        }
    }
    return result;
}

Interval remainder_of(Interval a, Interval b) {
    const Interval whole{std::min(b.low, 0.0), std::max(b.high, 0.0)};
    if (b.is_single()) {
        const Interval ends{calculate(Op::modulo, a.low, b.low), calculate(Op::modulo, a.high, b.low)};
        return a.high - a.low < std::abs(b.low) / 2 && ends.low <= ends.high ? ends : whole;
    }
    const Interval times = calculate(Op::whole_divide, a, b);
    if (!times.is_single()) return whole;
    const Interval rest = between_corners(Op::modulo, a, b);
    return rest.high - rest.low < magnitude(b).low / 2 ? rest : whole;
}

Interval power_of(Interval base, Interval exponent) {
    if (base.low >= 0) return between_corners(Op::power, base, exponent);
    if (!exponent.is_single()) return anything;
    const double n = exponent.low;
    if (n != std::floor(n)) return between_corners(Op::power, {0, base.high}, exponent);
    if (std::fmod(n, 2) == 0) return between_corners(Op::power, magnitude(base), exponent);
    return n < 0 && base.high >= 0 ? anything : between_corners(Op::power, base, exponent);
}

}  // namespace

double calculate(Op op, double a, double b) {
    switch (op) {
        case Op::add: return a + b;
        case Op::subtract: return a - b;
        case Op::multiply: return a * b;
        case Op::divide: return a / b;
        case Op::whole_divide: return std::floor(a / b);
        case Op::modulo: {
            const double rest = std::fmod(a, b);
            return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
        }
        default: return std::pow(a, b);
    }
}

Interval calculate(Op op, Interval a, Interval b) {
    switch (op) {
        case Op::add: return without_nan({a.low + b.low, a.high + b.high});
        case Op::subtract: return without_nan({a.low - b.high, a.high - b.low});
        case Op::multiply: return between_corners(op, a, b);
        case Op::divide:
        case Op::whole_divide: return b.overlaps({0, 0}) ? anything : between_corners(op, a, b);
        case Op::modulo: return remainder_of(a, b);
        default: return power_of(a, b);
    }
}

Interval without_nan(Interval range) {
    return {std::isnan(range.low) ? -forever : range.low, std::isnan(range.high) ? forever : range.high};
}

Interval magnitude(Interval a) { return {std::max({a.low, -a.high, 0.0}), std::max(-a.low, a.high)}; }

Interval wave(Interval angle, Interval ends, double top) {
    constexpr double turn = 2 * std::numbers::pi;
    const double margin = 1e-15 * (1 + magnitude(angle).high);
    if (!(angle.high - angle.low + margin < turn)) return {-1, 1};
    const auto passes = [&](double at) {
        return std::ceil((angle.low - margin - at) / turn) <= std::floor((angle.high + margin - at) / turn);
    };
    return {passes(top + std::numbers::pi) ? -1 : std::min(ends.low, ends.high),
            passes(top) ? 1 : std::max(ends.low, ends.high)};
}

}  // namespace hawser::language
