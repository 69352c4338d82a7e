#include "language/syntax/source.hpp"
#include <algorithm>
#include <hawser/engine/text/strings.hpp>

namespace hawser::language {

namespace {

constexpr std::size_t most_mistakes = 20;
constexpr std::size_t context = 120;  // The bytes of a long line that are shown on either side of a mistake.

std::size_t characters_in(std::string_view text) {
    return text.size() - static_cast<std::size_t>(std::count_if(text.begin(), text.end(), continues_character));
}

std::size_t character_start(std::string_view text, std::size_t at) {
    while (at > 0 && at < text.size() && continues_character(text[at])) --at;
    return std::min(at, text.size());
}

}  // namespace

const Source::File& Source::add(std::string text, std::string path) {
    if (bytes_ + text.size() > most_bytes) {
        throw InputError(fmt::format("{}: {} than the limit of 1 MB for a model; put data in a file and Read it", path,
                                     files_.empty() ? "larger" : "together with the other files, larger"));
    }
    // Each file has one more position than bytes, for a span at its end.
    const auto begin = static_cast<std::uint32_t>(bytes_ + files_.size());
    bytes_ += text.size();
    files_.push_back({std::move(path), std::move(text), begin});
    File& file = files_.back();
    for (std::uint32_t at = 0; at < file.text.size(); ++at) {
        if (file.text[at] == '\n') file.line_starts.push_back(at + 1);
    }
    return file;
}

const Source::File& Source::file_of(Span span) const {
    return *std::prev(std::ranges::upper_bound(files_, span.begin, {}, &File::begin));
}

std::string Source::quote(Span span) const {
    const File& file = file_of(span);
    return text::excerpt(std::string_view{file.text}.substr(span.begin - file.begin, span.end - span.begin));
}

Site Source::site_of(Span span) const {
    const File& file = file_of(span);
    const auto next_line = std::ranges::upper_bound(file.line_starts, span.begin - file.begin);
    return {file.path.c_str(), static_cast<unsigned>(next_line - file.line_starts.begin())};
}

std::pair<std::string_view, std::size_t> Source::line_of(Span span) const {
    const File& file = file_of(span);
    const std::size_t start = file.line_starts[site_of(span).line - 1];
    return {std::string_view{file.text}.substr(start, file.text.find('\n', start) - start),
            span.begin - file.begin - start};
}

Diagnostic Source::locate(Span span, std::string message) const {
    const Site site = site_of(span);
    const auto [line, offset] = line_of(span);
    const std::size_t column = characters_in(line.substr(0, offset)) + 1;
    return {SourceLocation{site.file, site.line, static_cast<unsigned>(column)}, std::move(message)};
}

unsigned Source::width_of(Span span) const {
    const auto [line, offset] = line_of(span);
    const std::string_view rest = line.substr(offset);
    const std::size_t bytes = std::min<std::size_t>(character_start(rest, context), span.end - span.begin);
    return std::max(1U, static_cast<unsigned>(characters_in(rest.substr(0, bytes))));
}

std::string Source::excerpt(Span span) const {
    const auto [line, offset] = line_of(span);
    const std::size_t skipped = offset > context ? character_start(line, offset - context) : 0;
    std::string shown{line.substr(0, character_start(line, offset + context)).substr(skipped)};
    std::replace_if(shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, ' ');
    return fmt::format("{:>5} | {}\n      | {}{}", site_of(span).line, shown,
                       std::string(characters_in(shown.substr(0, offset - skipped)), ' '),
                       std::string(width_of(span), '^'));
}

void Diagnostics::add(Span span, std::string message) {
    const auto same_place = [span](const CompileError& known) { return known.span.begin == span.begin; };
    if (message.empty() || std::any_of(mistakes_.begin(), mistakes_.end(), same_place)) return;
    mistakes_.emplace_back(span, std::move(message));
    if (mistakes_.size() == most_mistakes) throw_if_any();
}

void Diagnostics::throw_if_any() {
    if (mistakes_.empty()) return;
    std::ranges::sort(mistakes_, {}, [](const CompileError& mistake) { return mistake.span.begin; });
    std::string report;
    std::vector<Diagnostic> all;
    for (const CompileError& mistake : mistakes_) {
        Diagnostic& located = all.emplace_back(source_->locate(mistake.span, mistake.message));
        located.location.width = source_->width_of(mistake.span);
        report += fmt::format("{}{}\n{}", report.empty() ? "" : "\n", located.text(), source_->excerpt(mistake.span));
    }
    if (mistakes_.size() == most_mistakes)
        report += "\n" + all.emplace_back(fmt::format("stopped after {} mistakes", most_mistakes), Site{}).text();
    throw InputError(report, std::move(all));
}

}  // namespace hawser::language
