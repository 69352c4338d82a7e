// Finds processes that wait for each other.
#pragma once

#include "language/run/object.hpp"

namespace hawser::language {

/// `elements` are all that exist.
void warn_of_deadlocks(const Code& code, std::span<Object* const> elements, detail::Review& review);
/// False where this cannot be proved.
[[nodiscard]] bool main_waits_for_ever(const Code& code, std::span<Object* const> elements);

}  // namespace hawser::language
