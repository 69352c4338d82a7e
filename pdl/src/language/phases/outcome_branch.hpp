// Follows the test of a Within's result, so that a time-out and a success each lead down their own branch.
#pragma once

#include "language/compile/bytecode.hpp"

namespace hawser::language {

/// The first instruction after the wait whose successor does not follow from the outcome alone.
[[nodiscard]] Index instruction_after_outcome(const Code& code, Index wait, bool is_time_out);

}  // namespace hawser::language
