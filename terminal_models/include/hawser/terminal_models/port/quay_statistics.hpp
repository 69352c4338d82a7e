// What a quay has served, and its vehicles' waits and demurrage.
#pragma once

#include <deque>
#include <hawser/terminal_models/port/job.hpp>
#include <hawser/terminal_models/port/wait_causes.hpp>

namespace hawser::port {

class Vehicle;

class QuayStatistics {
public:
    /// The totals of one customer or class.
    struct Account {
        std::uint64_t served = 0;
        Kilograms moved = 0;
        Tally waits{Keep::moments};
    };

    [[nodiscard]] std::uint64_t arrived() const { return arrived_; }
    [[nodiscard]] std::uint64_t served() const { return served_; }
    /// The number of vehicles that left without being served.
    [[nodiscard]] std::uint64_t gave_up() const { return gave_up_; }
    [[nodiscard]] const std::deque<Account>& accounts() const { return accounts_; }
    /// By Visit::ship_class, less 1.
    [[nodiscard]] const std::deque<Account>& class_accounts() const { return class_accounts_; }
    /// The sum over the vehicles that got a berth.
    [[nodiscard]] const Waits& waits() const { return waits_; }
    /// The time from the end of the laytime to the finish, or until now for a vehicle that has not finished.
    [[nodiscard]] Time hours_on_demurrage() const;

    Time laytime = forever;
    double laytime_rate = forever;  ///< Adds the load over this rate to the laytime.

protected:
    QuayStatistics(Simulation& sim, const Set<Vehicle>* vehicles) : sim_(sim), vehicles_(vehicles), since_(sim.now()) {}

    void count_step(const Vehicle& vehicle, Step step);
    void reset_accounts();

    Simulation& sim_;
    std::uint64_t berthed_ = 0;

private:
    template <class Enter>
    void for_accounts_of(const Visit& visit, Enter enter);
    [[nodiscard]] Time overtime_of(const Visit& visit) const;

    const Set<Vehicle>* vehicles_;
    std::uint64_t arrived_ = 0;
    std::uint64_t gave_up_ = 0;
    std::uint64_t served_ = 0;
    std::deque<Account> accounts_;
    std::deque<Account> class_accounts_;
    Waits waits_;
    Time overtime_ = 0;
    Time since_;
};

}  // namespace hawser::port
