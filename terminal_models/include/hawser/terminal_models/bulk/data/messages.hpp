// What the modules tell each other, in every formulation, and the ports on which they do.
#pragma once

#include <cstddef>
#include <cstdint>
#include <hawser/engine/devs/port.hpp>
#include <hawser/terminal_models/bulk/data/port_types.hpp>
#include <memory>
#include <string>
#include <vector>

namespace hawser::bulk {

/// The part of a load that goes to or comes from one strip.
struct Lot {
    std::size_t strip;
    Kilograms mass;
    std::size_t customer = 0;
};

/// When a machine works, in hours of work since the job began.
struct Duty {
    std::size_t machine;
    Time from;
    Time until;
};

/// How a visit is to be served.
struct Job {
    Visit visit;
    std::size_t place = 0;
    std::size_t line = 0;  ///< Which of the side's machines, with its belt. Any others are among the duties.
    Time work = 0;         ///< Set-up and transfer, without stoppages.
    std::vector<Lot> lots{};
    std::vector<Duty> duties{};
    Waits waits{};                     ///< Up to the order to serve.
    std::optional<double> position{};  ///< On a continuous quay: the metre at which the vehicle's place begins.
};

struct Order {
    /// The channel sends `set_out` as the inward transit begins, and only to the statistics.
    enum class Kind : std::uint8_t { serve, halt, go_on, set_out };

    Kind kind;
    std::shared_ptr<const Job> job;
};

/// A domain event. Formulations are equal if their logs of events are.
struct Event {
    /// The wait ends with `berth`, and the place is free with `depart`. With a channel, both begin a transit, and
    /// `clear` ends the outward one.
    enum class Kind : std::uint8_t { turned_away, arrive, berth, start, finish, depart, clear };

    Kind kind;
    Time time;
    Visit visit;
    std::size_t place = 0;  ///< From `berth` on.

    friend bool operator==(const Event&, const Event&) = default;
};

struct Outage {
    std::size_t machine;
    bool begins;
};

/// The order of events in a log: by time, side, number and kind, whatever order they were reported in.
[[nodiscard]] bool comes_before(const Event& a, const Event& b);

/// The order of an instant's orders in a log. Orders of equal rank stay as they were given.
[[nodiscard]] bool comes_before_in_instant(const Order& a, const Order& b);

[[nodiscard]] std::string to_string(Event::Kind kind);
[[nodiscard]] std::string to_string(const Order& order);
[[nodiscard]] std::string to_string(const Event& event);

struct PlanPorts {
    PerSide<devs::Output<Visit>*> visits;
    devs::Output<Event>* turned_away;
    devs::Output<Outage>* outages;
};

struct SidePorts {
    devs::Input<Visit>* visits;
    devs::Input<Order>* orders;
    devs::Output<Event>* events;
};

struct YardPorts {
    PerSide<devs::Input<Event>*> events;
    devs::Input<Outage>* outages;
    PerSide<devs::Output<Visit>*> visits;
    PerSide<devs::Output<Order>*> orders;
};

/// The channel lies between the yard and a side that uses it, and passes on what they tell each other.
struct ChannelPorts {
    devs::Input<Order>* orders;
    devs::Input<Event>* events;
    devs::Input<Outage>* outages;
    PerSide<devs::Output<Order>*> orders_for_side;
    PerSide<devs::Output<Event>*> events_for_yard;
    devs::Output<Order>* set_out;
};

struct StatisticsPorts {
    devs::Input<Event>* events;
    devs::Input<Order>* orders;
};

}  // namespace hawser::bulk
