// Runs the port library's parts for the container terminal. The port counts hours and the members count seconds, so the
// port has a simulation of its own, which events of the member's simulation move on.
#pragma once

#include <hawser/terminal_models/detail/bulk/generators/arrival_generators.hpp>
#include <set>
#include "container/port_data.hpp"

namespace hawser::container {

class SeaPort final : Monitor, TraceSink {
public:
    /// What the port asks and tells the terminal, during the port's events. Ships and cranes count from 0.
    class Listener {
    public:
        /// A ship can be called when it needs no more than the stack offers.
        [[nodiscard]] virtual int need_of(int ship) const = 0;
        [[nodiscard]] virtual int offer() const = 0;
        virtual void on_call(int ship) = 0;
        virtual void on_start(int ship, std::vector<int> cranes) = 0;
        /// Also for a ship that was turned away, or that a rule has sent away.
        virtual void on_leaving(int ship) = 0;
        virtual void on_pace(int crane, double factor) = 0;

    protected:
        ~Listener() = default;
    };

    SeaPort(Simulation& outer, const Terminal& terminal, Listener& listener);
    ~SeaPort() override;

    [[nodiscard]] const bulk::Terminal& data() const { return data_; }
    /// Announces the next ship, and says whether it can ever be served. `arrival` counts only without a list.
    bool announce(Time arrival, int unloads, int loads);

    void arrive(int ship);
    /// The ship's last container has moved.
    void finish(int ship);
    /// Call it when the stack's offer has risen, or the need of a ship has fallen.
    void ask_again(std::optional<int> ship = {});
    /// The port is no longer run when nothing has moved for a year.
    void note_progress() { last_progress_ = outer_.now(); }

    [[nodiscard]] const CallEntry& call_of(int ship) const { return calls_[static_cast<std::size_t>(ship)].entry; }
    [[nodiscard]] std::string name_of(int ship) const { return call_of(ship).history(data_).label; }
    /// Call it once, at the end.
    [[nodiscard]] Figures figures();

    [[nodiscard]] Time mean_hours_in_port() const { return started_.parts->quays.inbound.in_port.mean_time(); }
    [[nodiscard]] Time mean_hours_at_berth() const { return at_berth_.mean(); }

private:
    struct Call {
        port::Visit visit;
        CallEntry entry;
        Var<bool> is_done = false;
    };
    struct Crane {
        double own_rate = 0;
        double rate = 0;  // As the rules have changed it for the job.
        double pace = 1;
    };
    template <class Base>
    class StackStorage;

    [[nodiscard]] Time hours_now() const;
    void post(std::function<void()> change);
    void wake_at(Time hours, Time seconds);
    void run_until(Time hours);
    void follow(const port::Vehicle& vehicle, port::Step step);
    void update_paces();

    void record(const TraceEntry& entry) override;
    void add_to_snapshot(Snapshot& snapshot) const override;

    Simulation& outer_;
    const Terminal& terminal_;
    Listener& listener_;
    bulk::Terminal data_;
    Time lead_in_;
    std::deque<Call> calls_;
    port::Signal exports_news_{"exports"};
    std::vector<std::uint32_t> changed_needs_;
    std::unique_ptr<port::Storage> storage_;
    mutable Simulation sim_;  // After all that its processes refer to.
    bulk::StartedTerminal started_;
    bulk::ArrivalGenerator visits_;
    std::vector<Crane> cranes_;
    Tally at_berth_{sim_, {}, Keep::moments};
    std::set<Time> wakes_;  // The hours for which an event of the outer simulation is scheduled.
    Time synced_at_;        // The seconds at which the port's clock was last moved.
    Time last_progress_;
    std::size_t arrived_ = 0;
    std::size_t left_ = 0;
};

}  // namespace hawser::container
