// What a formulation has measured, from which the KPIs of docs/bulk.md are made.
#pragma once

#include <hawser/engine/figures/figures.hpp>
#include <hawser/engine/statistics/statistic.hpp>
#include <hawser/terminal_models/bulk/data/port_types.hpp>
#include <optional>
#include "bulk/data/list_progress.hpp"

namespace hawser::bulk {

struct Totals {
    struct Account {
        Kilograms moved = 0;
        double served = 0;
        double mean_wait = 0;
        std::uint64_t waits = 0;
    };
    struct OfClass {
        double served = 0;
        const Tally* waits = nullptr;  ///< Null if no vehicle came.
    };
    struct OfSide {
        std::vector<Account> customers;
        std::vector<OfClass> classes;
        double served = 0;
        Waits causes;  ///< Summed over `waits`.
        double arrived = 0;
        double turned_away = 0;
        std::optional<double> gave_up;  ///< Only if vehicles may have a process of their own.
        double waiting_mean = 0;
        double waiting_end = 0;
        Time longest_waiting = 0;
        const Tally* waits = nullptr;  ///< Null if the terminal has no such side.
        const Tally* turnarounds = nullptr;
        const Tally* waits_to_leave = nullptr;
        double demurrage = 0;
        std::vector<double> occupancy;
        std::vector<Measured> measured;  ///< Of the listed calls after the warm-up, if the terminal has no schedule.
        const Tally* turnaround_errors = nullptr;  ///< Likewise; see ListProgress.
    };

    double stock_start = 0;
    double stock_end = 0;
    double stock_mean = 0;
    double stock_min = 0;
    double stock_max = 0;
    PerSide<OfSide> sides;
    std::vector<double> utilisation;  ///< By Terminal::machines.
    std::vector<double> halted;
    std::vector<double> belts;  ///< The occupancy, by Terminal::belts.
    bool may_halt = false;      ///< A model's own process stops machines.

    [[nodiscard]] Figures figures(const Terminal& terminal, const ListProgress& listed) const;
};

}  // namespace hawser::bulk
