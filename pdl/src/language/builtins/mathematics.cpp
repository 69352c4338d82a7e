// The mathematical functions. Each can also bound its result while its arguments depend on the clock.
#include <algorithm>
#include <cmath>
#include <numbers>
#include "language/builtins/builtins.hpp"

namespace hawser::language {

namespace {

using Numbers = std::span<const double>;

struct Function {
    enum class Shape : std::uint8_t { rising, absolute, sine, cosine };

    const char* name;
    std::size_t least;
    std::size_t most;
    double (*apply)(Numbers);
    Shape shape = Shape::rising;
};

double round_to_digits(Numbers x) {
    const double scale = x.size() > 1 ? std::pow(10, x[1]) : 1;
    return std::round(x[0] * scale) / scale;
}

constexpr auto functions = std::to_array<Function>({
    {"Min", 2, SIZE_MAX, [](Numbers x) { return *std::min_element(x.begin(), x.end()); }},
    {"Max", 2, SIZE_MAX, [](Numbers x) { return *std::max_element(x.begin(), x.end()); }},
    {"Abs", 1, 1, [](Numbers x) { return std::abs(x[0]); }, Function::Shape::absolute},
    {"Round", 1, 2, round_to_digits},
    {"Floor", 1, 1, [](Numbers x) { return std::floor(x[0]); }},
    {"Ceil", 1, 1, [](Numbers x) { return std::ceil(x[0]); }},
    {"Trunc", 1, 1, [](Numbers x) { return std::trunc(x[0]); }},
    {"Sqrt", 1, 1, [](Numbers x) { return std::sqrt(x[0]); }},
    {"Exp", 1, 1, [](Numbers x) { return std::exp(x[0]); }},
    {"Ln", 1, 1, [](Numbers x) { return x[0] > 0 ? std::log(x[0]) : std::nan(""); }},
    {"Sin", 1, 1, [](Numbers x) { return std::sin(x[0]); }, Function::Shape::sine},
    {"Cos", 1, 1, [](Numbers x) { return std::cos(x[0]); }, Function::Shape::cosine},
});

double exact_result(const Context& ctx, const Function& function) {
    std::vector<double>& numbers = ctx.world.scratch;
    numbers.clear();
    for (const Value& value : ctx.operands()) numbers.push_back(ctx.listed_number(value));
    const double outcome = function.apply(numbers);
    if (std::isnan(outcome)) ctx.fail("{} has no value for {}", ctx.quote(), to_string(ctx.operands().front()));
    return outcome;
}

Interval bounds_of(const Context& ctx, const Function& function) {
    std::vector<double> lows;
    std::vector<double> highs;
    for (const Value& value : ctx.operands()) {
        const double number = ctx.listed_number(value);
        const bool is_digits = function.most == 2 && !lows.empty();  // Round does not rise with its digits.
        if (is_digits) ctx.require_exact(value);
        const Interval range = is_digits ? Interval{number, number} : ctx.evaluation()->dependence_of(value).range;
        lows.push_back(range.low);
        highs.push_back(range.high);
    }
    const Interval first{lows.front(), highs.front()};
    if (function.shape == Function::Shape::absolute) return magnitude(first);
    const Interval ends{function.apply(lows), function.apply(highs)};
    if (function.shape == Function::Shape::rising) return without_nan(ends);
    return wave(first, ends, function.shape == Function::Shape::sine ? std::numbers::pi / 2 : 0);
}

Value apply_function(const Context& ctx, const Function& function) {
    if (std::ranges::none_of(ctx.operands(), [&](const Value& value) { return ctx.depends_on_clock(value); }))
        return Value::number(exact_result(ctx, function));
    const Interval range = bounds_of(ctx, function);
    Evaluation& evaluation = *ctx.evaluation();
    return evaluation.dependent(evaluation.over_interval ? range.low : exact_result(ctx, function), {range, 0, false});
}

}  // namespace

void add_mathematics(Registry& registry) {
    for (const Function& function : functions) {
        const std::size_t count = std::min<std::size_t>(function.most, 2);
        const Signature signature{TypeId::number, std::vector(count, TypeId::number), count - function.least,
                                  function.least == 1 ? "{0}(X)" : "{0}(X, Y)", function.most > count};
        registry.add(TypeId::nothing, function.name, signature, Effects::none, Op::function,
                     giving([&function](const Context& ctx) { return apply_function(ctx, function); }));
    }
}

}  // namespace hawser::language
