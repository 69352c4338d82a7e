// An error or warning as data: its message, and the place in a model's source that it is about.
#pragma once

#include <hawser/engine/base/site.hpp>
#include <utility>
#include <vector>

namespace hawser {

/// Lines and columns count from 1, and 0 is unknown.
struct SourceLocation {
    std::string file;
    unsigned line = 0;
    unsigned column = 0;
    unsigned width = 0;  ///< The number of characters to underline.

    /// "shop.pdl:41:8", without the unknown parts.
    [[nodiscard]] std::string text() const {
        return file + (line > 0 ? ":" + std::to_string(line) : "") + (column > 0 ? ":" + std::to_string(column) : "");
    }
};

class Diagnostic {
public:
    /// Reads "shop.pdl:41:8: message".
    Diagnostic(SourceLocation where, std::string words)
        : location(std::move(where)), message(std::move(words)), is_prefixed_(true) {}
    /// Reads as `words` alone. For a run-time message, which names its site (if any) within its sentence.
    Diagnostic(std::string words, Site site)
        : location{site.file != nullptr ? site.file : "", site.line}, message(std::move(words)) {}

    [[nodiscard]] std::string text() const { return is_prefixed_ ? location.text() + ": " + message : message; }

    SourceLocation location;
    std::string message;

private:
    bool is_prefixed_ = false;
};

namespace detail {
[[nodiscard]] inline std::vector<std::string> texts_of(const std::vector<Diagnostic>& diagnostics) {
    std::vector<std::string> texts;
    texts.reserve(diagnostics.size());
    for (const Diagnostic& diagnostic : diagnostics) texts.push_back(diagnostic.text());
    return texts;
}
}  // namespace detail

}  // namespace hawser
