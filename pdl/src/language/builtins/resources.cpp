// Resource and Stretch, with their claims and outages.
#include <algorithm>
#include <hawser/pdl/resources/stretch.hpp>
#include "language/builtins/builtins.hpp"
#include "language/run/time_out.hpp"

namespace hawser::language {

namespace {

/// A resource of the model or of C++ code.
struct ResourceObject : BuiltinObject {
    ResourceObject(const ObjectArguments& given, Resource* its_resource)
        : BuiltinObject(given), resource(its_resource) {}

    [[nodiscard]] const Watchable& watched() const override { return *resource; }
    void change_capacity(double value) { resource->set_capacity(checked_capacity(full_name, value)); }

    Resource* resource;
};

struct OwnResource : ResourceObject, Resource {
    explicit OwnResource(const ObjectArguments& given)
        : ResourceObject(given, nullptr),
          Resource(given.sim, given.monitor_name(),
                   checked_capacity(given.name, given.value.value_or(given.sizes.empty() ? 1 : given.sizes[0]))) {
        resource = this;
        allow_instant_claims();
    }

    [[nodiscard]] const Monitor* monitor() const override { return this; }
    [[nodiscard]] std::string watched_name() const override { return full_name; }
};

struct StretchObject final : OwnResource {
    explicit StretchObject(const ObjectArguments& given) : OwnResource(given) { give_claims_a_place(); }
};

struct OutageObject final : BuiltinObject {
    OutageObject(const Context& ctx, Value its_resource, Resource::Outage&& its_outage)
        : BuiltinObject(made_by_call(ctx, "an outage")), resource(std::move(its_resource)),
          outage(std::move(its_outage)), span(ctx.spans().whole), began(ctx.world.sim.now()) {}
    ~OutageObject() override {
        if (began != world.sim.now() || !world.kernel.outermost().running()) return;
        world.results.warn(span,
                           "this outage ends at once, since no variable holds it any longer; keep it in a global "
                           "variable, as Closed: Outage, or let the process wait");
    }

    void end() {
        began = forever;
        outage.end();
    }

