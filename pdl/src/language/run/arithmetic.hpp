// The operators of PDL, on the operands `b` and `c` of the running instruction.
#pragma once

#include "language/run/context.hpp"

namespace hawser::language {

[[nodiscard]] Value arithmetic(const Context& ctx);
[[nodiscard]] Value join(const Context& ctx);
/// Op::less or Op::less_equal.
[[nodiscard]] bool is_less(const Context& ctx);
[[nodiscard]] bool is_equal(const Context& ctx);

}  // namespace hawser::language
