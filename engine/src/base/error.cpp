// Sites, diagnostics and errors. Out of line, since every program includes their headers.
#include <hawser/engine/base/error.hpp>

namespace hawser {

std::string Site::text() const {
    const std::string path = file != nullptr ? file : "";
    return path.empty() ? path : path.substr(path.find_last_of("/\\") + 1) + ":" + std::to_string(line);
}

std::string SourceLocation::text() const {
    return file + (line > 0 ? ":" + std::to_string(line) : "") + (column > 0 ? ":" + std::to_string(column) : "");
}

Diagnostic::Diagnostic(SourceLocation where, std::string words)
    : location(std::move(where)), message(std::move(words)), is_prefixed_(true) {}

Diagnostic::Diagnostic(std::string words, Site site)
    : location{site.file != nullptr ? site.file : "", site.line}, message(std::move(words)) {}

std::string Diagnostic::text() const { return is_prefixed_ ? location.text() + ": " + message : message; }

std::vector<std::string> detail::texts_of(const std::vector<Diagnostic>& diagnostics) {
    std::vector<std::string> texts;
    texts.reserve(diagnostics.size());
    for (const Diagnostic& diagnostic : diagnostics) texts.push_back(diagnostic.text());
    return texts;
}

detail::LocatedError::LocatedError(const Diagnostic& diagnostic) : LocatedError(diagnostic.text(), {diagnostic}) {}

detail::LocatedError::LocatedError(const std::string& text, std::vector<Diagnostic> parts)
    : runtime_error(text), diagnostics(std::make_shared<const std::vector<Diagnostic>>(std::move(parts))) {}

std::vector<Diagnostic> diagnostics_of(const std::exception& error) {
    const auto* const located = dynamic_cast<const detail::LocatedError*>(&error);
    if (located != nullptr && located->diagnostics) return *located->diagnostics;
    return {Diagnostic{error.what(), Site{}}};
}

}  // namespace hawser
