#include <hawser/engine/kernel/simulation.hpp>
#include <hawser/engine/statistics/monitor.hpp>

namespace hawser {

Monitor::Monitor(Simulation& sim, std::string name) : owner_(&sim), clock_(sim.kernel_.clock), name_(std::move(name)) {
    sim.monitors_.push_back(*this);
}

void Monitor::announce_destruction() const {
    if (owner_ == nullptr) return;
    const detail::Kernel& outermost = owner_->kernel_.outermost();
    if (!outermost.running() && !outermost.closing) outermost.simulation.take_stock_once();
}

}  // namespace hawser
