// How far a run has come through its lists of calls. All formulations use this class.
#pragma once

#include <hawser/engine/simulation/simulation.hpp>
#include <hawser/engine/statistics/statistic.hpp>
#include <hawser/terminal_models/bulk/data/messages.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>

namespace hawser::bulk {

class ListProgress {
public:
    explicit ListProgress(const Terminal& terminal) : terminal_(terminal) {}

    void note(const Event& event);
    /// Runs to the end that the terminal asks for. The events of the run must reach `note`.
    void run(Simulation& sim);

    /// The length of the time that the figures cover.
    [[nodiscard]] Time length() const { return end_ ? *end_ - terminal_.warmup : terminal_.length; }
    [[nodiscard]] Time end() const { return end_.value_or(terminal_.warmup + terminal_.length); }

    /// Simulated less measured, for each call after the warm-up that has left and was measured.
    [[nodiscard]] const Tally& turnaround_errors(Side side) const { return counts_[side].turnaround_errors; }

    /// Adds the figures and warnings about the lists.
    void report(Figures& figures) const;

private:
    struct Count {
        std::size_t arrived = 0;
        std::size_t finished = 0;
        std::size_t left = 0;
        std::size_t gone = 0;  // The calls that have left, or were turned away.
        Tally turnaround_errors{Keep::moments};
    };

    [[nodiscard]] bool are_all_gone() const;

    const Terminal& terminal_;
    PerSide<Count> counts_;
    Time last_gone_ = 0;
    Simulation* to_stop_ = nullptr;
    std::optional<Time> end_;
};

}  // namespace hawser::bulk
