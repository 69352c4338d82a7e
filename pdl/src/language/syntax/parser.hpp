// The parser of a whole model: its sections, definitions and routines.
#pragma once

#include <hawser/engine/text/file.hpp>
#include "language/syntax/syntax_tree.hpp"

namespace hawser::language {

/// Lines with mistakes go to `diagnostics`; the rest is returned, so that it can still be checked. The files that the
/// model uses are added to `source`.
[[nodiscard]] ModelText parse(Source& source, const text::Files& files, Diagnostics& diagnostics);

}  // namespace hawser::language
