// What is only occupied or filled: berths, sheds, belts and piles.
#pragma once

#include <hawser/pdl.hpp>
#include <hawser/terminal_models/calls/visit.hpp>
#include <hawser/terminal_models/calls/waits.hpp>

namespace hawser::parts {

using bulk::from_tonnes;
using bulk::Kilograms;
using bulk::Lack;
using bulk::Side;
using bulk::to_tonnes;
using bulk::Visit;
using bulk::Waits;

/// Holds one vehicle at a time.
class Berth : public Resource {
public:
    Berth(Simulation& sim, std::string name, double max_load = forever);

    /// The answer for one vehicle must not change while that waits.
    [[nodiscard]] virtual bool fits(const Visit& visit) const {
        return visit.load <= max_load_ && visit.hull.length <= length && visit.hull.deepest() <= depth;
    }
    [[nodiscard]] bool is_smaller_than(const Berth& other) const { return max_load_ < other.max_load_; }
    [[nodiscard]] bool is_free() const { return available() >= 1 && waiting() == 0; }

    double length = forever;  ///< In metres, as is the depth.
    double depth = forever;
    /// When its vehicle expects to have left. `forever` if nobody knows.
    Time due_free = forever;

private:
    Kilograms max_load_;
};

using Shed = Berth;

/// Carries the cargo of one job at a time.
class Belt : public Resource {
public:
    Belt(Simulation& sim, std::string name, double tonnes_an_hour = forever, Time runs_out_in = 0);

    const double rate;
    const Time run_out;  ///< From the last cargo put on it until it is empty.
};

class Pile : public Level {
public:
    Pile(Simulation& sim, std::string name, double capacity = forever, double tonnes = 0);

    /// Its amount, to the kilogram.
    [[nodiscard]] Kilograms mass() const {
        return static_cast<Kilograms>((amount() * 1000) + 0.5);  // NOLINT(bugprone-incorrect-roundings): not negative.
    }
};

}  // namespace hawser::parts
