// Finds the best of many designs in few runs. docs/experiments.md gives the procedure and what it guarantees.
#pragma once

#include <hawser/studies/sweep/sweep.hpp>
#include <iosfwd>

namespace hawser {

/// A constraint on the mean of a KPI.
struct Limit {
    std::string kpi;
    double value = 0;
    bool at_least = false;

    /// Parses "KPI<=X" or "KPI>=X", where X may be a percentage. Throws InputError.
    static Limit parse(std::string_view text);
};

struct Goal {
    std::string kpi;
    bool maximize = false;
    std::vector<Limit> limits{};
    double tolerance = 0;  ///< A design that is better by less than this share is not worth more runs.
};

struct Ranking {
    enum class Verdict : std::uint8_t {
        best,
        close,  ///< The runs cannot tell the design from the best, or whether the design meets a limit.
        worse,
        misses_limit,
        unobserved,  ///< The design has no value for a KPI of the goal.
        failed,
    };

    Goal goal;
    std::vector<Verdict> verdicts;    ///< By point.
    std::vector<std::size_t> order;   ///< The points by verdict, and then by the goal.
    std::optional<std::size_t> best;  ///< None if no design meets the limits.
    std::string certainty;            ///< A sentence on how sure the ranking is.
};

struct Search {
    std::vector<Factor> factors;
    Goal goal;
    Plan plan{.replications = 500};  ///< `replications` is the most for one design.
    std::filesystem::path folder{};
};

struct SearchResults {
    SweepResults designs;  ///< Designs differ in their number of replications. Empty on every rank but the first.
    Ranking ranking;
    std::size_t runs = 0;
};

/// Throws as `run_sweep` does, and InputError for an unknown KPI. Limited to 10,000 designs.
[[nodiscard]] SearchResults run_search(const ModelAt& model_at, const Search& search);

/// Ranks a finished sweep by separate 95% intervals. Throws InputError for an unknown KPI.
[[nodiscard]] Ranking rank(const SweepResults& sweep, const Goal& goal);
/// The default goal: minimise the first criterion (or else KPI) that all points have and in which they differ, among
/// the points with the least of the glossary's `losses`.
[[nodiscard]] std::optional<Goal> usual_goal(const SweepResults& sweep, const Glossary& glossary);

[[nodiscard]] const char* to_string(Ranking::Verdict verdict);
/// Warns if the best design has higher losses than another design, and no limit allows that. Otherwise empty.
[[nodiscard]] std::string warning_of_losses(const SweepResults& designs, const Ranking& ranking,
                                            const Glossary& glossary);
/// Says in a few sentences which design is best, and gives its figures.
[[nodiscard]] std::string answer(const SweepResults& designs, const Ranking& ranking, const Glossary& glossary = {});
/// Writes a row for each of the `most` best designs, and the `answer`.
void write_ranking(std::ostream& out, const SweepResults& designs, const Ranking& ranking,
                   const Glossary& glossary = {}, std::size_t most = 10);
void write_json(std::ostream& out, const SearchResults& results);

namespace detail {
/// The KPIs that a ranking shows: the goal's, and then the first criteria or other KPIs that are not always 0.
[[nodiscard]] std::vector<const Kpi*> ranking_columns(const SweepResults& designs, const Goal& goal,
                                                      const Glossary& glossary);
}  // namespace detail

}  // namespace hawser
