// One side of a terminal: its queue, its berths, their machines, and the terms of service.
#pragma once

#include <hawser/terminal_models/port/berthing_policies.hpp>
#include <hawser/terminal_models/port/channel.hpp>
#include <hawser/terminal_models/port/machine.hpp>
#include <hawser/terminal_models/port/quay_statistics.hpp>

namespace hawser::port {

class Quay : public Monitor, public QuayStatistics {
public:
    /// A machine, the berths that it reaches, and its belt to the storage if it has one.
    struct Line {
        Machine* machine;
        std::vector<Berth*> berths;
        Belt* belt;
        Reach metres{};  ///< On continuous berths.

        [[nodiscard]] bool reaches(const Berth& berth) const {
            return berths.empty() || std::ranges::count(berths, &berth) > 0;
        }
        [[nodiscard]] bool reaches(const Place& place) const {
            constexpr double rounding = 1e-9;
            return reaches(*place.berth) && (!place.berth->is_continuous() || (metres.low <= place.middle + rounding &&
                                                                               place.middle <= metres.high + rounding));
        }
        [[nodiscard]] bool is_free() const { return machine->is_free() && (belt == nullptr || belt->available() >= 1); }
    };

    /// Vehicles discharge at an inbound quay, and load at an outbound quay. The queue is by default "NAME.waiting".
    Quay(Simulation& sim, const std::string& name, Side direction, const std::string& queue_name = {});
    virtual ~Quay() = default;

    /// Berths and machines are tried in the order in which they were added.
    void add(Berth& berth);
    /// With an empty `reach`, the machine reaches all berths.
    void add(Machine& machine, std::vector<Berth*> reach = {}, Belt* belt = nullptr, Reach metres = {});

    [[nodiscard]] const std::vector<Berth*>& berths() const { return berths_; }
    [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }
    /// The first free line that reaches the berth, or null.
    [[nodiscard]] const Line* free_line_at(const Berth& berth) const;
    /// Whether the berth is free, and has a free line.
    [[nodiscard]] bool is_open(const Berth& berth) const { return berth.is_free() && free_line_at(berth) != nullptr; }
    /// The next visit, with times drawn from the streams "NAME.approach", ".preparation" and ".departure".
    [[nodiscard]] Visit next_visit(double tonnes, std::size_t customer);

    const Side side;
    Queue<Vehicle> waiting;  ///< The anchorage, or the front station.
    Set<Vehicle> in_port;    ///< From arrival to departure.
    Tally waits_to_leave;    ///< At the berth, for tide, channel and tug.
    WatchList news;          ///< Changes with the queue, the berths and the lines.

    Distribution approach;     ///< From the queue to the berth.
    Distribution preparation;  ///< From the berth until work can start.
    Distribution departure;    ///< From the finish until the berth is free.
    double efficiency = 1;
    std::size_t machines_per_vehicle = 1;  ///< The most machines that one job takes.
    Channel* channel = nullptr;            ///< Between the queue and the berths. Quays may share one.
    BerthingPolicy berthing = first_fit();
    Time patience = 0;  ///< A vehicle passes up a free berth for an earlier one that is due to be free this soon.
    Time patience_for_smaller = 0;  ///< The same, for an earlier berth that is also smaller.
    bool reassign = false;          ///< Machines change jobs, by rule 18 of docs/bulk.md.
    std::vector<Stage> stages;      ///< Of each load. Their shares must add up to 1.
    bool has_dispatcher = false;    ///< Set it if you call the vehicles yourself.
    /// Each listener is told of every step of every vehicle.
    std::vector<std::function<void(const Vehicle&, Step)>> listeners;

private:
    friend Vehicle;

    void note(const Vehicle& vehicle, Step step);
    void reset() override { reset_accounts(); }
    void report(Figures& figures) const override;

    std::vector<Berth*> berths_;
    std::vector<Line> lines_;
    std::uint32_t visits_ = 0;
};

/// A quay for trains.
using Station = Quay;

}  // namespace hawser::port
