// A PDL file as a Model. Not installed.
#pragma once

#include <hawser/terminal_models/scenario/open.hpp>

namespace hawser::scenario {

[[nodiscard]] Model open_pdl(const std::filesystem::path& path, const Options& options);

}  // namespace hawser::scenario
