// The search for processes that wait for each other's claims.
#pragma once

#include <hawser/pdl/resources/resource.hpp>

namespace hawser::detail {

/// Warns of the cycles among the resources that are tied to this one by holders and waiters, unless that has been done.
void find_deadlocks(const Resource& resource, Review& review);

}  // namespace hawser::detail
