// Policies that choose the next vehicle to serve. Several threads call them, so they must be pure functions.
#pragma once

#include <functional>
#include <hawser/terminal_models/port/visit.hpp>
#include <vector>

namespace hawser::port {

/// The vehicles that wait on one side. Where none qualifies, the answer is null.
class Waiting {
public:
    [[nodiscard]] virtual std::size_t customers() const = 0;
    [[nodiscard]] virtual const Visit* oldest(std::size_t customer) const = 0;
    [[nodiscard]] virtual const Visit* oldest_servable(std::size_t customer) const = 0;
    /// In order of arrival. The time taken grows with the queue.
    [[nodiscard]] virtual std::vector<const Visit*> all() const = 0;

    /// Whether the storage has the visit's cargo, or room for that cargo.
    [[nodiscard]] virtual bool yard_ready(const Visit& visit) const = 0;
    /// Whether, besides, a berth and all machines are free for the visit.
    [[nodiscard]] virtual bool servable(const Visit& visit) const = 0;

protected:
    ~Waiting() = default;
};

/// Gives the next vehicle to serve, which must be servable, or null to serve none for now.
using BerthingPolicy = std::function<const Visit*(const Waiting&, Time now)>;

/// The longest waiting vehicle that can be served; smaller ones overtake.
[[nodiscard]] BerthingPolicy first_fit();
/// Nobody overtakes.
[[nodiscard]] BerthingPolicy arrival_order();
/// First fit, but a vehicle that has waited past `limit` is not overtaken by others of its customer, and once the
/// storage is ready for it, by anyone who has not.
[[nodiscard]] BerthingPolicy priority_after(Time limit);

/// The visit that arrived first, or else has the lower number. Either may be null.
[[nodiscard]] const Visit* earlier(const Visit* a, const Visit* b);

}  // namespace hawser::port
