// A model's source text, spans in that text, and the mistakes found there.
#pragma once

#include <fmt/format.h>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <hawser/engine/base/error.hpp>
#include <string_view>

namespace hawser::language {

/// A range of bytes in the text.
struct Span {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    [[nodiscard]] Span through(Span last) const { return {begin, last.end}; }
};

class Source {
public:
    static constexpr std::size_t most_bytes = std::size_t{1} << 20U;

    Source(std::string text, std::string file);

    [[nodiscard]] const std::string& text() const { return text_; }
    [[nodiscard]] const std::string& file() const { return file_; }
    /// The span's text, cut to a length that suits a message.
    [[nodiscard]] std::string quote(Span span) const;
    [[nodiscard]] unsigned line_of(Span span) const;
    [[nodiscard]] Diagnostic locate(Span span, std::string message) const;
    /// The numbered line of the span, and a second line with carets under the span.
    [[nodiscard]] std::string excerpt(Span span) const;
    /// The number of carets.
    [[nodiscard]] unsigned width_of(Span span) const;

private:
    std::string text_;
    std::string file_;
    std::vector<std::uint32_t> line_starts_;
};

/// Thrown to abandon one line. The message is empty if the mistake follows from an earlier mistake.
struct CompileError : std::exception {
    CompileError(Span where, std::string text) : span(where), message(std::move(text)) {}
    template <class... Args>
        requires(sizeof...(Args) > 0)
    CompileError(Span where, fmt::format_string<Args...> format, Args&&... args)
        : CompileError(where, fmt::format(format, std::forward<Args>(args)...)) {}

    Span span;
    std::string message;
};

/// A warning: the text is legal, but probably not what was meant.
struct Warning {
    Span span;
    std::string message;
};

class Diagnostics {
public:
    explicit Diagnostics(const Source& source) : source_(&source) {}

    /// Throws InputError at the 20th mistake.
    void add(Span span, std::string message);
    [[nodiscard]] std::size_t count() const { return mistakes_.size(); }
    /// Throws an InputError with all mistakes, in the order of the file.
    void throw_if_any();

    /// Runs `step`. If `step` throws a CompileError, records the mistake and returns false.
    template <class Step>
    bool attempt(Step step) {
        try {
            step();
            return true;
        } catch (const CompileError& mistake) {
            add(mistake.span, mistake.message);
            return false;
        }
    }

private:
    const Source* source_;
    std::vector<CompileError> mistakes_;
};

[[nodiscard]] inline bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

}  // namespace hawser::language
