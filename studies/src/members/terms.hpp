// Whether members agree on their messages, and in words what differs.
#pragma once

#include "members/protocol.hpp"

namespace hawser::detail {

/// Empty if `to` takes the message as it is sent.
[[nodiscard]] std::string disagreement(const MessageType& sent, std::string_view from, std::string_view to,
                                       const Terms& terms_of_to);
/// Throws a ModelError with all that differs.
void check_terms(const std::vector<std::string>& names, const std::vector<Terms>& terms);

}  // namespace hawser::detail
