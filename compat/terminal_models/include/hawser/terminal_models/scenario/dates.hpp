// Released names in hawser::scenario for dates.
#pragma once

#include <hawser/pdl/tables/dates.hpp>

namespace hawser::scenario {
using tables::DateOrder, tables::format_moment, tables::Moment, tables::parse_moment;
}  // namespace hawser::scenario
