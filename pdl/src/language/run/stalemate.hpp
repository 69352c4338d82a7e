// Finds processes that wait for each other.
#pragma once

#include "language/run/object.hpp"

namespace hawser::language {

/// `elements` are all that exist.
void review_stalemates(const Code& code, std::span<const Element* const> elements, detail::WarningCollector& collector);
/// False where that is in doubt.
[[nodiscard]] bool main_waits_for_ever(const Code& code, std::span<const Element* const> elements);

}  // namespace hawser::language
