// Writing a file so that it is never seen half done.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>

namespace hawser {

/// Writes beside the file and renames, so a failure leaves the old one as it was. Throws std::system_error.
void write_whole_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);

}  // namespace hawser
