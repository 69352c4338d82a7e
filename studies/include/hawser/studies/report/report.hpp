// Writes a report: one HTML file that works offline. Every part is optional.
#pragma once

#include <hawser/studies/search/search.hpp>

namespace hawser {

struct Report {
    struct Variant {
        std::string name;
        Results results;
    };
    using Table = Recording::Table;

    std::string title = "Simulation";
    /// Shown with intervals, utilisation and convergence. The default is the first variant, or a sweep's best point.
    const Results* results = nullptr;
    const Recording* recording = nullptr;  ///< Charts over time, the Gantt chart and the replay.
    const SweepResults* sweep = nullptr;   ///< Response curves.
    std::vector<Variant> variants{};       ///< Shown side by side, with their paired differences from the first.
    std::string verdict{};                 ///< Shown above the variants.
    std::vector<Table> tables{};
    std::string inputs{};  ///< The resolved scenario.
    Glossary glossary{};
    const Ranking* ranking = nullptr;  ///< Ranks the sweep's points. The default ranks them by `usual_goal`.
};

void write_report(std::ostream& out, const Report& report);
void write_report(const std::filesystem::path& path, const Report& report);

}  // namespace hawser
