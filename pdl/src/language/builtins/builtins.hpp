// The built-ins of the language itself. Each file of this folder defines one group, and adds it to the registry.
#pragma once

#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/language/registry/class_binding.hpp>
#include "language/run/instruction_context.hpp"

namespace hawser::language {

[[nodiscard]] const std::shared_ptr<const Registry>& standard_registry();

void add_sampling(Registry& registry);
void add_input_output(Registry& registry);
void add_time_of_week(Registry& registry);
void add_mathematics(Registry& registry);
void add_elements(Registry& registry);
void add_sets(Registry& registry);
void add_events_and_messages(Registry& registry);
void add_arrays(Registry& registry);
void add_resources(Registry& registry);
void add_levels(Registry& registry);
void add_flows(Registry& registry);
void add_movement(Registry& registry);
void add_statistics(Registry& registry);

/// Throws InputError if the capacity is negative.
double checked_capacity(const std::string& name, double capacity);

/// The `run` of an entry whose result is `compute(ctx)`.
template <class Compute>
auto giving(Compute compute) {
    return [compute](Context& ctx) {
        if constexpr (std::is_same_v<decltype(compute(ctx)), Value>) {
            ctx.result() = compute(ctx);
        } else {
            give(ctx, compute(ctx));
        }
    };
}

/// The present value of a number that moves between events. A waiting condition follows it.
[[nodiscard]] inline Value value_along(const Context& ctx, const detail::Ramp& ramp) {
    Evaluation* const evaluation = ctx.evaluation();
    return evaluation != nullptr ? evaluation->along(ramp) : Value::number(ramp.at(ctx.world.kernel.now));
}

/// Adds a property that flows move between events. `ramp_of` takes the object.
template <class T>
void add_moving_property(ClassBinding<T>& binding, std::string name, Effects effects, auto ramp_of) {
    binding.add({{TypeId::number}, binding.type(), std::move(name), effects, Op::builtin, [ramp_of](Context& ctx) {
                     ctx.result() = value_along(ctx, ramp_of(ctx.operand(Side::b).as<T>()));
                 }});
}

/// A type whose objects only a call makes, so that a variable of the type begins as None.
template <class T>
ClassBinding<T> add_reference_type(Registry& registry, const std::string& name, std::string how_to_change,
                                   bool is_scoped) {
    const auto accepts = [](std::size_t sizes, std::size_t values) { return sizes + values == 0; };
    return {registry, registry.add_type({.name = name,
                                         .description = with_article(text::lower(name)),
                                         .cpp_type = &typeid(T),
                                         .accepts = accepts,
                                         .declarations = name + ", with no more",
                                         .how_to_change = std::move(how_to_change),
                                         .is_scoped = is_scoped})};
}
/// For such an object, which is the result of the running call.
[[nodiscard]] ObjectArguments made_by_call(const Context& ctx, std::string name);

/// Gives the one object that stands for a resource or a level of C++ code.
template <class T>
void give_borrowed(Context& ctx, auto& part) {
    Value& object = ctx.world.borrowed[&part];
    if (object.kind() == Value::Kind::none)
        object =
            Value::holding(Value::Kind::builtin, std::make_unique<T>(made_by_call(ctx, part.watched_name()), &part));
    ctx.result() = object;
}

/// A level of the model or of C++ code.
struct LevelObject : BuiltinObject {
    LevelObject(const ObjectArguments& given, Level* its_level) : BuiltinObject(given), level(its_level) {}

    [[nodiscard]] const Watchable& watched() const override;
    void change_capacity(double value);
    void add(double lot);
    void take(double lot);

    Level* level;
    double highest_capacity = 0;  ///< Before the present one.
};

/// The getter of a figure of a part, such as the mean of a resource's waiting times.
auto figure_of(auto part, auto figure) {
    return [=](auto& object) { return std::invoke(figure, std::invoke(part, object)); };
}

inline constexpr Effects mean_over_time = Effects::statistic | Effects::continuous;

}  // namespace hawser::language
