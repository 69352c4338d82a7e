// Checks which routines and conditions may change the model, wait or send. That needs all routines to be compiled.
#pragma once

#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

void check_effects(Compilation& shared);

}  // namespace hawser::language
