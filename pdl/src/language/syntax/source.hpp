// A model's text, places in it, and the list of mistakes found there.
#pragma once

#include <fmt/format.h>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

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
    /// The words there, cut to a length that suits a message.
    [[nodiscard]] std::string quote(Span span) const;
    [[nodiscard]] unsigned line_of(Span span) const;
    /// "file:line:column: message"
    [[nodiscard]] std::string locate(Span span, std::string_view message) const;
    /// The same, then the line, and carets under the span.
    [[nodiscard]] std::string point_at(Span span, std::string_view message) const;

private:
    std::string text_;
    std::string file_;
    std::vector<std::uint32_t> line_starts_;
};

/// Thrown to give up on one line. It has no message if it merely follows from an earlier mistake.
struct Mistake : std::exception {
    Mistake(Span where, std::string text) : span(where), message(std::move(text)) {}

    Span span;
    std::string message;
};

/// What is allowed, but likely not meant.
struct Doubt {
    Span span;
    std::string message;
};

class Diagnostics {
public:
    explicit Diagnostics(const Source& source) : source_(&source) {}

    /// Throws InputError once there are more than anyone would read.
    void add(Span span, std::string message);
    [[nodiscard]] std::size_t count() const { return mistakes_.size(); }
    /// Throws InputError with all of them, in the order of the file, if there are any.
    void throw_if_any();

    /// Runs `step`, and notes the Mistake that it may throw. False if it did.
    template <class Step>
    bool attempt(Step step) {
        try {
            step();
            return true;
        } catch (const Mistake& mistake) {
            add(mistake.span, mistake.message);
            return false;
        }
    }

private:
    const Source* source_;
    std::vector<Mistake> mistakes_;
};

[[nodiscard]] inline bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

}  // namespace hawser::language
