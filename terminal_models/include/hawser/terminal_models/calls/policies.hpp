// The decisions that a planner can replace: who is served next, and on which strip cargo is stacked.
// Policies are called from several threads, and must depend on their arguments alone.
#pragma once

#include <cstddef>
#include <functional>
#include <hawser/terminal_models/calls/visit.hpp>
#include <vector>

namespace hawser::bulk {

/// The vehicles that wait on one side. Where none qualifies, the answer is null.
class Waiting {
public:
    [[nodiscard]] virtual std::size_t customers() const = 0;
    [[nodiscard]] virtual const Visit* oldest(std::size_t customer) const = 0;
    [[nodiscard]] virtual const Visit* oldest_servable(std::size_t customer) const = 0;
    /// In order of arrival. This alone takes longer as the queue grows.
    [[nodiscard]] virtual std::vector<const Visit*> all() const = 0;

    /// The yard has its cargo, or room for it.
    [[nodiscard]] virtual bool yard_ready(const Visit& visit) const = 0;
    /// And a place and the machines for it are free.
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
/// yard is ready for it, by anyone who has not.
[[nodiscard]] BerthingPolicy priority_after(Time limit);

struct StripState {
    std::size_t strip;
    Kilograms room;       ///< For this customer.
    Kilograms own_stock;  ///< This customer's.
};

/// Ranks a strip for an inbound load. The lowest is filled first, and of equals the first.
using YardAllocation = std::function<double(const Visit&, const StripState&)>;

[[nodiscard]] YardAllocation emptiest_strip();
[[nodiscard]] YardAllocation first_strip();
/// Where the customer has most already.
[[nodiscard]] YardAllocation keep_together();

/// The one that arrived first, or else has the lower number. Either may be null.
[[nodiscard]] const Visit* earlier(const Visit* a, const Visit* b);

}  // namespace hawser::bulk
