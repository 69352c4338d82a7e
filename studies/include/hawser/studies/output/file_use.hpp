// Who reads and writes which file, so that no output replaces an input, another output or a stored result.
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
    /// `what` is as "the model or its data".
    void keep(const std::filesystem::path& path, const std::string& what);
    /// The files of a result folder that may not exist yet. Those of one that exists are kept in any case.
    void keep_folder(const std::filesystem::path& folder);
    /// Why it must not be written, if so. Else it is kept from now on.
    [[nodiscard]] std::optional<std::string> write(const std::filesystem::path& path, const std::string& what);

private:
    std::map<std::filesystem::path, std::string> by_target_;
    std::vector<std::filesystem::path> with_other_names_;  // By hard links, or where letter case does not matter.
};

}  // namespace hawser
