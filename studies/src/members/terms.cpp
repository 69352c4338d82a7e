#include "members/terms.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/text/words.hpp>

namespace hawser::detail {

std::string disagreement(const MessageType& sent, std::string_view from, std::string_view to,
                         const Terms& terms_of_to) {
    const std::vector<MessageType>& takes = terms_of_to.takes;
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

void check_terms(const std::vector<std::string>& names, const std::vector<Terms>& terms) {
    std::string faults;
    for (std::size_t from = 0; from < names.size(); ++from) {
        for (const auto& [to, type] : terms[from].sends) {
            const auto found = std::ranges::find(names, to);
            const std::string fault =
                found != names.end()
                    ? disagreement(type, names[from], to, terms[static_cast<std::size_t>(found - names.begin())])
                    : fmt::format("member {} sends {} to {}, which is no member; {}", names[from], type.name, to,
                                  text::suggestion(to, names));
            if (!fault.empty()) faults += "\n  " + fault;
        }
    }
    if (!faults.empty()) throw ModelError("the members do not agree on their messages:" + faults);
}

}  // namespace hawser::detail
