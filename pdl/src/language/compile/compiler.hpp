// Checks a model and turns it into Code, in one pass over each routine.
#pragma once

#include "language/compile/code.hpp"

namespace hawser::language {

/// Throws InputError with all the mistakes that it finds.
void compile(const ModelText& model, Code& code, Diagnostics& diagnostics);

}  // namespace hawser::language
