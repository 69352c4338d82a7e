// How Hawser calls Boost.Math.
#pragma once

#include <boost/math/policies/policy.hpp>

namespace hawser::platform {

/// Valgrind shortens a long double. Boost's static initialisers then overflow, and by default throw before main().
using MathPolicy =
    boost::math::policies::policy<boost::math::policies::overflow_error<boost::math::policies::ignore_error>>;

}  // namespace hawser::platform
