#include "language/compile/code.hpp"
#include <algorithm>
#include <array>
#include <cmath>

namespace hawser::language {

namespace {

using Numbers = std::span<const double>;

double round_to_digits(Numbers x) {
    const double scale = x.size() > 1 ? std::pow(10, x[1]) : 1;
    return std::round(x[0] * scale) / scale;
}

constexpr auto all_functions = std::to_array<Function>({
    {"Min", 2, SIZE_MAX, [](Numbers x) { return *std::min_element(x.begin(), x.end()); }},
    {"Max", 2, SIZE_MAX, [](Numbers x) { return *std::max_element(x.begin(), x.end()); }},
    {"Abs", 1, 1, [](Numbers x) { return std::abs(x[0]); }, Function::Shape::vee},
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

}  // namespace

std::span<const Function> functions() { return all_functions; }

const Routine& Code::routine_at(Index instruction) const {
    return *std::ranges::find_if(routines,
                                 [&](const Routine& one) { return one.start <= instruction && instruction < one.end; });
}

std::string Code::describe(Type type) const {
    const std::string& name = classes[type.of].name;
    switch (type.sort) {
        case Sort::any: return "a value";
        case Sort::plain: return "a number or text";
        case Sort::number: return "a number";
        case Sort::truth: return "a condition (True or False)";
        case Sort::text: return "a text";
        case Sort::distribution: return "a distribution";
        case Sort::element:
            if (type.of == root_class) return "an element";
            return (std::string_view{"AEIOUaeiou"}.find(name.front()) != std::string_view::npos ? "an " : "a ") + name;
        case Sort::set: return type.of == root_class ? "a set" : "a set of " + name;
        case Sort::resource: return "a resource";
        case Sort::level: return "a level";
        case Sort::tally: return "a tally";
        case Sort::time_weighted: return "a time-weighted value";
        case Sort::array: return "an array";
        case Sort::input: return "an Input";
        case Sort::output: return "an Output";
        case Sort::none: return "None";
        case Sort::nothing: break;
    }
    return "a statement without a value";
}

}  // namespace hawser::language
