// The built-ins of the language itself. Each file of this folder defines one group, and adds it to the registry.
#pragma once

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

/// The getter of a figure of a part, such as the mean of a resource's waiting times.
auto figure_of(auto part, auto figure) {
    return [=](auto& object) { return std::invoke(figure, std::invoke(part, object)); };
}

inline constexpr Effects mean_over_time = Effects::statistic | Effects::continuous;

}  // namespace hawser::language
