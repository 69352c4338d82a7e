// Checks that members agree on the types and layouts of their messages.
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include "members/protocol.hpp"

namespace hawser::detail {

std::string describe_mismatch(const MessageType& sent, std::string_view from, std::string_view to,
                              const DeclaredMessages& declared_by_receiver) {
    const std::vector<MessageType>& takes = declared_by_receiver.takes;
    if (const auto taken = std::ranges::find(takes, sent.id, &MessageType::id); taken != takes.end()) {
        if (taken->shape == sent.shape) return {};
        return fmt::format("member {} sends {}, but {} takes {}; build both with the same definition of {}", from,
                           sent.layout, to, taken->layout, sent.name);
    }
    if (std::ranges::find(takes, sent.name, &MessageType::name) != takes.end())
        return fmt::format("member {} takes a {} of another namespace than {} sends; let both include one header", to,
                           sent.name, from);
    return fmt::format("member {0} takes no {1}; declare it there with on<{1}>(...), since {2} sends it", to, sent.name,
                       from);
}

void check_declared_messages(const std::vector<std::string>& names, const std::vector<DeclaredMessages>& declared) {
    std::string mismatches;
    for (std::size_t from = 0; from < names.size(); ++from) {
        for (const auto& [to, type] : declared[from].sends) {
            const auto found = std::ranges::find(names, to);
            const std::string mismatch =
                found != names.end() ? describe_mismatch(type, names[from], to,
                                                         declared[static_cast<std::size_t>(found - names.begin())])
                                     : fmt::format("member {} sends {} to {}, which is no member; {}", names[from],
                                                   type.name, to, text::suggestion(to, names));
            if (!mismatch.empty()) mismatches += "\n  " + mismatch;
        }
    }
    if (!mismatches.empty()) throw ModelError("the members do not agree on their messages:" + mismatches);
}

}  // namespace hawser::detail
