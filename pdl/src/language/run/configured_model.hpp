// A checked model with the user's choices for its parameters: all that a run starts from.
#pragma once

#include <hawser/engine/random/distribution.hpp>
#include <hawser/engine/text/file.hpp>
#include <map>
#include "language/compile/code.hpp"

namespace hawser::language {

struct ConfiguredModel {
    struct Choice {
        Literal value;  ///< The text of a distribution stands here too.
        std::optional<Distribution> distribution;
    };

    std::shared_ptr<const Code> code;
    std::filesystem::path folder;     ///< Where the model's relative paths start.
    std::map<Index, Choice> choices;  ///< By position in Code::globals.
    text::Files files;
};

}  // namespace hawser::language
