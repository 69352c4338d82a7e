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
    [[nodiscard]] std::string text() const;
};

class Diagnostic {
public:
    /// Reads "shop.pdl:41:8: message".
    Diagnostic(SourceLocation where, std::string words);
    /// Reads as `words` alone. For a run-time message, which names its site (if any) within its sentence.
    Diagnostic(std::string words, Site site);

    [[nodiscard]] std::string text() const;

    SourceLocation location;
    std::string message;

private:
    bool is_prefixed_ = false;
};

namespace detail {
[[nodiscard]] std::vector<std::string> texts_of(const std::vector<Diagnostic>& diagnostics);
}  // namespace detail

}  // namespace hawser
