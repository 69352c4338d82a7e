// A data file that need not be a table: it may have comments, and any number of values on a line.
#pragma once

#include <deque>
#include "language/run/data_file.hpp"

namespace hawser::language {

class FreeFormatFile final : public DataFile {
public:
    FreeFormatFile(std::string name, std::string text);

    [[nodiscard]] bool has_more() const override { return !fields_.empty(); }

private:
    Value take() override;
    void choose_delimiter();
    /// Goes on to the next line that has values, if the present one has none left.
    void find_value();
    void split(std::string_view line);
    void check_columns(std::size_t cells);
    void check_number_sign(std::string_view text);
    void check_mark(std::string_view field, double value);
    [[noreturn]] void fail(std::string_view message) const;

    std::string text_;
    std::size_t at_ = 0;
    std::size_t line_ = 0;
    std::deque<std::string_view> fields_;  ///< The rest of the present line.
    char delimiter_ = ',';                 ///< A line without the delimiter is split at spaces.
    bool decimal_commas_ = false;
    bool has_judged_marks_ = false;
    std::optional<std::size_t> columns_;  ///< The width of the first line, if that line is a header.
};

}  // namespace hawser::language
