// A base for whatever keeps statistics in a simulation: it is reset after the warm-up, and reported if it has a name.
#pragma once

#include <hawser/engine/kernel/links.hpp>
#include <hawser/engine/kernel/time.hpp>
#include <string>

namespace hawser {

class Figures;
class Simulation;

class Monitor : detail::ListLink<Monitor> {
public:
    Monitor(const Monitor&) = delete;
    Monitor& operator=(const Monitor&) = delete;

    [[nodiscard]] const std::string& name() const { return name_; }

protected:
    /// Outside any simulation.
    Monitor() = default;
    Monitor(Simulation& sim, std::string name);
    ~Monitor() = default;

    /// The simulation's clock. It stands still once the simulation is gone, so figures can still be read.
    [[nodiscard]] Time clock() const { return *clock_; }

private:
    friend Simulation;
    friend detail::List<Monitor>;

    virtual void reset() {}
    virtual void report(Figures& /*figures*/) const {}

    void detach() {
        last_time_ = *clock_;
        clock_ = &last_time_;
        unlist();
    }

    Time last_time_ = 0;
    const Time* clock_ = &last_time_;
    std::string name_;
};

}  // namespace hawser
