// What a Level asks of, and tells, the flows into and out of it. flows/ implements it.
#pragma once

#include <cstdint>
#include <hawser/engine/base/site.hpp>
#include <hawser/engine/simulation/monitor.hpp>

namespace hawser::detail {

enum class Direction : std::uint8_t { in, out };

class LevelFlows {
public:
    virtual ~LevelFlows() = default;

    [[nodiscard]] virtual double amount() const = 0;
    /// As `amount`, for a user's code, which may be a condition that cannot follow a moving amount.
    [[nodiscard]] virtual double read_amount() const = 0;
    /// What has flowed since the statistics were reset.
    [[nodiscard]] virtual double total(Direction direction) const = 0;

    /// Around a put or a get. In between, the level's contents are up to date, and stand still.
    virtual void before_jump() = 0;
    virtual void after_jump() = 0;
    virtual void capacity_changed(Site site) = 0;
    /// A put or a get has begun or ended its wait.
    virtual void queue_changed() = 0;
    /// The level is being destroyed.
    virtual void stop_flows() = 0;

    virtual void reset() = 0;
    virtual void report(Figures& figures) const = 0;
    [[nodiscard]] virtual std::string describe_slope() const = 0;
};

}  // namespace hawser::detail
