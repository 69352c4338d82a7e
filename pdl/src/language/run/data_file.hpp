// A file that `Read` takes values from, one after the other.
#pragma once

#include <deque>
#include <hawser/engine/text/file.hpp>
#include <optional>
#include "language/run/value.hpp"

namespace hawser::language {

class DataFile : detail::Pinned {
public:
    /// Throws InputError.
    DataFile(const std::filesystem::path& path, const text::Files& files);

    [[nodiscard]] bool has_more() const { return !fields_.empty(); }
    /// A number if it looks like one, else a text. Throws InputError past the end, and for a doubtful value.
    Value next();

private:
    void choose_delimiter();
    /// Goes on to the next line that has values, if the present one has none left.
    void find_value();
    void split(std::string_view line);
    [[noreturn]] void fail(std::string_view message) const;

    std::string name_;
    std::string text_;
    std::size_t at_ = 0;
    std::size_t line_ = 0;
    std::size_t count_ = 0;
    std::deque<std::string_view> fields_;  ///< The rest of the present line.
    char delimiter_ = ',';                 ///< A line without it is parted by spaces.
    bool decimal_commas_ = false;
};

/// Nothing, if it is an ordinary file.
[[nodiscard]] std::optional<std::string> problem_with_data_file(const std::filesystem::path& path,
                                                                const text::Files& files);

}  // namespace hawser::language
