// Units, which scenarios share with tables.
#pragma once

#include <hawser/pdl/tables/units.hpp>

namespace hawser::scenario {

using tables::Dimension;
using tables::example_of;
using tables::parse_distribution;
using tables::parse_quantity;
using tables::seconds_per_hour;

}  // namespace hawser::scenario
