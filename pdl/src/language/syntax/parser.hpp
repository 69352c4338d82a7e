// The parser of a whole model: its sections, definitions and routines.
#pragma once

#include "language/syntax/syntax_tree.hpp"

namespace hawser::language {

/// Lines with mistakes go to `diagnostics`; the rest is returned, so that it can still be checked.
[[nodiscard]] ModelText parse(const Source& source, Diagnostics& diagnostics);

}  // namespace hawser::language
