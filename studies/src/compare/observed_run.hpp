// One replication as a comparison sees it, and the rules by which two such runs are held against each other.
#pragma once

#include <hawser/studies/compare/compare_models.hpp>
#include <set>
#include "simulation/tie_breaker.hpp"

namespace hawser::detail {

struct ObservedLine {
    Time time;
    std::string what;
    std::string file{};      ///< The name of the file that a line goes to, if any, or that of the file's partner.
    std::string own_file{};  ///< Set where `file` is the name of the partner.
};
using ObservedLines = std::vector<ObservedLine>;

struct ObservedRun {
    ObservedLines observations;
    Figures figures;
    Time end = 0;
    std::uint64_t events = 0;
    double seconds = 0;
    std::set<std::string> streams;  ///< Those that were drawn from.
};

struct RunRequest {
    std::uint64_t seed;
    std::size_t replication;
    bool observes = true;
    std::shared_ptr<TieBreaker> ties{};
};

/// Throws ReplicationError if the model fails.
[[nodiscard]] ObservedRun run_observed(const ComparedModel& model, const RunRequest& request);

/// Gives the files of `found` the names of their partners: first by name, and the others in alphabetical order.
/// Returns the names that are left without one.
std::set<std::string> pair_files(const ObservedLines& expected, ObservedLines& found);

/// Both give a position in `expected`. The first allows any order within an instant, and the second any times.
[[nodiscard]] std::optional<std::size_t> first_difference(const ObservedLines& expected, const ObservedLines& found,
                                                          ModelComparison::Tolerance tolerance);
[[nodiscard]] std::optional<std::size_t> first_out_of_order(const ObservedLines& expected, const ObservedLines& found,
                                                            ModelComparison::Tolerance tolerance);
[[nodiscard]] bool are_simultaneous(Time a, Time b, ModelComparison::Tolerance tolerance);
/// For KPIs of runs that end at `end`.
[[nodiscard]] bool are_equal(double a, double b, Time end, ModelComparison::Tolerance tolerance);

[[nodiscard]] ModelComparison::Divergence divergence_at(std::size_t model, std::size_t replication,
                                                        std::size_t position, const ObservedLines& expected,
                                                        const ObservedLines& found);
/// The divergence at `first_difference`. In that instant, equal lines stand side by side.
[[nodiscard]] std::optional<ModelComparison::Divergence> timed_divergence(std::size_t model, std::size_t replication,
                                                                          const ObservedLines& expected,
                                                                          ObservedLines found,
                                                                          ModelComparison::Tolerance tolerance);

}  // namespace hawser::detail
