// The DEVS yard's decisions: who is served, whose work halts, and which vehicles are sent for.
#pragma once

#include <hawser/terminal_models/detail/bulk/generators/arrival_generators.hpp>
#include <hawser/terminal_models/detail/bulk/rules/allocator.hpp>

namespace hawser::bulk {

struct Decisions {
    std::vector<Order> orders;
    std::vector<Visit> sent_for;
    /// Jobs whose cargo has begun its storage period: call `ripen` when the period is over.
    std::vector<std::shared_ptr<const Job>> stacked;
};

/// The controller has no clock and sends nothing. The messages of one instant may come in any order.
class YardController {
public:
    YardController(Simulation& sim, const Terminal& terminal);
    YardController(const YardController&) = delete;

    /// Whether the event can change a decision.
    [[nodiscard]] static bool matters(const Event& event) {
        return event.kind != Event::Kind::berth && event.kind != Event::Kind::start && event.kind != Event::Kind::clear;
    }
    /// Rules that read the clock are also applied anew as a ship leaves the anchorage by the channel.
    [[nodiscard]] bool heeds(const Event& event) const {
        return matters(event) || (event.kind == Event::Kind::berth && terminal_.uses_channel(event.visit.side));
    }
    [[nodiscard]] static bool heeds(const Outage& outage) { return outage.machine != the_channel; }
    void note(const Event& event) { news_.push_back(event); }
    void note(const Outage& outage) { machines_[outage.machine].outages += outage.begins ? 1 : -1; }
    void ripen(const Job& job);

    /// Call `decide` once the instant has settled. The answer holds until the next call.
    const Decisions& decide(Time now);

private:
    struct Running {
        std::shared_ptr<const Job> job;
        bool halted = false;
    };

    void finish(const Visit& visit);
    void halt_or_release();
    void send_for_vehicles(Time now);
    void send_for_neediest(Time now);

    const Terminal& terminal_;
    Stockyard stockyard_;
    std::vector<MachineState> machines_;
    PerSide<Allocator> allocators_;
    std::vector<Event> news_;
    std::vector<Running> running_;
    Decisions decisions_;

    // In the modes where the yard sends for the vehicles of one side.
    std::optional<VisitMaker> maker_;
    Side called_side_;
    std::vector<Kilograms> expected_;  // Per customer: sent for, and not yet given a job.
    std::vector<Kilograms> levels_;    // Per customer: the stock to refill or draw down to.
};

}  // namespace hawser::bulk
