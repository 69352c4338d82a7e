// Dates, which scenarios share with tables.
#pragma once

#include <hawser/pdl/tables/dates.hpp>

namespace hawser::scenario {

using tables::DateOrder;
using tables::format_moment;
using tables::Moment;
using tables::parse_moment;

}  // namespace hawser::scenario
