#include "language/run/range.hpp"
#include <algorithm>
#include <cmath>
#include <hawser/engine/base/time.hpp>
#include <numbers>

namespace hawser::language {

namespace {

constexpr Range anything{-forever, forever};

Range checked(Range range) {
    return {std::isnan(range.low) ? -forever : range.low, std::isnan(range.high) ? forever : range.high};
}

/// For an operation that only rises or only falls with each operand.
Range between_corners(Op op, Range a, Range b) {
    Range result{forever, -forever};
    for (const double left : {a.low, a.high}) {
        for (const double right : {b.low, b.high}) {
            const double corner = op == Op::multiply && (left == 0 || right == 0) ? 0 : calculate(op, left, right);
            if (std::isnan(corner)) return anything;
            result = {std::min(result.low, corner), std::max(result.high, corner)};
        }
    }
    return result;
}

Range magnitude(Range a) { return {std::max({a.low, -a.high, 0.0}), std::max(-a.low, a.high)}; }

Range remainder_of(Range a, Range b) {
    const Range whole{std::min(b.low, 0.0), std::max(b.high, 0.0)};
    if (b.is_single()) {
        const Range ends{calculate(Op::modulo, a.low, b.low), calculate(Op::modulo, a.high, b.low)};
        return a.high - a.low < std::abs(b.low) / 2 && ends.low <= ends.high ? ends : whole;
    }
    const Range times = calculate(Op::whole_divide, a, b);
    if (!times.is_single()) return whole;
    const Range rest = between_corners(Op::modulo, a, b);
    return rest.high - rest.low < magnitude(b).low / 2 ? rest : whole;
}

Range power_of(Range base, Range exponent) {
    if (base.low >= 0) return between_corners(Op::power, base, exponent);
    if (!exponent.is_single()) return anything;
    const double n = exponent.low;
    if (n != std::floor(n)) return between_corners(Op::power, {0, base.high}, exponent);
    if (std::fmod(n, 2) == 0) return between_corners(Op::power, magnitude(base), exponent);
    return n < 0 && base.high >= 0 ? anything : between_corners(Op::power, base, exponent);
}

/// `ends` has the values at the ends of the angle, and `top` is an angle at which the wave is 1.
Range wave(Range angle, Range ends, double top) {
    constexpr double turn = 2 * std::numbers::pi;
    const double margin = 1e-15 * (1 + magnitude(angle).high);
    if (!(angle.high - angle.low + margin < turn)) return {-1, 1};
    const auto passes = [&](double at) {
        return std::ceil((angle.low - margin - at) / turn) <= std::floor((angle.high + margin - at) / turn);
    };
    return {passes(top + std::numbers::pi) ? -1 : std::min(ends.low, ends.high),
            passes(top) ? 1 : std::max(ends.low, ends.high)};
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

Range calculate(Op op, Range a, Range b) {
    switch (op) {
        case Op::add: return checked({a.low + b.low, a.high + b.high});
        case Op::subtract: return checked({a.low - b.high, a.high - b.low});
        case Op::multiply: return between_corners(op, a, b);
        case Op::divide:
        case Op::whole_divide: return b.overlaps({0, 0}) ? anything : between_corners(op, a, b);
        case Op::modulo: return remainder_of(a, b);
        default: return power_of(a, b);
    }
}

Range calculate(const Function& function, std::span<const Range> arguments) {
    if (function.shape == Function::Shape::vee) return magnitude(arguments.front());
    std::vector<double> lows;
    std::vector<double> highs;
    for (const Range argument : arguments) {
        lows.push_back(argument.low);
        highs.push_back(argument.high);
    }
    const Range ends{function.apply(lows), function.apply(highs)};
    if (function.shape == Function::Shape::rising) return checked(ends);
    return wave(arguments.front(), ends, function.shape == Function::Shape::sine ? std::numbers::pi / 2 : 0);
}

}  // namespace hawser::language
