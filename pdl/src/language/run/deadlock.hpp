// Finds processes that wait for each other.
#pragma once

#include "language/run/element_and_set_objects.hpp"

namespace hawser::language {

/// `elements` must be all elements of the model.
void warn_of_deadlocks(const Code& code, std::span<Object* const> elements, detail::WarningCollector& collector);
/// False where this cannot be proved.
[[nodiscard]] bool main_waits_for_ever(const Code& code, std::span<Object* const> elements);

}  // namespace hawser::language
