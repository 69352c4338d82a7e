// One flow: its route, its rate, and how far it has come.
#pragma once

#include "flows/flow_node.hpp"

namespace hawser::detail {

class FlowNetwork;

class FlowState final : public Watchable, public CalendarItem, public ListLink<FlowState> {
public:
    /// Fails if the description makes no sense.
    FlowState(double its_amount, std::span<const FlowPart> parts, Site its_site);
    FlowState(const FlowState&) = delete;
    ~FlowState();

    [[nodiscard]] static FlowState& of(const Flow& flow) { return *flow.state_; }

    [[nodiscard]] Ramp moved() const { return {booked_.value(), rate, since_, amount}; }
    [[nodiscard]] Ramp left() const { return {amount - booked_.value(), amount != forever ? -rate : 0, since_}; }
    [[nodiscard]] double unbooked(Time now) const { return rate * (now - since_); }
    [[nodiscard]] Time now() const;
    /// "from Hold into Tank through Pump"
    [[nodiscard]] std::string route() const;
    [[nodiscard]] std::string limit_name() const;
    [[nodiscard]] std::vector<Flow::Bottleneck> bottlenecks() const;
    [[nodiscard]] std::string watched_name() const override;

    /// Tells the nodes of what has moved up to now.
    void settle(Time now) {
        if (now == since_) return;
        (bottleneck != nullptr ? bottleneck->limiting_time : own_limiting_time_) += now - since_;
        if (rate != 0) book(unbooked(now));
        since_ = now;
    }
    [[gnu::always_inline]] void book(double moved) {
        booked_.add(moved);
        for (const FlowLink& link : links) link.node->book(link.share, moved);
    }
    /// Books what rounding has left of the amount.
    void book_rest();
    void set_rate(double new_rate, FlowLink* new_bottleneck, Time now);
    void attach(FlowNetwork& its_network, Time now);
    void detach(Time now);
    /// For a clause that is awaited again after it was completed.
    void restart();
    using Watchable::changed;

    const double amount;
    double limit = forever;
    int priority = 0;
    std::vector<FlowLink> links;

    FlowNetwork* network = nullptr;  ///< Set while the flow runs.
    double rate = 0;
    FlowLink* bottleneck = nullptr;  ///< Null for the flow's own limit.
    Time due = forever;
    Time planned_end = forever;
    Time still_since = forever;  ///< Since when the rate has been 0.
    bool is_done = false;
    bool is_completed = false;  ///< A process has gone on after its wait for the flow.
    bool is_broken = false;     ///< A node has been destroyed.

    Wait* wait = nullptr;
    std::shared_ptr<FlowState> self;  ///< Set while the flow runs by itself.
    std::string starter;
    Site site;
    std::uint64_t serial = 0;
    std::uint64_t visited_in = 0;

private:
    void add_parts(std::span<const FlowPart> parts);
    void on_due() override;
    [[nodiscard]] std::string event_name() const override { return "the end of " + watched_name(); }
    [[nodiscard]] Site event_site() const override { return site; }

    RunningSum booked_;
    Time since_ = 0;
    Time own_limiting_time_ = 0;
};

inline void FlowState::set_rate(double new_rate, FlowLink* new_bottleneck, Time now) {
    settle(now);
    const double rest = amount - booked_.value();
    if (new_rate > 0) {
        if (rate == 0 && bottleneck != nullptr) {
            Time& longest = bottleneck->node->longest_standstill;
            longest = std::max(longest, now - still_since);
        }
        due = now + (std::max(rest, 0.0) / new_rate);
        if (std::abs(due - planned_end) <= 1e-12 * std::min(due, planned_end)) due = std::max(planned_end, now);
    } else {
        if (rate > 0) still_since = now;
        // A level that should hold just enough may lack the last bits.
        due = rest < 1e-9 * amount ? now : forever;
    }
    rate = new_rate;
    bottleneck = new_bottleneck;
    changed();
}

/// Fails unless the number can be a limit on a rate.
void require_rate(double rate, std::string_view subject, Site site);

}  // namespace hawser::detail
