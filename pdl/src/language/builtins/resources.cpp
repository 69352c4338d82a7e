// Resource, with Claim, Preempt, Release and Holds.
#include <algorithm>
#include <hawser/pdl/resources/resource.hpp>
#include "language/builtins/builtins.hpp"
#include "language/run/time_out.hpp"

namespace hawser::language {

namespace {

class ResourceObject final : public BuiltinObject, public Resource {
public:
    explicit ResourceObject(const ObjectArguments& given)
        : BuiltinObject(given),
          Resource(given.sim, given.monitor_name(),
                   checked_capacity(given.name, given.value.value_or(given.sizes.empty() ? 1 : given.sizes[0]))) {
        allow_instant_claims();
    }

    [[nodiscard]] const Watchable& watched() const override { return *this; }
    [[nodiscard]] const Monitor* monitor() const override { return this; }
    [[nodiscard]] std::string watched_name() const override { return full_name; }
    void change_capacity(double value) { set_capacity(checked_capacity(full_name, value)); }
};

/// The resource is the first argument, behind the owner if there is one.
ResourceObject& resource_in(const Context& ctx) {
    const Builtin& builtin = *ctx.instruction().builtin;
    const bool is_first = builtin.owner == TypeId::nothing;
    return static_cast<ResourceObject&>(
        ctx.object(ctx.argument(is_first ? 0 : 1), is_first ? Side::b : Side::c, builtin.parameters.front()));
}

Process claim_resource(Context& ctx) {
    constexpr std::size_t most_holdings = 10'000;
    const std::span<const Value> given = ctx.operands();
    ResourceObject& resource = resource_in(ctx);
    const Request request{
        given.size() > 1 ? ctx.quantity(given[1]) : 1, given.size() > 2 ? ctx.priority(given[2]).value : 0,
        ctx.instruction().op == Op::preempt,
        (ctx.instruction().index & WaitOptions::abort) != 0 ? IfPreempted::abort : IfPreempted::pause};
    std::optional<Claim> claim = co_await await_clause(ctx, resource.claim(request), time_out_of(ctx));
    ctx.result() = Value::boolean(claim.has_value());
    if (!claim) co_return;
    Object& holder = ctx.world.objects.of(ctx.actor);
    std::erase_if(holder.holdings,
                  [&](const Holding& old) { return old.claim.lost() && equal(old.resource, given[0]); });
    if (holder.holdings.size() == most_holdings)
        ctx.world.kernel.fail("it holds 10,000 claims, which is the limit; Release them");
    holder.has_builtin_objects = true;
    holder.holdings.push_back({given[0], std::move(*claim)});
}

// A claim belongs to the process that made it, also in another element's method.
Object& holder_in(const Context& ctx) {
    if (ctx.instruction().builtin->owner == TypeId::element) return ctx.element(Side::b);
    return ctx.is_in_process() || !is_alive(ctx.self()) ? ctx.world.objects.of(ctx.actor) : ctx.self().object();
}

double quantity_held(const Context& ctx) {
    const BuiltinObject& resource = resource_in(ctx);
    double quantity = 0;
    for (const Holding& held : holder_in(ctx).holdings) {
        if (&held.resource.as<BuiltinObject>() == &resource && held.claim.held()) quantity += held.claim.quantity();
    }
    return quantity;
}

void release_resource(Context& ctx) {
    const BuiltinObject& resource = resource_in(ctx);
    Object& owner = holder_in(ctx);
    const auto is_it = [&](const Holding& held) { return &held.resource.as<BuiltinObject>() == &resource; };
    if (std::ranges::none_of(owner.holdings, is_it)) {
        ctx.fail("{0} holds nothing of {1}; Claim it first, or name the one that has, as in MyShip.Release({2})",
                 owner.element->name(), resource.full_name, resource.origin.name);
    }
    const bool is_part = ctx.operands().size() > (ctx.instruction().builtin->owner == TypeId::element ? 2U : 1U);
    double left = is_part ? ctx.quantity(ctx.operands().back()) : forever;
    const double rounding = 1e-9 * (is_part ? left : 0);
    for (Holding& held : owner.holdings) {
        if (!is_it(held) || left <= rounding) continue;
        const double part = std::min(left, held.claim.quantity());
        if (held.claim.quantity() - part > rounding) {
            held.claim.release_part(part, ctx.site());
        } else {
            held.claim.release(ctx.site());
            held.resource = {};
        }
        left -= part;
    }
    std::erase_if(owner.holdings, [](const Holding& held) { return held.resource.kind() == Value::Kind::none; });
    if (is_part && left > rounding)
        ctx.fail("this is more than is held of {0}; Release({0}) gives back all", resource.origin.name);
}

}  // namespace

double checked_capacity(const std::string& name, double capacity) {
    if (capacity >= 0) return capacity;
    throw InputError(fmt::format("{} needs a capacity of 0 or more, not {}", name, format_number(capacity)));
}

void add_resources(Registry& registry) {
    auto resource = add_class<ResourceObject>(
        registry, {.name = "Resource",
                   .description = "a resource",
                   .accepts = [](std::size_t sizes, std::size_t values) { return sizes + values <= 1; },
                   .declarations = "Resource = 2, with its capacity",
                   .how_to_change = "write Claim({0}), Release({0}) or {0}.Capacity = 2"});
    resource.property("Available", &Resource::available, Effects::none)
        .property("InUse", &Resource::in_use, Effects::none)
        .property("Capacity", &Resource::capacity, &ResourceObject::change_capacity, Effects::none)
        .property("Waiting", &Resource::waiting)
        .property("Utilisation", &Resource::utilisation, mean_over_time)
        .property("Utilization", &Resource::utilisation, mean_over_time)
        .property("MeanWaiting", figure_of(&Resource::line_length, &TimeWeighted::mean), mean_over_time)
        .property("MeanWait", figure_of(&Resource::waiting_times, &Tally::mean), Effects::statistic)
        .property("MaxWait", figure_of(&Resource::waiting_times, &Tally::max), Effects::statistic)
        .property("Granted", figure_of(&Resource::waiting_times, &Tally::count), Effects::total)
        .property("Preemptions", &Resource::preemptions, Effects::total);

    using enum TypeId;
    const TypeId type = resource.type();
    const std::vector request{type, number, number, any};  // The last is the word Abort.
    const std::string usage = "{0}(Crane, quantity, priority)";
    registry.add_wait("Claim", {nothing, request, 3, usage}, Op::claim, claim_resource);
    registry.add_wait("Preempt", {nothing, request, 1, usage}, Op::preempt, claim_resource);
    for (const TypeId owner : {nothing, element}) {
        registry.add(owner, "Release", {nothing, {type, number}, 1, "{0}(Crane)"}, Effects::changes, Op::release,
                     release_resource);
        registry.add(owner, "Holds", {number, {type}, 0, "{0}(Crane)"}, Effects::none, Op::holds,
                     giving(quantity_held));
    }
}

}  // namespace hawser::language
