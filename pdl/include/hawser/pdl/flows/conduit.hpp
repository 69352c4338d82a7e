// A conduit is a pump, pipe or belt. The flows that pass through it share its capacity.
#pragma once

#include <hawser/engine/process/watchable.hpp>
#include <hawser/engine/simulation/simulation.hpp>
#include <memory>

namespace hawser {

namespace detail {
class ConduitNode;
}

class Conduit : public Watchable, public Monitor {
public:
    /// The capacity is the most that passes in a unit of time, for all flows together.
    explicit Conduit(Simulation& sim, std::string name = {}, double capacity = forever);
    virtual ~Conduit();

    void set_capacity(double capacity, Site site = Site::here());

    [[nodiscard]] double capacity() const;
    [[nodiscard]] double rate() const;
    /// Since the statistics were reset, as are the next two.
    [[nodiscard]] double moved() const;
    /// What has moved, over what the capacity allowed. 0 if that was unlimited.
    [[nodiscard]] double utilisation() const;
    /// How long the conduit has been the limit of at least one flow.
    [[nodiscard]] Time bottleneck_time() const;

    [[nodiscard]] std::string watched_name() const override { return name().empty() ? "a conduit" : name(); }

private:
    friend detail::ConduitNode;

    void reset() override;
    void report(Figures& figures) const override;
    void add_to_snapshot(Snapshot& snapshot) const override;

    std::unique_ptr<detail::ConduitNode> node_;
};

}  // namespace hawser
