// The files of `Write(...) To`.
#pragma once

#include <filesystem>
#include <fstream>
#include <map>
#include <span>
#include "language/run/value.hpp"

namespace hawser::language {

class WrittenFiles {
public:
    /// Why a model may not write this file, if it may not.
    [[nodiscard]] static std::optional<std::string> problem_with(const std::filesystem::path& path);

    /// From the second replication on, its number is put in the name.
    [[nodiscard]] static std::filesystem::path name_in(std::filesystem::path path, std::uint64_t replication);

    /// One for each Write; several may be the same.
    /// Until this is called, lines go nowhere. These throw InputError.
    void open(const std::vector<std::filesystem::path>& paths);
    /// Numbers and texts. Gives the length of the line.
    std::size_t write(std::size_t which, std::span<const Value> values);
    void flush();

private:
    struct File {
        std::ofstream stream;
        bool is_csv = false;
    };

    std::map<std::filesystem::path, File> files_;
    std::vector<File*> by_write_;
};

}  // namespace hawser::language
