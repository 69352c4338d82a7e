// A base for whatever keeps statistics in a simulation: it is reset after the warm-up, and reported if it has a name.
#pragma once

#include <hawser/engine/base/time.hpp>
#include <hawser/engine/detail/memory/links.hpp>
#include <string>

namespace hawser {

class Figures;
class Monitor;
class Simulation;
struct Snapshot;

namespace detail {
class Review;
Figures figures_of(const Simulation& sim);
Figures figures_of(const Monitor& monitor);
}  // namespace detail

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
    /// Call it first in the destructor. A model's parts often go just before their simulation, which then takes
    /// stock of what to warn of while they are all still there.
    void announce_destruction() const;

private:
    friend Simulation;
    friend detail::List<Monitor>;
    friend Figures detail::figures_of(const Simulation& sim);
    friend Figures detail::figures_of(const Monitor& monitor);

    virtual void reset() {}
    virtual void report(Figures& /*figures*/) const {}
    /// Whether `report` adds figures under its name.
    [[nodiscard]] virtual bool has_figures() const { return true; }
    virtual void review(detail::Review& /*review*/) const {}
    virtual void add_to_snapshot(Snapshot& /*snapshot*/) const {}

    void detach() {
        owner_ = nullptr;
        last_time_ = *clock_;
        clock_ = &last_time_;
        unlist();
    }

    Simulation* owner_ = nullptr;
    Time last_time_ = 0;
    const Time* clock_ = &last_time_;
    std::string name_;
};

}  // namespace hawser
