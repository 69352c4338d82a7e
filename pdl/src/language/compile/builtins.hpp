// The attributes and methods that every element and every set has.
#pragma once

#include "language/compile/code.hpp"

namespace hawser::language {

struct Builtin {
    enum class Takes : std::uint8_t {
        nothing,
        time,      ///< Now, if it is left out.
        partner,   ///< A set for an element, an element for a set.
        placement  ///< A partner, and perhaps a location.
    };

    Sort owner;
    std::string_view name;
    Op op;
    Takes takes;
    Sort result;
    Index index = 0;
};

/// `owner` is `element`, `set`, or `any` for either.
[[nodiscard]] const Builtin* find_builtin(Sort owner, const std::string& key);
[[nodiscard]] std::vector<std::string> builtin_names(Sort owner);
[[nodiscard]] inline bool creates(const std::string& key) {
    return key == "create" || key == "arrive" || key == "generate";
}

}  // namespace hawser::language
