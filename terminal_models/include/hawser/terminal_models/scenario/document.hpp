// A scenario file as a tree of values that know where they were written.
#pragma once

#include <filesystem>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/file.hpp>
#include <hawser/studies/experiment/setting.hpp>
#include <string_view>
#include <variant>

namespace hawser::scenario {

struct Node {
    enum class Kind : unsigned char { value, list, table };

    Kind kind = Kind::value;
    std::variant<std::string, double, bool> value;
    std::vector<Node> children;
    std::string key;
    std::string key_origin;  ///< "coal.toml:41:1", or the --set that made the key.
    std::string origin;      ///< The same for the value.
    bool overridden = false;
    SourceLocation key_location{};  ///< The two origins as data. A --set has line 0.
    SourceLocation location{};

    [[nodiscard]] const Node* find(std::string_view name) const;
};

struct Document {
    Node root;
    std::filesystem::path folder;  ///< Where the file's relative paths begin.
    text::Files files{};           ///< The source of the files that the scenario names.

    /// Throws InputError. The limits are 1 MB and 32 levels of nesting. In a setting's key, list entries count from 1.
    static Document load(const std::filesystem::path& path, const std::vector<Setting>& settings = {},
                         const text::Files& files = {});
    static Document parse(std::string_view text, const std::string& name, const std::vector<Setting>& settings = {});

    /// One `key = value` per line, with the settings applied and without comments.
    [[nodiscard]] std::string resolved() const;
};

}  // namespace hawser::scenario
