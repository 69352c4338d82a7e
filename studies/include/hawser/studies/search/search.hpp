// The best of many designs, in few runs. docs/experiments.md gives the procedure and what it guarantees.
#pragma once

#include <hawser/studies/sweep/sweep.hpp>
#include <iosfwd>
#include <optional>

namespace hawser {

/// On the mean of a KPI.
struct Limit {
    std::string kpi;
    double value = 0;
    bool at_least = false;

    /// From "KPI<=X" or "KPI>=X", where X may be a percentage. Throws InputError.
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
        close,  ///< The runs cannot tell it from the best, or whether it meets a limit.
        worse,
        misses_limit,
        unobserved,  ///< It has no value for a KPI of the goal.
        failed,
    };

    Goal goal;
    std::vector<Verdict> verdicts;    ///< By point.
    std::vector<std::size_t> order;   ///< The points by verdict, and then by the goal.
    std::optional<std::size_t> best;  ///< None if no design meets the limits.
    std::string certainty;            ///< In words.
};

struct Search {
    std::vector<Factor> factors;
    Goal goal;
    Plan plan{.replications = 500};  ///< The most for one design.
    std::filesystem::path folder{};
};

struct SearchResults {
    SweepResults designs;  ///< Each with the replications that it was given. Empty on every rank but the first.
    Ranking ranking;
    std::size_t runs = 0;
};

/// It throws as `run_sweep` does, and InputError for an unknown KPI. Limited to 10,000 designs.
[[nodiscard]] SearchResults run_search(const ModelAt& model_at, const Search& search);

/// Judges a finished sweep by 95% intervals, each by itself. Throws InputError for an unknown KPI.
[[nodiscard]] Ranking rank(const SweepResults& sweep, const Goal& goal);
/// The least of the first criterion, or else KPI, that all points have and that differs among them; among the points
/// with the least of the glossary's `losses`.
[[nodiscard]] std::optional<Goal> usual_goal(const SweepResults& sweep, const Glossary& glossary);

[[nodiscard]] const char* to_string(Ranking::Verdict verdict);
/// Empty unless the best design loses more than another, and no limit says that it may. Then it names the limit to add.
[[nodiscard]] std::string warning_of_losses(const SweepResults& designs, const Ranking& ranking,
                                            const Glossary& glossary);
/// Which design is best and what it gives, in a few sentences.
[[nodiscard]] std::string answer(const SweepResults& designs, const Ranking& ranking, const Glossary& glossary = {});
/// That answer, and a row for each of the `most` first designs.
void write_ranking(std::ostream& out, const SweepResults& designs, const Ranking& ranking,
                   const Glossary& glossary = {}, std::size_t most = 10);
void write_json(std::ostream& out, const SearchResults& results);

}  // namespace hawser
