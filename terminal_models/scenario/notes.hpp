// What reading a scenario turns up beside the model.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace hawser::scenario {

struct Notes {
    std::vector<std::string> warnings;
    std::vector<std::filesystem::path> data_files;
};

}  // namespace hawser::scenario
