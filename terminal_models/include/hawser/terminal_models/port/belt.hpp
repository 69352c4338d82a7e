// A conveyor belt, which carries the cargo of one job at a time, or of several.
#pragma once

#include <hawser/pdl.hpp>

namespace hawser::port {

class CargoFlow;
class Machine;

/// Carries the cargo of one job at a time.
class Belt : public Resource {
public:
    Belt(Simulation& sim, std::string name, double tonnes_an_hour = forever, Time runs_out_in = 0);
    ~Belt() override;

    /// Takes down the machines that were given the belt with Machine::add_belt, until as many calls of `repair`.
    void break_down(Site site = Site::here());
    void repair(Site site = Site::here());

    [[nodiscard]] bool is_shared() const { return conduit_ != nullptr; }
    /// The share of the time that a job has the belt. Of a shared belt, the share of its rate that is used.
    [[nodiscard]] double occupancy() const;

    const double rate;
    const Time run_out;  ///< From the last cargo put on it until it is empty.

protected:
    void share(Simulation& sim);

private:
    friend CargoFlow;
    friend Machine;
    struct SharedRate;

    std::vector<ElementRef<Machine>> machines_;
    int breakdowns_ = 0;
    std::unique_ptr<SharedRate> conduit_;
};

/// Carries several jobs at once, which divide its rate as flows through a conduit do.
struct SharedBelt : Belt {
    SharedBelt(Simulation& sim, std::string name, double tonnes_an_hour, Time runs_out_in = 0)
        : Belt(sim, std::move(name), tonnes_an_hour, runs_out_in) {
        share(sim);
    }
};

}  // namespace hawser::port
