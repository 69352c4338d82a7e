// Finds what is allowed, but is likely a mistake. Released models must go on running, so these are warnings. Most
// checks go by names alone, and keep silent where a name has several meanings.
#pragma once

#include "language/compile/code.hpp"

namespace hawser::language {

/// Adds the warnings to the code of a model that has compiled.
void add_warnings(const ModelText& model, Code& code);

}  // namespace hawser::language
