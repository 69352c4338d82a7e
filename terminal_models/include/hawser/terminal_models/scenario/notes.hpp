// The warnings and remarks that reading a scenario yields beside the model.
#pragma once

#include <string>
#include <vector>

namespace hawser::scenario {

struct Notes {
    std::vector<std::string> warnings;
    std::string data;       ///< A line for each data file that was read.
    std::string reading{};  ///< Says how the lists were read.
};

}  // namespace hawser::scenario
