// A scenario file as a tree of values that know where they were written.
#pragma once

#include <filesystem>
#include <hawser/engine/text/file.hpp>
#include <hawser/studies/experiment/setting.hpp>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace hawser::scenario {

struct Node {
    enum class Kind : unsigned char { value, list, table };

    Kind kind = Kind::value;
    std::variant<std::string, double, bool> value;
    std::vector<Node> children;
    std::string key;
    std::string key_origin;  ///< "coal.toml:41:1", or the --set that made it.
    std::string origin;      ///< The same for its value.
    bool overridden = false;

    [[nodiscard]] const Node* find(std::string_view name) const;
};

struct Document {
    Node root;
    std::filesystem::path folder;  ///< Where the file's relative paths begin.
    text::Files files{};           ///< Where the files that it names come from.

    /// In the keys of settings, list entries count from 1. Throws InputError. Files are limited to 1 MB, and to 32
    /// levels of tables and lists.
    static Document load(const std::filesystem::path& path, const std::vector<Setting>& settings = {},
                         const text::Files& files = {});
    static Document parse(std::string_view text, const std::string& name, const std::vector<Setting>& settings = {});

    /// One `key = value` per line, with the settings applied and without comments.
    [[nodiscard]] std::string resolved() const;
};

}  // namespace hawser::scenario
