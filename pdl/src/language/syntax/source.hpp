// The texts of a model's files, spans in those texts, and the mistakes found there.
#pragma once

#include <fmt/format.h>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <exception>
#include <filesystem>
#include <hawser/engine/base/error.hpp>
#include <string_view>

namespace hawser::language {

/// A range of bytes. The bytes of all files are numbered in one sequence, so a span also identifies its file.
struct Span {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    [[nodiscard]] Span through(Span last) const { return {begin, last.end}; }
};

class Source {
public:
    static constexpr std::size_t most_bytes = std::size_t{1} << 20U;

    struct File {
        std::string path;
        std::string text;
        std::uint32_t begin = 0;  ///< The number of its first byte.
        std::vector<std::uint32_t> line_starts{0};

        /// A relative path that is written in this file starts here.
        [[nodiscard]] std::filesystem::path folder() const { return std::filesystem::path{path}.parent_path(); }
    };

    Source(std::string text, std::string path) { add(std::move(text), std::move(path)); }

    /// Throws InputError if the files together have more than `most_bytes`. References to other files stay valid.
    const File& add(std::string text, std::string path);
    /// The model's own file, and then those that it uses.
    [[nodiscard]] const std::deque<File>& files() const { return files_; }
    [[nodiscard]] const File& main_file() const { return files_.front(); }
    [[nodiscard]] const File& file_of(Span span) const;
    [[nodiscard]] bool is_in_used_file(Span span) const { return span.begin > main_file().text.size(); }
    /// The span's text, cut to a length that suits a message.
    [[nodiscard]] std::string quote(Span span) const;
    [[nodiscard]] Site site_of(Span span) const;
    [[nodiscard]] Diagnostic locate(Span span, std::string message) const;
    /// The numbered line of the span, and a second line with carets under the span.
    [[nodiscard]] std::string excerpt(Span span) const;
    /// The number of carets.
    [[nodiscard]] unsigned width_of(Span span) const;

private:
    /// The line in which the span begins, and the span's offset in that line.
    [[nodiscard]] std::pair<std::string_view, std::size_t> line_of(Span span) const;

    std::deque<File> files_;
    std::size_t bytes_ = 0;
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
