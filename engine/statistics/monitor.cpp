#include <hawser/engine/kernel/simulation.hpp>
#include <hawser/engine/statistics/monitor.hpp>

namespace hawser {

Monitor::Monitor(Simulation& sim, std::string name) : clock_(&sim.kernel_.now), name_(std::move(name)) {
    sim.monitors_.push_back(*this);
}

}  // namespace hawser
