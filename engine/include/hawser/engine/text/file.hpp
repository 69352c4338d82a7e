// Reads users' text files, and decodes them to UTF-8.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hawser::text {

/// UTF-8 with "\n" line ends, from UTF-8, UTF-16, UTF-32 or an old code page, and from any system's line ends.
/// Throws InputError, naming `source`, for bytes that are no text.
[[nodiscard]] std::string decode(std::string_view bytes, std::string_view source);

/// As above, but bytes that are no Unicode go to `from_code_page` first, which gives UTF-8 or nothing.
[[nodiscard]] std::string decode(std::string_view bytes, std::string_view source,
                                 std::optional<std::string> (&from_code_page)(std::string_view));

/// The decoded file. Throws InputError if it cannot be read or is larger than `most_bytes`.
[[nodiscard]] std::string read_file(const std::filesystem::path& path, std::size_t most_bytes);

/// The source of a model's files: the disk, or a snapshot that copies share. Safe to use from several threads.
class Files {
public:
    Files() = default;
    /// Each file stays as it was first read, so that an edit cannot reach a study that is under way.
    [[nodiscard]] static Files snapshot();
    [[nodiscard]] bool is_snapshot() const { return kept_ != nullptr; }

    /// As `read_file`. `bytes` does not decode.
    [[nodiscard]] std::string read(const std::filesystem::path& path, std::size_t most_bytes) const;
    [[nodiscard]] std::string bytes(const std::filesystem::path& path, std::size_t most_bytes) const;
    [[nodiscard]] bool holds(const std::filesystem::path& path) const;
    [[nodiscard]] std::vector<std::filesystem::path> paths() const;

private:
    struct Kept;

    std::shared_ptr<Kept> kept_;
};

}  // namespace hawser::text
