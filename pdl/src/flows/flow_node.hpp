// Levels and conduits as flows see them.
#pragma once

#include <hawser/pdl/detail/flows/ramp.hpp>
#include <hawser/pdl/flows/flow.hpp>

namespace hawser::detail {

class FlowNode;

/// Why rates are computed again.
enum class FlowCause : std::uint8_t { begins, ends, limit, capacity, empty, full, jump };

/// Where a flow meets a level or a conduit.
struct FlowLink {
    FlowState* flow;
    FlowNode* node;            ///< Null once the node is destroyed.
    double share;              ///< Negative for a source.
    std::string limit_name{};  ///< Set once the node is destroyed.
    Time limiting_time = 0;
    std::size_t position = 0;  ///< In the node's `running`.
};

/// As CompensatedSum, but quicker to add to than to read.
class RunningSum {
public:
    explicit RunningSum(double value = 0) : value_(value) {}

    [[nodiscard]] double value() const { return value_ + rest_; }
    void add(double change) { rest_ += CompensatedSum::add_exactly(value_, change); }

private:
    double value_;
    double rest_ = 0;
};

/// Adds up the time during which something holds.
class Stopwatch {
public:
    void set(bool runs, Time now) {
        if (runs == runs_) return;
        total_ = read(now);
        since_ = now;
        runs_ = runs;
    }
    void reset(Time now) {
        total_ = 0;
        since_ = now;
    }
    [[nodiscard]] Time read(Time now) const { return runs_ ? total_ + (now - since_) : total_; }

private:
    Time total_ = 0;
    Time since_ = 0;
    bool runs_ = false;
};

class FlowNode : public ListLink<FlowNode> {
public:
    /// The most that may flow in and out, net. `forever` where the node sets no limit.
    struct Limits {
        double in = forever;
        double out = forever;
    };

    FlowNode(const FlowNode&) = delete;
    FlowNode& operator=(const FlowNode&) = delete;

    [[nodiscard]] virtual std::string name() const = 0;
    /// The node as the limit of a flow with this share: "the empty Tank".
    [[nodiscard]] virtual std::string limit_name(double share) const = 0;
    /// Is asked before the rates are computed. A level that has all but reached a bound is put on that bound.
    [[nodiscard]] virtual Limits limits(Time now) = 0;
    /// The flow of a link with this share has moved this much more.
    virtual void book(double share, double moved) = 0;
    /// Is called after the rates have changed.
    virtual void update(Time now) = 0;

    Kernel& kernel;  ///< The outermost.
    std::vector<FlowLink*> running;
    std::vector<FlowLink*> idle;  ///< Of flows that may yet run, or be asked for their bottlenecks.
    Time longest_standstill = 0;  ///< Of the flows that the node has stopped, and that have gone on since.

    // For the network:
    bool joins = false;  ///< The node had a limit when the rates were last computed.
    std::uint64_t visited_in = 0;
    std::uint32_t in_row = 0;
    std::uint32_t out_row = 0;

protected:
    explicit FlowNode(Kernel& any) : kernel(any.outermost()) {}
    ~FlowNode() = default;

    /// Stops the running flows, and lets all flows forget the node.
    void leave_flows();
    /// What the running flows of one direction have moved, and not yet booked.
    [[nodiscard]] double unbooked(Direction direction, Time now) const;
    /// Has the network compute the rates again, if there are any.
    void announce(FlowCause cause, Time now, Site site);
    /// Call it before `ramp` is replaced, and when a user's code reads the node's amount.
    void note_end_of(const Ramp& ramp, Time now) { moved_until_ = ramp.slope != 0 ? now : moved_until_; }
    void note_read(const Ramp& ramp, Time now, const char* clauses) const;

private:
    Time moved_until_ = -1;
};

class ConduitNode final : public FlowNode {
public:
    ConduitNode(Conduit& conduit, Simulation& sim);

    [[nodiscard]] static ConduitNode& of(const Conduit& conduit) { return *conduit.node_; }
    [[nodiscard]] const Ramp& moved() const { return moved_; }

private:
    friend Conduit;

    [[nodiscard]] std::string name() const override { return conduit_.watched_name(); }
    [[nodiscard]] std::string limit_name(double /*share*/) const override { return name(); }
    [[nodiscard]] Limits limits(Time /*now*/) override { return {.in = capacity_}; }
    void book(double share, double moved) override { booked_.add(share * moved); }
    void update(Time now) override;

    [[nodiscard]] double offered(Time now) const;

    Conduit& conduit_;
    double capacity_ = 0;
    RunningSum booked_;
    Ramp moved_;
    double offered_ = 0;  // The capacity, integrated up to `offered_until_`.
    Time offered_until_;
    Stopwatch limiting_;
};

class LevelNode final : public FlowNode, public LevelFlows, CalendarItem {
public:
    /// Makes the node if the level has none.
    static LevelNode& of(Level& level);
    [[nodiscard]] static Ramp amount_of(const Level& level);
    [[nodiscard]] static Ramp room_of(const Level& level);
    [[nodiscard]] static Ramp total_of(const Level& level, Direction direction);

    explicit LevelNode(Level& level);

private:
    [[nodiscard]] std::string name() const override { return level_.watched_name(); }
    [[nodiscard]] std::string limit_name(double share) const override;
    [[nodiscard]] Limits limits(Time now) override;
    void book(double share, double moved) override;
    void update(Time now) override;

    [[nodiscard]] double amount() const override { return amount_.at(level_.clock()); }
    [[nodiscard]] double read_amount() const override;
    [[nodiscard]] double total(Direction direction) const override;
    void before_jump() override;
    void after_jump() override;
    void capacity_changed(Site site) override;
    void queue_changed() override;
    void stop_flows() override;
    void reset() override;
    void report(Figures& figures) const override;
    [[nodiscard]] std::string describe_slope() const override;

    void on_due() override;
    [[nodiscard]] std::string event_name() const override;

    void settle_flows(Time now);
    [[nodiscard]] double near_bound(double amount, Time now) const;
    void align(double amount, Time now);
    void schedule_next_event();
    void count_switch(const Ramp& next);

    Level& level_;
    Ramp amount_;
    std::array<RunningSum, 2> totals_;  // By direction.
    Stopwatch starved_;
    Stopwatch blocked_;
    bool has_jumped_ = false;
    Time next_update_ = forever;  // One of its flows ends then, so a later event of its own is not needed yet.
    double next_mark_ = 0;        // The amount at the next event.
    Ramp last_switch_;            // The slope last changed its sign here.
    std::size_t switches_ = 0;    // How often that has happened without the amount or the clock really moving.
};

}  // namespace hawser::detail
