// A berth for one ship or barge, a shed for one train, or a continuous quay for as many ships as fit.
#pragma once

#include <hawser/pdl.hpp>
#include <hawser/terminal_models/port/visit.hpp>

namespace hawser::port {

class Berth : public Resource {
public:
    Berth(Simulation& sim, std::string name, double max_load = forever);

    /// Rule 11 of docs/bulk.md. An override may depend on anything.
    [[nodiscard]] virtual bool fits(const Visit& visit) const {
        return visit.load <= max_load_ && visit.hull.length <= length && visit.hull.deepest() <= depth;
    }
    [[nodiscard]] bool is_smaller_than(const Berth& other) const { return max_load_ < other.max_load_; }
    /// A continuous berth is free while any metre of it is.
    [[nodiscard]] bool is_free() const { return available() >= 1 && waiting() == 0; }
    [[nodiscard]] bool is_continuous() const { return has_places(); }

    double length = forever;  ///< In metres, as is the depth. Set both before vehicles arrive.
    double depth = forever;
    /// When the vehicle at the berth expects to have left; `forever` if that is unknown.
    Time due_free = forever;

private:
    Kilograms max_load_;
};

using Shed = Berth;

/// A stretch of quay. The `claim()` of a vehicle that was called to it takes the vehicle's length, at its position.
class ContinuousBerth : public Berth {
public:
    /// `gap` stays free between two ships.
    ContinuousBerth(Simulation& sim, std::string name, double metres, double gap = 0, double max_load = forever);

    [[nodiscard]] bool fits(const Visit& visit) const override { return visit.hull.length > 0 && Berth::fits(visit); }
    /// The lowest position at which a ship could lie now, with its middle within the reach.
    [[nodiscard]] std::optional<double> position_for(double hull_length, Reach reach) const;

private:
    [[nodiscard]] std::optional<Marks> place_booked_for(const Actor& element) const override;
};

/// Where a vehicle lies. The metres count only on a continuous berth.
struct Place {
    Berth* berth = nullptr;
    double position = 0;  ///< Of the vehicle's lower end.
    double middle = 0;
};

}  // namespace hawser::port
