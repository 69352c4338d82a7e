// One side of a terminal: where vehicles wait, their berths, the machines at those, and the terms of service.
#pragma once

#include <hawser/terminal_models/parts/channel.hpp>
#include <hawser/terminal_models/parts/yard.hpp>

namespace hawser::parts {

class Vehicle;

class Quay : public Monitor {
public:
    /// A machine, the berths that it reaches, and its belt to the yard if it has one.
    struct Line {
        Machine* machine;
        std::vector<Berth*> berths;
        Belt* belt;

        [[nodiscard]] bool reaches(const Berth& berth) const {
            return berths.empty() || std::ranges::count(berths, &berth) > 0;
        }
    };
    /// What the vehicles of one customer or class have had.
    struct Account {
        std::uint64_t served = 0;
        Kilograms moved = 0;
        Tally waits{Keep::moments};
    };

    /// On an inbound one, vehicles discharge. On an outbound one they load. The queue is by default "NAME.waiting".
    Quay(Simulation& sim, const std::string& name, Side direction, const std::string& queue_name = {});
    virtual ~Quay() = default;

    /// Berths and machines are tried in the order in which they were added.
    void add(Berth& berth);
    /// Without berths, it reaches all.
    void add(Machine& machine, std::vector<Berth*> reach = {}, Belt* belt = nullptr);

    [[nodiscard]] const std::vector<Berth*>& berths() const { return berths_; }
    [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }
    /// The first that reaches the berth, or null.
    [[nodiscard]] const Line* free_line_at(const Berth& berth) const;
    /// It is free, and so is a line there.
    [[nodiscard]] bool is_open(const Berth& berth) const { return berth.is_free() && free_line_at(berth) != nullptr; }
    /// The next number, with times drawn from the streams "NAME.approach", ".preparation" and ".departure".
    [[nodiscard]] Visit next_visit(double tonnes, std::size_t customer);

    /// Those that left without being served.
    [[nodiscard]] std::uint64_t gave_up() const { return gave_up_; }
    [[nodiscard]] std::uint64_t arrived() const { return arrived_; }
    [[nodiscard]] std::uint64_t served() const { return served_; }
    [[nodiscard]] const std::deque<Account>& accounts() const { return accounts_; }
    /// By Visit::ship_class, less 1.
    [[nodiscard]] const std::deque<Account>& class_accounts() const { return class_accounts_; }
    /// The sum over those that got a berth.
    [[nodiscard]] const Waits& waits() const { return waits_; }
    /// Beyond the laytime, up to the finish. It includes the vehicles that have not got so far.
    [[nodiscard]] Time hours_on_demurrage() const;

    const Side side;
    Queue<Vehicle> waiting;  ///< The anchorage, or the front station.
    Set<Vehicle> in_port;    ///< From arrival to departure.
    Tally waits_to_leave;    ///< At the berth, for tide, channel and tug.
    WatchList news;          ///< Of its queue, berths and lines.

    Distribution approach;     ///< From the queue to the berth.
    Distribution preparation;  ///< From there until work can start.
    Distribution departure;    ///< From the finish until the berth is free.
    double efficiency = 1;
    std::size_t machines_per_vehicle = 1;  ///< The most that a job takes, of those that are free and reach its berth.
    Channel* channel = nullptr;            ///< Between the queue and the berths. Quays may share one.
    bulk::BerthingPolicy berthing = bulk::first_fit();
    Time patience = 0;  ///< A vehicle passes up a free berth for an earlier one that is due to be free this soon.
    Time patience_for_smaller = 0;  ///< The same, for an earlier one that is also smaller.
    Time laytime = forever;
    double laytime_rate = forever;  ///< Adds the load over this rate to the laytime.
    bool has_dispatcher = false;    ///< Set it if you call the vehicles yourself.
    /// Each is told of every step of every vehicle.
    std::vector<std::function<void(const Vehicle&, Step)>> listeners;

private:
    friend Vehicle;

    void note(const Vehicle& vehicle, Step step);
    template <class Enter>
    void for_accounts_of(const Visit& visit, Enter enter);
    [[nodiscard]] Time overtime_of(const Visit& visit) const;
    void reset() override;
    void report(Figures& figures) const override;

    Simulation& sim_;
    std::vector<Berth*> berths_;
    std::vector<Line> lines_;
    std::uint32_t visits_ = 0;
    std::uint64_t arrived_ = 0;
    std::uint64_t gave_up_ = 0;
    std::uint64_t served_ = 0;
    std::uint64_t berthed_ = 0;
    std::deque<Account> accounts_;
    std::deque<Account> class_accounts_;
    Waits waits_;
    Time overtime_ = 0;
    Time since_;
};

/// The same, for trains.
using Station = Quay;

}  // namespace hawser::parts
