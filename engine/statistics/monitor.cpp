#include <hawser/engine/kernel/simulation.hpp>
#include <hawser/engine/statistics/monitor.hpp>

namespace hawser {

Monitor::Monitor(Simulation& sim, std::string name) : name_(std::move(name)) {
    // Behind an adapter the clock stands still between transitions; the outermost one never does.
    const detail::Kernel* kernel = &sim.kernel_;
    while (kernel->outer != nullptr) kernel = kernel->outer;
    clock_ = &kernel->now;
    sim.monitors_.push_back(*this);
}

}  // namespace hawser
