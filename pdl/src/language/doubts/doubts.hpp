// What a sound model may do, but a beginner's likely does by mistake. Released models must go on running, so these are
// warnings. Most go by names alone, and keep silent where a name has several meanings.
#pragma once

#include "language/compile/code.hpp"

namespace hawser::language {

/// Adds them to the code of a model that has compiled.
void add_doubts(const ModelText& model, Code& code);

}  // namespace hawser::language
