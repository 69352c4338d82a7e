// A PDL file as a Model.
#pragma once

#include <hawser/terminal_models/open.hpp>

namespace hawser::scenario {

[[nodiscard]] Model open_pdl(const std::filesystem::path& path, const Options& options);

}  // namespace hawser::scenario
