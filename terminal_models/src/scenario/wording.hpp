// What the glossaries of all kinds of terminal need to put results in words.
#pragma once

#include <cmath>
#include <hawser/studies/experiment/results.hpp>
#include <hawser/studies/output/writers.hpp>

namespace hawser::scenario {

/// 0 if the results lack the KPI.
[[nodiscard]] inline double mean_of(const Results& results, const std::string& name) {
    const Kpi* const kpi = results.find(name);
    return kpi != nullptr ? kpi->estimate().mean : 0;
}

/// As "5,436".
[[nodiscard]] inline std::string whole_mean_of(const Results& results, const std::string& name) {
    return format_figure(std::round(mean_of(results, name)), "", 1);
}

}  // namespace hawser::scenario
