// For all who write files.
#pragma once

#include <filesystem>
#include <functional>
#include <ios>

namespace hawser::detail {

/// `write` fills the file that it is given, which then takes the place of `path`, or of what that links to.
void write_draft(const std::filesystem::path& path, const std::function<void(const std::filesystem::path&)>& write);

/// Throws std::system_error for an error, or for a stream that has failed.
void check_written(const std::filesystem::path& path, std::error_code error);
void check_written(const std::filesystem::path& path, const std::ios& stream);

}  // namespace hawser::detail
