// A file that `Read` takes values from, one after the other.
#pragma once

#include <filesystem>
#include <hawser/pdl/language/run/value.hpp>
#include <optional>
#include <string>

namespace hawser::language {

class DataFile {
public:
    /// Throws InputError.
    explicit DataFile(const std::filesystem::path& path);

    [[nodiscard]] bool has_more() const { return at_ < text_.size(); }
    /// A number if it looks like one, else a text. Throws InputError past the end.
    Value next();

private:
    void find_value();
    [[nodiscard]] bool separates(char c) const;
    [[noreturn]] void fail(std::string_view message) const;

    std::string name_;
    std::string text_;
    std::size_t at_ = 0;
    std::size_t count_ = 0;
    bool decimal_commas_ = false;
};

/// Nothing, if it is an ordinary file.
[[nodiscard]] std::optional<std::string> problem_with_data_file(const std::filesystem::path& path);

}  // namespace hawser::language
