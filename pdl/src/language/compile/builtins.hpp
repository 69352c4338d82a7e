// The attributes and methods that every element, set and thing has.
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

struct ThingWord {
    Sort owner;
    std::string_view name;
    Word word;
    Sort result = Sort::number;
    bool takes_number = false;
};

/// `owner` may be `any`.
[[nodiscard]] const ThingWord* find_word(Sort owner, const std::string& key);
/// The most usual comes first.
[[nodiscard]] std::vector<std::string> word_names(Sort owner);
/// "; did you mean Tank.Amount?"
[[nodiscard]] std::string how_to_read(Sort thing, const std::string& name);
/// "; write Put(Tank, 5) ..."
[[nodiscard]] std::string how_to_change(Sort thing, const std::string& name);

[[nodiscard]] inline bool creates(const std::string& key) {
    return key == "create" || key == "arrive" || key == "generate";
}

}  // namespace hawser::language
