// Tracks the files in use, so that no output replaces an input, another output or a stored result.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace hawser {

/// The absolute path that writing to `path` leads to, through all symbolic links. The file need not exist.
[[nodiscard]] std::filesystem::path target_of(const std::filesystem::path& path);

class FileUse {
public:
    /// Protects a file. `what` describes the file in messages, as "the model or its data".
    void keep(const std::filesystem::path& path, const std::string& what);
    /// Protects the files of a results folder that may not exist yet. An existing results folder is always protected.
    void keep_folder(const std::filesystem::path& folder);
    /// Returns why the file must not be written, or else protects the file from now on.
    [[nodiscard]] std::optional<std::string> write(const std::filesystem::path& path, const std::string& what);

private:
    std::map<std::filesystem::path, std::string> by_target_;
    std::vector<std::filesystem::path> with_other_names_;  // Files that may have aliases: hard links, or letter case.
};

}  // namespace hawser
