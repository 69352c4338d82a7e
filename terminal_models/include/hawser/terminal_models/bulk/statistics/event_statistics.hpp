// The DEVS terminal's statistics, kept from its events and orders, which may come in any order within an instant.
#pragma once

#include <hawser/engine/statistics/statistic.hpp>
#include <hawser/terminal_models/bulk/data/log.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

namespace hawser {
class Simulation;
}

namespace hawser::bulk {

class ListProgress;

/// The figures cover the time after the warm-up, and include work and waits that are unfinished at the end.
class Books {
public:
    /// `log`, if given, is filled too.
    explicit Books(const Terminal& terminal, Log* log = nullptr);

    void note(const Event& event);
    void note(const Order& order, Time now);

    /// Runs the simulation to the end of the run.
    void run(Simulation& sim);
    /// Call it once, at the end of the run.
    [[nodiscard]] Figures close();

private:
    struct Work {
        std::shared_ptr<const Job> job;
        bool started = false;
        bool halted = false;
        Time done = 0;
        Time since = 0;
    };
    struct Account {
        Kilograms moved = 0;
        double served = 0;
        Tally waits{Keep::moments};
    };
    struct Stay {
        std::uint32_t visit;
        std::size_t place;
        Time since;
        Time ready_to_leave = 0;
    };
    struct SideStatistics {
        explicit SideStatistics(const Terminal& terminal, Side side);

        std::vector<Account> customers;
        std::vector<Account> classes;
        std::vector<Time> occupied;  // Per place.
        std::unordered_map<std::uint32_t, Visit> waiting;
        std::vector<Stay> stays;
        Waits causes;
        double served = 0;
        Tally waits;
        Tally turnarounds;
        Tally waits_to_leave{Keep::moments};
        double arrived = 0;
        double turned_away = 0;
        Time waited = 0;
        Time on_demurrage = 0;
    };

    void move_to(Time now);
    void enter(const Event& event);
    void enter(const Order& order);
    std::vector<Work>::iterator work_on(const Visit& visit);
    void count_work(Work& work);
    void count_wait(const Visit& visit);
    void count_stay(Side side, const Stay& stay);
    void enter_berthing(const Visit& visit);
    void enter_finish(const Visit& visit);
    void count_demurrage(const Visit& visit);
    void change_stock(Kilograms change);
    /// The part of the time from `from` until now that lies behind the warm-up.
    [[nodiscard]] Time measured_since(Time from) const;

    const Terminal& terminal_;
    Log* log_;
    std::shared_ptr<ListProgress> listed_;
    Time now_ = 0;
    std::vector<Event> new_events_;
    std::vector<Order> new_orders_;

    PerSide<SideStatistics> sides_;
    std::vector<Work> works_;
    std::vector<Time> busy_;     // Per machine.
    std::vector<Time> stopped_;  // Per machine: in a job that has halted.
    Kilograms stock_ = 0;
    Kilograms stock_at_start_ = 0;
    Kilograms least_stock_ = 0;
    Kilograms most_stock_ = 0;
    double stock_area_ = 0;
    Time stock_since_ = 0;
};

}  // namespace hawser::bulk
