// The lexer: splits the text into lines of tokens, and undoes what word processors do to quotes, dashes and spaces.
#pragma once

#include <algorithm>
#include <optional>
#include "language/syntax/source.hpp"

namespace hawser::language {

struct Token {
    enum class Kind : std::uint8_t { word, number, text, symbol, end };

    Kind kind = Kind::end;
    Span span;
    std::string text;  ///< A word as written, or what stands between quotes.
    std::string key;   ///< A word in lower case, or a symbol in its plain spelling.
    double number = 0;
};

struct Line {
    std::string margin;           ///< Spaces and tabs. A bullet counts as a space.
    std::vector<unsigned> steps;  ///< {9, 1} for "9.1."
    Span start;                   ///< The step number, or else the first token.
    std::vector<Token> tokens;    ///< The last is of kind `end`.
    std::optional<CompileError> mistake;

    [[nodiscard]] bool has_word(std::string_view key) const { return std::ranges::count(tokens, key, &Token::key) > 0; }
};

/// Lines without tokens are left out.
[[nodiscard]] std::vector<Line> read_lines(const Source::File& file);

[[nodiscard]] bool is_name(std::string_view text);
/// The form in which names are compared.
[[nodiscard]] std::string key_of(std::string_view name);

}  // namespace hawser::language
