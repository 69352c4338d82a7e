// Conduit and Flow, with Transfer and StartTransfer.
#include "flows/flow_state.hpp"
#include "language/builtins/builtins.hpp"
#include "language/run/time_out.hpp"

namespace hawser::language {

namespace {

class ConduitObject final : public BuiltinObject, public Conduit {
public:
    explicit ConduitObject(const ObjectArguments& given)
        : BuiltinObject(given),
          Conduit(given.sim, given.monitor_name(),
                  checked_capacity(given.name, given.value.value_or(given.sizes.empty() ? forever : given.sizes[0]))) {}

    [[nodiscard]] const Watchable& watched() const override { return *this; }
    [[nodiscard]] const Monitor* monitor() const override { return this; }
    [[nodiscard]] std::string watched_name() const override { return full_name; }
};

/// The named arguments are in the order of FlowPart::Kind.
detail::FlowClause flow_in(const Context& ctx) {
    using enum FlowPart::Kind;
    const Builtin& builtin = *ctx.instruction().builtin;
    std::vector<FlowPart> parts;
    parts.reserve(ctx.operands().size());
    for (const GivenArgument& given : ctx.named_arguments()) {
        const std::span<const Value> values = ctx.operands().subspan(given.first, given.count);
        const TypeId type = builtin.named_arguments[given.which].parameters.front();
        const auto kind = static_cast<FlowPart::Kind>(given.which);
        if (kind == from || kind == into) {
            parts.emplace_back(kind, values.size() > 1 ? ctx.listed_number(values[1]) : 1,
                               static_cast<LevelObject&>(ctx.listed_object(values[0], type)).level);
        } else if (kind == through) {
            for (const Value& value : values)
                parts.emplace_back(kind, 1, nullptr, &static_cast<ConduitObject&>(ctx.listed_object(value, type)));
        } else {
            parts.emplace_back(kind, kind == at_most ? ctx.listed_number(values[0]) : ctx.priority(values[0]).value);
        }
    }
    return {ctx.listed_number(ctx.operands().front()), parts, ctx.site()};
}

Process transfer(Context& ctx) {
    const detail::FlowClause flow = flow_in(ctx);
    co_await await_clause(ctx, flow, time_out_of(ctx));
    ctx.result() = Value::boolean(flow.is_done());
}

Value start_transfer(Context& ctx) {
    constexpr std::size_t cost = 300;
    ctx.spend(cost);
    const Flow flow = flow_in(ctx).start(ctx.world.sim, ctx.subject(), ctx.site());
    Value made = Value::holding(Value::Kind::builtin,
                                std::make_unique<FlowObject>(made_by_call(ctx, "a flow"), ctx.operands(), flow));
    ctx.world.flows.add(made);
    ctx.world.has_started_others = true;
    return made;
}

/// A setter that may change rates, and whose errors then need the model's line.
template <class T>
Builtin rate_setter(TypeId owner, const std::string& name, void (*set)(T&, double, Site)) {
    return {{TypeId::nothing, {TypeId::number}}, owner, name + "=", Effects::changes, Op::builtin, [set](Context& ctx) {
                ctx.spend(cost_of_updating);
                set(ctx.operand(Side::b).as<T>(), ctx.number(Side::c), ctx.site());
            }};
}

TypeId add_conduit(Registry& registry) {
    auto conduit = add_class<ConduitObject>(
        registry, {.name = "Conduit",
                   .description = "a conduit",
                   .accepts = [](std::size_t sizes, std::size_t values) { return sizes + values <= 1; },
                   .declarations = "Conduit = 400, with its capacity",
                   .how_to_change = "write Transfer(1000, Through({0})) or {0}.Capacity = 300",
                   .has_unit = true});
    conduit.property("Rate", &Conduit::rate, Effects::none)
        .property("Capacity", &Conduit::capacity, Effects::none)
        .add(rate_setter<ConduitObject>(conduit.type(), "Capacity",
                                        [](auto& one, double value, Site site) { one.set_capacity(value, site); }))
        .property("Utilisation", &Conduit::utilisation, mean_over_time)
        .property("Utilization", &Conduit::utilisation, mean_over_time)
        .property("BottleneckTime", &Conduit::bottleneck_time, Effects::total | Effects::continuous);
    add_moving_property(conduit, "Moved", Effects::total,
                        [](const Conduit& one) { return detail::ConduitNode::of(one).moved(); });
    return conduit.type();
}

TypeId add_flow(Registry& registry) {
    using detail::FlowState;
    auto flow = add_reference_type<FlowObject>(registry, "Flow", "write {0}.Limit = 300 or {0}.Stop", false);
    add_moving_property(flow, "Moved", Effects::none, [](FlowObject& one) { return FlowState::of(one.flow).moved(); });
    add_moving_property(flow, "Left", Effects::none, [](FlowObject& one) { return FlowState::of(one.flow).left(); });
    return flow.property("Rate", figure_of(&FlowObject::flow, &Flow::rate), Effects::none)
        .property("IsDone", figure_of(&FlowObject::flow, &Flow::is_done), Effects::none)
        .property("LimitedBy", figure_of(&FlowObject::flow, &Flow::limited_by), Effects::none)
        .property("Limit", figure_of(&FlowObject::flow, &Flow::limit), Effects::none)
        .add(rate_setter<FlowObject>(flow.type(), "Limit",
                                     [](auto& one, double value, Site site) { one.flow.set_limit(value, site); }))
        .property("Stop", figure_of(&FlowObject::flow, &Flow::stop), Effects::changes)
        .type();
}

}  // namespace

void add_flows(Registry& registry) {
    using enum TypeId;
    const TypeId level = registry.find_type("level").value_or(any);
    const TypeId conduit = add_conduit(registry);
    const std::vector<NamedArgument> parts{{{nothing, {level, number}, 1, "From(Tank)"}, "From", true},
                                           {{nothing, {level, number}, 1, "Into(Tank)"}, "Into", true},
                                           {{nothing, {conduit}, 0, "Through(Pump)", true}, "Through", true},
                                           {{nothing, {number}, 0, "AtMost(rate)"}, "AtMost", true},
                                           {{nothing, {number}, 0, "Priority(n)"}, "Priority"}};
    const std::string usage = "{0}(amount, From(Tank), Into(Hold), Through(Pump))";
    registry.add_wait("Transfer", {nothing, {number}, 0, usage}, Op::transfer, transfer, parts);
    Builtin start{{add_flow(registry), {number}, 0, usage},
                  nothing,
                  "StartTransfer",
                  Effects::changes,
                  Op::transfer,
                  giving(start_transfer)};
    start.named_arguments = parts;
    registry.add(std::move(start));
}

}  // namespace hawser::language
