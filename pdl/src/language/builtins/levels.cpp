// Level, with Put and Get.
#include <hawser/pdl/resources/level.hpp>
#include "flows/flow_node.hpp"
#include "language/builtins/builtins.hpp"
#include "language/run/time_out.hpp"

namespace hawser::language {

namespace {

double checked_amount(const std::string& name, double amount, double most) {
    if (amount >= 0 && amount <= most && amount != forever) return amount;
    throw InputError(
        fmt::format("{} takes amounts from 0 to its capacity of {}, not {}; give less, or raise the capacity", name,
                    format_number(most), format_number(amount)));
}

class OwnLevel final : public LevelObject, public Level {
public:
    explicit OwnLevel(const ObjectArguments& given)
        : OwnLevel(given,
                   checked_capacity(given.name, given.value.value_or(given.sizes.empty() ? forever : given.sizes[0]))) {
    }

    [[nodiscard]] const Monitor* monitor() const override { return this; }
    [[nodiscard]] std::string watched_name() const override { return full_name; }

private:
    OwnLevel(const ObjectArguments& given, double size)
        : LevelObject(given, nullptr),
          Level(given.sim, given.monitor_name(), size,
                checked_amount(given.name, given.sizes.size() > 1 ? given.sizes[1] : 0, size)) {
        level = this;
        // So that it has the same figures in a replication in which no flow uses it.
        if (world.flows.are_in_model) detail::LevelNode::of(*this);
    }
};

constexpr Priority ahead_of_all{INT32_MIN};

Process put_or_get(Context& ctx) {
    const std::span<const Value> given = ctx.operands();
    auto& level =
        static_cast<LevelObject&>(ctx.object(given[0], Side::b, ctx.instruction().builtin->parameters.front()));
    const double amount = ctx.quantity(given[1]);
    const double capacity = std::max(level.highest_capacity, level.level->capacity());
    if (amount > capacity * (1 + 1e-12)) {
        ctx.fail("{} can never be served by {}, whose capacity is {}; split the amount, or raise the capacity",
                 format_number(amount), level.full_name, format_number(capacity));
    }
    const Priority priority = given.size() > 2 ? ctx.priority(given[2]) : Priority{};
    const detail::Direction direction =
        ctx.instruction().op == Op::put ? detail::Direction::in : detail::Direction::out;
    const bool is_served =
        co_await await_clause(ctx, detail::Transfer{*level.level, direction, amount, priority}, time_out_of(ctx));
    ctx.result() = Value::boolean(is_served);
}

}  // namespace

const Watchable& LevelObject::watched() const { return *level; }

void LevelObject::change_capacity(double value) {
    highest_capacity = std::max(highest_capacity, level->capacity());
    level->set_capacity(checked_capacity(full_name, value));
}

void LevelObject::add(double lot) {
    if (level->try_put(checked_amount(full_name, lot, forever), ahead_of_all)) return;
    throw InputError(
        fmt::format("{0} has room for {1}, not for {2}; add Min({2}, {0}.Room), or wait with Put({0}, {2})", full_name,
                    format_number(level->room()), format_number(lot)));
}

void LevelObject::take(double lot) {
    if (level->try_get(checked_amount(full_name, lot, forever), ahead_of_all)) return;
    throw InputError(fmt::format("{0} holds {1}, not {2}; take Min({2}, {0}.Amount), or wait with Get({0}, {2})",
                                 full_name, format_number(level->amount()), format_number(lot)));
}

Level& level_argument(const Context& context, std::size_t position) {
    const TypeId type = context.code.registry.find_type("level").value_or(TypeId::any);
    return *static_cast<LevelObject&>(context.listed_object(context.argument(position), type)).level;
}

void set_result(Context& context, Level& level) { give_borrowed<LevelObject>(context, level); }

void add_levels(Registry& registry) {
    const TypeId type =
        add_class<OwnLevel>(
            registry,
            {.name = "Level",
             .description = "a level",
             .accepts = [](std::size_t sizes, std::size_t values) { return sizes == 0 || (sizes <= 2 && values == 0); },
             .declarations = "Level = 100, or Level(100, 40) if it begins with 40",
             .how_to_change = "write Put({0}, 5) or Get({0}, 5), or {0}.Add(5) or {0}.Take(5)",
             .has_unit = true})
            .type();
    ClassBinding<LevelObject> level{registry, type};
    const auto its = [](auto figure) { return [figure](LevelObject& one) { return std::invoke(figure, *one.level); }; };
    Builtin take = level.bound<double>("Take", &LevelObject::take, Effects::changes);
    take.op = Op::take;
    using detail::LevelNode;
    add_moving_property(level, "Amount", Effects::none, its(LevelNode::amount_of));
    add_moving_property(level, "Room", Effects::none, its(LevelNode::room_of));
    level.property("Capacity", its(&Level::capacity), &LevelObject::change_capacity, Effects::none)
        .method("Add", &LevelObject::add)
        .add(std::move(take))
        .property("Mean", its(figure_of(&Level::amounts, &TimeWeighted::mean)), mean_over_time)
        .property("Min", its(figure_of(&Level::amounts, &TimeWeighted::min)), Effects::statistic)
        .property("Max", its(figure_of(&Level::amounts, &TimeWeighted::max)), Effects::statistic);
    for (const auto& [name, direction] :
         {std::pair{"TotalPut", detail::Direction::in}, std::pair{"TotalGot", detail::Direction::out}}) {
        add_moving_property(level, name, Effects::total,
                            [side = direction](LevelObject& one) { return LevelNode::total_of(*one.level, side); });
    }
    const Signature transfer{TypeId::nothing,
                             {level.type(), TypeId::number, TypeId::number},
                             1,
                             "{0}(Tank, amount) or {0}(Tank, amount, priority)"};
    registry.add_wait("Put", transfer, Op::put, put_or_get);
    registry.add_wait("Get", transfer, Op::get, put_or_get);
}

}  // namespace hawser::language
