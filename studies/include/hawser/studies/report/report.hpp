// One HTML file that works offline, with whatever is given.
#pragma once

#include <filesystem>
#include <hawser/studies/search/search.hpp>
#include <iosfwd>
#include <string>
#include <vector>

namespace hawser {

struct Report {
    struct Variant {
        std::string name;
        Results results;
    };
    using Table = Recording::Table;

    std::string title = "Simulation";
    /// KPIs with intervals, utilisation and convergence. By default those of the first variant, or of a sweep's best.
    const Results* results = nullptr;
    const Recording* recording = nullptr;  ///< Charts over time, the Gantt chart and the replay.
    const SweepResults* sweep = nullptr;   ///< Response curves.
    std::vector<Variant> variants{};       ///< Shown side by side ...
    std::string verdict{};                 ///< ... under this line.
    std::vector<Table> tables{};
    std::string inputs{};  ///< The resolved scenario.
    Glossary glossary{};
    const Ranking* ranking = nullptr;  ///< Of the sweep's points. By default they are ranked by their `usual_goal`.
};

void write_report(std::ostream& out, const Report& report);
void write_report(const std::filesystem::path& path, const Report& report);

}  // namespace hawser
