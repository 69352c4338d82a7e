// Making the object of a declaration, and the items of arrays.
#include <algorithm>
#include <cmath>
#include "language/builtins/builtins.hpp"

namespace hawser::language {

namespace {

Value make_object(Context& ctx) {
    const auto count = static_cast<std::size_t>(ctx.result().number());
    std::vector<double> sizes;
    for (const Value& size : ctx.operands().first(count)) sizes.push_back(ctx.listed_number(size));
    Value made =
        ctx.world.factory.make(ctx.instruction().index, ctx.self().object(), sizes, ctx.operands().subspan(count));
    constexpr std::size_t cost = 200;
    const bool is_array = made.kind() == Value::Kind::builtin && made.as<BuiltinObject>().type == TypeId::array;
    const std::size_t items = is_array ? made.as<ArrayObject>().items().size() : 0;
    const TypeId item = ctx.code.origins[ctx.instruction().index].type.item;
    ctx.spend(cost + (item == TypeId::set || is_builtin_object(item) ? items * cost : items / 4));
    return made;
}

std::size_t place_in(Context& ctx, const Container& list, std::span<const Value> indices) {
    const auto* const array =
        ctx.instruction().index == 0 && list.type == TypeId::array ? static_cast<const ArrayObject*>(&list) : nullptr;
    const std::size_t columns = array != nullptr ? array->columns : 0;
    if (indices.size() != (columns > 0 ? 2U : 1U))
        ctx.fail("write {}({})", list.origin.name, columns > 0 ? "Row, Column" : "I");
    std::size_t place = 0;
    for (const Value& given : indices) {
        const std::size_t size =
            &given == indices.data() ? list.items().size() / std::max<std::size_t>(columns, 1) : columns;
        double index = ctx.listed_number(given);
        if (ctx.depends_on_clock(given) && ctx.evaluation()->over_interval) {
            index = ctx.evaluation()->whole_part(given, {1, static_cast<double>(size)});
        } else {
            ctx.require_exact(given);
        }
        if (!(index >= 1 && index <= static_cast<double>(size)) || index != std::floor(index)) {
            ctx.fail("{} has no item {}; its items are counted in whole numbers from 1 to {}{}", list.origin.name,
                     format_number(index), size, index != std::floor(index) ? ", so use Round, div or UniformInt" : "");
        }
        place = (place * size) + static_cast<std::size_t>(index) - 1;
    }
    return place;
}

Value get_item(Context& ctx) {
    const BuiltinObject& object = ctx.object(ctx.operand(Side::b), Side::b);
    if (!is_container(object.type)) ctx.fail_operand(ctx.operand(Side::b), Side::b, "an array");
    const auto& list = static_cast<const Container&>(object);
    return list.items()[place_in(ctx, list, ctx.operands().subspan(1))];
}

void set_item(Context& ctx) {
    auto& array = static_cast<ArrayObject&>(ctx.object(ctx.operand(Side::b), Side::b, TypeId::array));
    const std::size_t place = place_in(ctx, array, ctx.operands().subspan(1, ctx.operands().size() - 2));
    ctx.require_fit(ctx.operands().back(), array.origin.type.item_type(), array.origin.name);
    array.set(place, ctx.operands().back());
}

}  // namespace

void add_arrays(Registry& registry) {
    registry.add_instruction(Op::make, Effects::changes, giving(make_object));
    registry.add_instruction(Op::get_item, Effects::none, giving(get_item));
    registry.add_instruction(Op::set_item, Effects::changes, set_item);
    ClassBinding<ArrayObject>{registry, TypeId::array}.property("Length", &ArrayObject::length, Effects::none);
}

}  // namespace hawser::language
