// Finds the KPI of the first model with which each KPI of another model is compared.
#pragma once

#include <hawser/studies/compare/compare_models.hpp>

namespace hawser::detail {

/// The entries, with each KPI under the name of its partner. Throws InputError for a pair that names no KPIs.
[[nodiscard]] std::vector<ModelComparison::Entry> pair_kpis(
    std::vector<ModelComparison::Entry> entries, const std::vector<std::pair<std::string, std::string>>& pairs);

/// The KPIs of `own` that `other` lacks, for a sentence. "Line.*" stands for all figures of Line.
[[nodiscard]] std::vector<std::string> kpis_without_partner(const Results& own, const Results& other);

}  // namespace hawser::detail