    Value resource;
    Resource::Outage outage;
    Span span;
    Time began;  ///< Until End.
};

/// The resource is the first argument, behind the owner if there is one.
ResourceObject& resource_in(const Context& ctx) {
    const Builtin& builtin = *ctx.instruction().builtin;
    const bool is_first = builtin.owner == TypeId::nothing;
    return static_cast<ResourceObject&>(
        ctx.object(ctx.argument(is_first ? 0 : 1), is_first ? Side::b : Side::c, builtin.parameters.front()));
}

void add_holding(const Context& ctx, const Value& resource, Claim&& claim) {
    constexpr std::size_t most_holdings = 10'000;
    Object& holder = ctx.world.objects.of(ctx.actor);
    std::erase_if(holder.holdings,
                  [&](const Holding& old) { return old.claim.lost() && equal(old.resource, resource); });
    if (holder.holdings.size() == most_holdings)
        ctx.world.kernel.fail("it holds 10,000 claims, which is the limit; Release them");
    holder.has_builtin_objects = true;
    holder.holdings.push_back({resource, std::move(claim)});
}

void require_stretch(const Context& ctx, const ResourceObject& resource, std::string_view word) {
    if (dynamic_cast<const StretchObject*>(&resource) == nullptr)
        ctx.fail("{} needs a stretch, but {} has no places; declare it as a Stretch", word, resource.full_name);
}

Between marks_in(const Context& ctx, const ResourceObject& resource) {
    if (ctx.named_arguments().empty()) return {};
    require_stretch(ctx, resource, "Between");
    return {ctx.listed_number(ctx.operands().last(2)[0]), ctx.listed_number(ctx.operands().back())};
}

Process claim_resource(Context& ctx) {
    const std::span<const Value> given = ctx.positional_arguments();
    ResourceObject& resource = resource_in(ctx);
    const Request request{
        given.size() > 1 ? ctx.quantity(given[1]) : 1, given.size() > 2 ? ctx.priority(given[2]).value : 0,
        ctx.instruction().op == Op::preempt,
        (ctx.instruction().index & WaitOptions::abort) != 0 ? IfPreempted::abort : IfPreempted::pause};
    std::optional<Claim> claim = co_await await_clause(
        ctx, detail::ClaimClause{*resource.resource, request, marks_in(ctx, resource)}, time_out_of(ctx));
    ctx.result() = Value::boolean(claim.has_value());
    if (claim) add_holding(ctx, given[0], std::move(*claim));
}

Process claim_all(Context& ctx) {
    const std::span<const Value> given = ctx.operands();
    for (const Value& value : given) {
        const BuiltinObject& resource = ctx.listed_object(value, ctx.instruction().builtin->parameters.front());
        if (std::ranges::count_if(given, [&](const Value& other) { return equal(value, other); }) > 1)
            ctx.fail("{0} is named twice; for two of it, write Claim({0}, 2)", resource.full_name);
    }
    const auto claim_one = [](const Value& value) { return value.as<ResourceObject>().resource->claim(); };
    std::optional<std::vector<Claim>> claims = co_await await_clause(ctx, when_all(given, claim_one), time_out_of(ctx));
    ctx.result() = Value::boolean(claims.has_value());
    for (std::size_t i = 0; claims && i < given.size(); ++i) add_holding(ctx, given[i], std::move((*claims)[i]));
}

Value take_away(Context& ctx) {
    const double quantity = ctx.operands().size() > 1 ? ctx.listed_number(ctx.operands()[1]) : forever;
    if (quantity < 0) ctx.fail("a quantity cannot be {}; give one of 0 or more", format_number(quantity));
    return Value::holding(Value::Kind::builtin, std::make_unique<OutageObject>(
                                                    ctx, ctx.operands().front(),
                                                    resource_in(ctx).resource->take_away(quantity, {}, ctx.site())));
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

double position_held(const Context& ctx) {
    const ResourceObject& stretch = resource_in(ctx);
    const Object& holder = holder_in(ctx);
    for (const Holding& held : holder.holdings) {
        if (&held.resource.as<BuiltinObject>() == &stretch && !held.claim.lost()) return held.claim.position();
    }
    ctx.fail("{} holds nothing of {}, and so has no position; Claim it first", holder.element->name(),
             stretch.full_name);
}

bool set_priority(const Context& ctx) {
    return resource_in(ctx).resource->set_priority(*ctx.element(Side::b).element,
                                                   ctx.priority(ctx.operands().back()).value);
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

void set_result(Context& context, Resource& resource) { give_borrowed<ResourceObject>(context, resource); }

Claim claim_argument(const Context& context, std::size_t position) {
    const Value& resource = context.argument(position);
    std::vector<Holding>& holdings = context.world.objects.of(context.actor).holdings;
    const auto held = std::ranges::find_if(holdings, [&](const Holding& one) { return equal(one.resource, resource); });
    if (held == holdings.end()) context.fail("it holds nothing of {}; Claim it first", describe(resource));
    Claim claim = std::move(held->claim);
    holdings.erase(held);
    return claim;
}

void add_resources(Registry& registry) {
    const TypeId type =
        add_class<OwnResource>(registry,
                               {.name = "Resource",
                                .description = "a resource",
                                .accepts = [](std::size_t sizes, std::size_t values) { return sizes + values <= 1; },
                                .declarations = "Resource = 2, with its capacity",
                                .how_to_change = "write Claim({0}), Release({0}) or {0}.Capacity = 2"})
            .type();
    const auto its = [](auto figure) { return figure_of(&ResourceObject::resource, figure); };
    ClassBinding<ResourceObject>{registry, type}
        .property("Available", its(&Resource::available), Effects::none)
        .property("InUse", its(&Resource::in_use), Effects::none)
        .property("Capacity", its(&Resource::capacity), &ResourceObject::change_capacity, Effects::none)
        .property("Waiting", its(&Resource::waiting))
        .property("Utilisation", its(&Resource::utilisation), mean_over_time)
        .property("Utilization", its(&Resource::utilisation), mean_over_time)
        .property("MeanWaiting", its(figure_of(&Resource::line_length, &TimeWeighted::mean)), mean_over_time)
        .property("MeanWait", its(figure_of(&Resource::waiting_times, &Tally::mean)), Effects::statistic)
        .property("MaxWait", its(figure_of(&Resource::waiting_times, &Tally::max)), Effects::statistic)
        .property("Granted", its(figure_of(&Resource::waiting_times, &Tally::count)), Effects::total)
        .property("Preemptions", its(&Resource::preemptions), Effects::total);

    using enum TypeId;
    const std::vector request{type, number, number, any};  // The last is the word Abort.
    const std::string usage = "{0}(Crane, quantity, priority)";
    const std::vector<NamedArgument> between{{{nothing, {number, number}, 0, "Between(low, high)"}, "Between"}};
    registry.add_wait("Claim", {nothing, request, 3, usage}, Op::claim, claim_resource, between);
    registry.add_wait("Preempt", {nothing, request, 1, usage}, Op::preempt, claim_resource, between);
    registry.add_wait("ClaimAll", {nothing, {type}, 0, "{0}(Berth, Tug)", true}, Op::claim_all, claim_all);
    registry.add(element, "SetPriority", {boolean, {type, number}, 0, "Ship.{0}(Crane, -1)"}, Effects::changes,
                 Op::set_priority, giving(set_priority));
    const TypeId stretch = add_class<StretchObject>(registry, {.name = "Stretch",
                                                               .description = "a stretch",
                                                               .accepts = registry[type].accepts,
                                                               .declarations = "Stretch = 600, with its length",
                                                               .how_to_change = "write Claim({0}, 250) or Release({0})",
                                                               .base = type})
                               .type();
    const TypeId outage = add_reference_type<OutageObject>(registry, "Outage", "write {0} = TakeAway(Crane)", true)
                              .method("End", &OutageObject::end)
                              .type();
    registry.add(nothing, "TakeAway", {outage, {type, number}, 1, "{0}(Crane) or {0}(Crane, quantity)"},
                 Effects::changes, Op::builtin, giving(take_away));
    for (const TypeId owner : {nothing, element}) {
        registry.add(owner, "Release", {nothing, {type, number}, 1, "{0}(Crane)"}, Effects::changes, Op::release,
                     release_resource);
        registry.add(owner, "Holds", {number, {type}, 0, "{0}(Crane)"}, Effects::none, Op::holds,
                     giving(quantity_held));
        registry.add(owner, "Position", {number, {stretch}, 0, "{0}(Quay)"}, Effects::none, Op::holds,
                     giving(position_held));
    }
}

}  // namespace hawser::language
