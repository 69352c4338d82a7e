// Plain labels and a summary for a model's results, for readers who do not know its keys.
#pragma once

#include <functional>
#include <hawser/studies/experiment/results.hpp>

namespace hawser {

struct Glossary {
    struct Line {
        std::string kpi;
        bool unless_zero = false;
        std::vector<std::string> parts{};  ///< KPIs that add up to `kpi`. A part that is 0 is left out.
        std::string heading{};             ///< Of the report's chart of the parts; by default "Waits by cause".
        std::string measured{};            ///< The KPI of what really happened, to be shown beside `kpi`.
    };

    /// The label of a KPI or key, without its unit. If the result is empty, the label is made from the name.
    std::function<std::string(const std::string& name)> words{};
    /// The lines of the short table. If empty, the table has every KPI under its own name.
    std::vector<Line> summary{};
    /// The KPIs by which designs are compared: first what they cost, then how well they serve, then any others.
    std::vector<std::string> criteria{};
    /// Says in a sentence or two what a run shows.
    std::function<std::string(const Results&)> answer{};
    /// KPIs of unserved demand. Higher losses can make a design's other figures look better.
    std::vector<std::string> losses{};
    /// The part of the first criterion that is the price of the equipment, and how a user gives a price.
    std::string price{};
    std::string how_to_price{};

    [[nodiscard]] std::string label(const std::string& name, std::string_view unit = {}) const;
    [[nodiscard]] std::string label(const Kpi& kpi) const { return label(kpi.name, kpi.unit); }
};

}  // namespace hawser
