// What reading a scenario turns up beside the model.
#pragma once

#include <string>
#include <vector>

namespace hawser::scenario {

struct Notes {
    std::vector<std::string> warnings;
    std::string data;  ///< A line for each data file that was read.
};

}  // namespace hawser::scenario
