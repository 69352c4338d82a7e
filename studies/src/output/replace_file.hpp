// Replaces a file through a temporary file, and checks that writes succeeded.
#pragma once

#include <filesystem>
#include <functional>
#include <ios>

namespace hawser::detail {

/// `write` fills a temporary file, which then replaces `path`, or the target of that link.
void replace_file(const std::filesystem::path& path, const std::function<void(const std::filesystem::path&)>& write);

/// Throws std::system_error for an error, or for a stream that has failed.
void check_written(const std::filesystem::path& path, std::error_code error);
void check_written(const std::filesystem::path& path, const std::ios& stream);

}  // namespace hawser::detail
