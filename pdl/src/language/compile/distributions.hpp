// The engine's distributions, made from a flat list of numbers.
#pragma once

#include <hawser/engine/random/distribution.hpp>
#include "language/compile/bytecode.hpp"

namespace hawser::language {

/// "UniformInt" for "uniform_int".
[[nodiscard]] std::string pdl_spelling(std::string_view name);
[[nodiscard]] SampleSite::Table table_named(std::string_view name);

/// Whether one more number, after the pairs, is the length of a cycle.
[[nodiscard]] inline bool may_cycle(SampleSite::Table table) {
    return table == SampleSite::Table::by_period || table == SampleSite::Table::arrival_rate;
}

/// `parts` are the distributions of ByPeriod, one per pair, if they are not all constants. Throws InputError.
[[nodiscard]] Distribution distribution_of(const SampleSite& draw, std::span<const double> numbers,
                                           std::span<const Distribution> parts = {});

}  // namespace hawser::language
