// A berth for one ship or barge, or a shed for one train.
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
    [[nodiscard]] bool is_free() const { return available() >= 1 && waiting() == 0; }

    double length = forever;  ///< In metres, as is the depth. Set both before vehicles arrive.
    double depth = forever;
    /// When the vehicle at the berth expects to have left; `forever` if that is unknown.
    Time due_free = forever;

private:
    Kilograms max_load_;
};

using Shed = Berth;

}  // namespace hawser::port
