// Formulations of one terminal, run on common random numbers and compared event by event.
#pragma once

#include <hawser/studies/report/report.hpp>
#include <hawser/terminal_models/bulk/model.hpp>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace hawser::bulk {

struct Contender {
    std::string name;
    Terminal terminal;
    Formulation formulation;
};

/// The terminal as `process`, `devs` and `mixed`.
[[nodiscard]] std::vector<Contender> all_formulations(const Terminal& terminal);

struct Comparison {
    struct Entry {
        std::string name;
        Formulation formulation;
        Results results;
        std::uint64_t steps = 0;
        double seconds = 0;
    };
    /// Where a log first differs from that of the first contender.
    struct Divergence {
        std::size_t contender;
        std::size_t replication;
        std::size_t position;
        std::size_t shown_from;  ///< The position of the first of the events around the divergence.
        std::vector<Event> expected;
        std::vector<Event> found;
    };

    std::vector<Entry> entries;
    std::size_t events = 0;  ///< In the first contender's logs.
    std::optional<Divergence> divergence;
    std::optional<std::string> differing_kpi;
    /// The parts of this terminal. Agreement is evidence only for those written twice.
    std::vector<std::string> written_twice{};
    std::vector<std::string> shared{};

    [[nodiscard]] bool identical() const { return !divergence && !differing_kpi; }
    [[nodiscard]] std::string verdict() const;
    /// Each formulation's effort, the events around a divergence, and what is shared.
    [[nodiscard]] std::vector<Report::Table> tables() const;
};

/// Runs on one thread, so that the run times mean something.
[[nodiscard]] Comparison compare(const std::vector<Contender>& contenders, const Plan& plan);

void write_table(std::ostream& out, const Comparison& comparison);

}  // namespace hawser::bulk
