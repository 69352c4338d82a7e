// A folder that is removed with the test.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

namespace support {

inline std::string content_of(const std::filesystem::path& path) {
    std::ostringstream content;
    content << std::ifstream{path, std::ios::binary}.rdbuf();
    return content.str();
}

struct Scratch {
    std::filesystem::path folder;

    Scratch() {
        std::string name = (std::filesystem::temp_directory_path() / "hawser-test-XXXXXX").string();
        folder = mkdtemp(name.data());
    }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() { std::filesystem::remove_all(folder); }

    [[nodiscard]] std::string path(const std::string& name) const { return (folder / name).string(); }
    [[nodiscard]] std::string read(const std::string& name) const { return content_of(folder / name); }
    std::string write(const std::string& name, const std::string& content) const {  // NOLINT(modernize-use-nodiscard)
        std::ofstream{folder / name, std::ios::binary} << content;
        return path(name);
    }
};

}  // namespace support
