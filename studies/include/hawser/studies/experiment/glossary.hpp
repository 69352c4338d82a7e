// How a model's results are put to a reader who does not know its keys.
#pragma once

#include <functional>
#include <hawser/studies/experiment/results.hpp>

namespace hawser {

struct Glossary {
    /// A line of the short table.
    struct Line {
        std::string kpi;
        bool unless_zero = false;
        std::vector<std::string> parts{};  ///< KPIs that add up to it. Those that are 0 are left out.
    };

    /// For a KPI or a key, without its unit. Where it gives none, they are made from the name.
    std::function<std::string(const std::string& name)> words{};
    /// Without any, the short table has every KPI under its own name.
    std::vector<Line> summary{};
    /// The KPIs by which designs are compared: first what they cost, then how well they serve, then any others.
    std::vector<std::string> criteria{};
    /// What a run shows, in a sentence or two.
    std::function<std::string(const Results&)> answer{};
    /// KPIs of the demand that a design does not serve. The higher they are, the better its other figures may look.
    std::vector<std::string> losses{};

    [[nodiscard]] std::string label(const std::string& name, std::string_view unit = {}) const;
    [[nodiscard]] std::string label(const Kpi& kpi) const { return label(kpi.name, kpi.unit); }
};

}  // namespace hawser
