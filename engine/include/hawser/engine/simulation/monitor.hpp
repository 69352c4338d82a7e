// Monitor, the base of all that keeps statistics: it is reset after the warm-up, and reported if it has a name.
#pragma once

#include <hawser/engine/base/time.hpp>
#include <hawser/engine/detail/memory/intrusive_list.hpp>
#include <string>

namespace hawser {

class Figures;
class Monitor;
class Simulation;
struct Snapshot;

namespace detail {
class WarningCollector;
Figures figures_of(const Simulation& sim);
Figures figures_of(const Monitor& monitor);
}  // namespace detail

class Monitor : detail::ListLink<Monitor> {
public:
    Monitor(const Monitor&) = delete;
    Monitor& operator=(const Monitor&) = delete;

    [[nodiscard]] const std::string& name() const { return name_; }

protected:
    Monitor() = default;
    Monitor(Simulation& sim, std::string name);
    ~Monitor() = default;

    /// The simulation's clock, which stops when the simulation is destroyed, so that figures can still be read.
    [[nodiscard]] Time clock() const { return *clock_; }
    /// Call first in the destructor, so that the simulation can collect its warnings while the model is still whole.
    void announce_destruction() const;

private:
    friend Simulation;
    friend detail::List<Monitor>;
    friend Figures detail::figures_of(const Simulation& sim);
    friend Figures detail::figures_of(const Monitor& monitor);

    virtual void reset() {}
    virtual void report(Figures& /*figures*/) const {}
    [[nodiscard]] virtual bool has_figures() const { return true; }
    virtual void add_warnings(detail::WarningCollector& /*collector*/) const {}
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
