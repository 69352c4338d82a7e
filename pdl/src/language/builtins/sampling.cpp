// Sample, and distributions as values.
#include <algorithm>
#include <hawser/engine/detail/random/sampler.hpp>
#include "language/builtins/builtins.hpp"
#include "language/compile/distributions.hpp"

namespace hawser::language {

namespace {

bool identical(const Value& a, const Value& b) {
    if (a.kind() != b.kind()) return false;
    if (a.kind() == Value::Kind::distribution) return &a.as<DistributionValue>() == &b.as<DistributionValue>();
    return a.is_numeric() ? a.number() == b.number() : a.kind() == Value::Kind::text && a.text() == b.text();
}

Stream& stream_of(Context& ctx) {
    std::optional<Stream>& own = ctx.world.draws[ctx.instruction().index].stream;
    if (!own) [[unlikely]]
        own = ctx.world.sim.stream(ctx.code.draws[ctx.instruction().index].stream);
    return *own;
}

Value sample_family(Context& ctx) {
    constexpr std::size_t most_parameters = 8;
    std::array<double, most_parameters> numbers;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    std::size_t count = 0;
    for (const Value& value : ctx.operands())
        numbers.at(count++) = value.is_numeric() ? value.number() : ctx.listed_number(value);
    return Value::number(
        ctx.code.draws[ctx.instruction().index].family->sample(stream_of(ctx), {numbers.data(), count}));
}

Value sample(Context& ctx) {
    const Value& source = ctx.operand(Side::b);
    if (source.is_numeric()) return Value::number(source.number());
    if (source.kind() == Value::Kind::distribution) {
        return Value::number(source.as<DistributionValue>().distribution.sample(stream_of(ctx), ctx.world.kernel.now));
    }
    if (source.kind() == Value::Kind::text) {
        World::SampleState& state = ctx.world.draws[ctx.instruction().index];
        if (state.arguments.empty() || !identical(state.arguments.front(), source)) {
            state.made = Value::holding(
                Value::Kind::distribution,
                std::make_unique<DistributionValue>(Distribution::parse(source.text()), source.text(), false));
            state.arguments.assign(1, source);
        }
        return Value::number(
            state.made.as<DistributionValue>().distribution.sample(stream_of(ctx), ctx.world.kernel.now));
    }
    const ModelSet& from = ctx.set(Side::b);
    if (from.empty()) ctx.fail("{0} is empty, so Sample has no choice; test {0}.IsNotEmpty first", ctx.quote(Side::b));
    const std::int64_t position = stream_of(ctx).uniform_int(0, static_cast<std::int64_t>(from.size()) - 1);
    ctx.spend(static_cast<std::size_t>(position));
    SimElement* chosen = &from.first();
    for (std::int64_t i = 0; i < position; ++i) chosen = from.successor(*chosen);
    return ctx.reference_to(chosen);
}

// A table is built once, for as long as its arguments stay the same.
Value make_distribution(Context& ctx) {
    World::SampleState& state = ctx.world.draws[ctx.instruction().index];
    const std::span<const Value> given = ctx.operands();
    for (const Value& value : given) ctx.require_exact(value);
    if (std::equal(given.begin(), given.end(), state.arguments.begin(), state.arguments.end(), identical))
        return state.made;

    constexpr std::size_t cost_per_argument = 100;
    ctx.spend(cost_per_argument * given.size());
    const SampleSite& draw = ctx.code.draws[ctx.instruction().index];
    const bool by_period = draw.table == SampleSite::Table::by_period;
    std::vector<double> numbers;
    std::vector<Distribution> parts;
    std::string text = draw.name + "(";
    for (std::size_t i = 0; i < given.size(); ++i) {
        const bool ends_pair = draw.family == nullptr && i % 2 == 1;
        const bool is_part = by_period && given[i].kind() == Value::Kind::distribution && ends_pair;
        if (is_part && given[i].as<DistributionValue>().by_period)
            ctx.fail("one ByPeriod cannot stand inside another; list all periods in one");
        numbers.push_back(is_part ? 0 : ctx.listed_number(given[i]));
        if (by_period && ends_pair) {
            parts.push_back(is_part ? given[i].as<DistributionValue>().distribution
                                    : Distribution::constant(numbers.back()));
        }
        const bool is_cycle = draw.family == nullptr && !ends_pair && i + 1 == given.size();
        if (i > 0) text += ends_pair ? ": " : ", ";
        text += (is_cycle ? "cycle: " : "") + to_string(given[i]);
    }
    state.made = Value::holding(
        Value::Kind::distribution,
        std::make_unique<DistributionValue>(distribution_of(draw, numbers, parts), text + ")", by_period));
    state.arguments.assign(given.begin(), given.end());
    return state.made;
}

}  // namespace

void add_sampling(Registry& registry) {
    using enum TypeId;
    registry.add(nothing, "Sample", {any, {any, text}, 1, "{0}(Exponential(5)) or {0}(SomeSet)"}, Effects::draws,
                 Op::sample, giving(sample));
    registry.add_instruction(Op::sample_family, Effects::draws, giving(sample_family));
    registry.add(nothing, "Empirical", {distribution, {text, text}, 0, R"({0}("calls.csv", "Tonnes"))"}, Effects::none,
                 Op::empirical,
                 giving([](Context& ctx) { return ctx.world.files.distribution(ctx.instruction().index); }));
    for (const std::string& name : detail::distribution_names())
        registry.add(nothing, pdl_spelling(name), {distribution}, Effects::none, Op::distribution,
                     giving(make_distribution));
}

}  // namespace hawser::language
