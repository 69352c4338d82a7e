// Writes a file so that no reader sees it half written.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>

namespace hawser {

/// Writes a temporary file and renames it, so a failure leaves the old file intact. Throws std::system_error.
void write_whole_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);

}  // namespace hawser
