// The one place where users' text files are read and decoded.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace hawser::text {

/// UTF-8 with "\n" line ends, from UTF-8, UTF-16 or UTF-32 (with or without a byte-order mark) or Windows-1252, and
/// from any system's line ends. Throws InputError, naming `source`, for bytes that are no text.
[[nodiscard]] std::string decode(std::string_view bytes, std::string_view source);

/// The decoded file. Throws InputError if it cannot be read or is larger than `most_bytes`.
[[nodiscard]] std::string read_file(const std::filesystem::path& path, std::size_t most_bytes);

}  // namespace hawser::text
