// What reading a scenario turns up beside the model.
#pragma once

#include <string>
#include <vector>

namespace hawser::scenario {

struct Notes {
    std::vector<std::string> warnings;
    std::string data;       ///< A line for each data file that was read.
    std::string reading{};  ///< How lists were understood, for people.
};

}  // namespace hawser::scenario
