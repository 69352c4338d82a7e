// What can be judged only when all routines are compiled: which of them may change the model, wait or send.
#pragma once

#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

void check_rules(Compilation& shared);

}  // namespace hawser::language
