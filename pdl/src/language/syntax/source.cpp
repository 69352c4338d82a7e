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

Source::Source(std::string text, std::string file) : text_(std::move(text)), file_(std::move(file)), line_starts_{0} {
    if (text_.size() > most_bytes) {
        throw InputError(file_ + ": larger than the limit of 1 MB for a model; put data in a file and Read it");
    }
    for (std::uint32_t at = 0; at < text_.size(); ++at) {
        if (text_[at] == '\n') line_starts_.push_back(at + 1);
    }
}

std::string Source::quote(Span span) const {
    return text::excerpt(std::string_view{text_}.substr(span.begin, span.end - span.begin));
}

unsigned Source::line_of(Span span) const {
    return static_cast<unsigned>(std::ranges::upper_bound(line_starts_, span.begin) - line_starts_.begin());
}

Diagnostic Source::locate(Span span, std::string message) const {
    const unsigned number = line_of(span);
    const std::size_t start = line_starts_[number - 1];
    const std::size_t column = characters_in(std::string_view{text_}.substr(start, span.begin - start)) + 1;
    return {SourceLocation{file_, number, static_cast<unsigned>(column)}, std::move(message)};
}

unsigned Source::width_of(Span span) const {
    const std::string_view rest = std::string_view{text_}.substr(span.begin, text_.find('\n', span.begin) - span.begin);
    const std::size_t bytes = std::min<std::size_t>(character_start(rest, context), span.end - span.begin);
    return std::max(1U, static_cast<unsigned>(characters_in(rest.substr(0, bytes))));
}

std::string Source::excerpt(Span span) const {
    const unsigned number = line_of(span);
    const std::size_t start = line_starts_[number - 1];
    const std::string_view line = std::string_view{text_}.substr(start, text_.find('\n', start) - start);
    const std::size_t offset = span.begin - start;
    const std::size_t skipped = offset > context ? character_start(line, offset - context) : 0;
    std::string shown{line.substr(0, character_start(line, offset + context)).substr(skipped)};
    std::replace_if(shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, ' ');
    return fmt::format("{:>5} | {}\n      | {}{}", number, shown,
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
