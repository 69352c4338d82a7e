#include "language/syntax/source.hpp"
#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/words.hpp>

namespace hawser::language {

namespace {

constexpr std::size_t most_mistakes = 20;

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
    return static_cast<unsigned>(std::upper_bound(line_starts_.begin(), line_starts_.end(), span.begin) -
                                 line_starts_.begin());
}

std::string Source::locate(Span span, std::string_view message) const {
    const unsigned number = line_of(span);
    const std::size_t start = line_starts_[number - 1];
    const std::size_t column = characters_in(std::string_view{text_}.substr(start, span.begin - start)) + 1;
    return fmt::format("{}:{}:{}: {}", file_, number, column, message);
}

std::string Source::point_at(Span span, std::string_view message) const {
    const unsigned number = line_of(span);
    const std::size_t start = line_starts_[number - 1];
    std::string_view line = std::string_view{text_}.substr(start, text_.find('\n', start) - start);
    std::size_t offset = span.begin - start;

    constexpr std::size_t context = 120;
    const std::size_t skipped = offset > context ? character_start(line, offset - context) : 0;
    line = line.substr(0, character_start(line, offset + context)).substr(skipped);
    offset -= skipped;

    std::string shown{line};
    std::replace_if(shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, ' ');
    const std::size_t width = std::max<std::size_t>(1, characters_in(line.substr(offset, span.end - span.begin)));
    return fmt::format("{}\n{:>5} | {}\n      | {}{}", locate(span, message), number, shown,
                       std::string(characters_in(line.substr(0, offset)), ' '), std::string(width, '^'));
}

void Diagnostics::add(Span span, std::string message) {
    const auto same_place = [span](const Mistake& known) { return known.span.begin == span.begin; };
    if (message.empty() || std::any_of(mistakes_.begin(), mistakes_.end(), same_place)) return;
    mistakes_.emplace_back(span, std::move(message));
    if (mistakes_.size() == most_mistakes) throw_if_any();
}

void Diagnostics::throw_if_any() {
    if (mistakes_.empty()) return;
    std::sort(mistakes_.begin(), mistakes_.end(),
              [](const Mistake& a, const Mistake& b) { return a.span.begin < b.span.begin; });
    std::string report;
    for (const Mistake& mistake : mistakes_) {
        if (!report.empty()) report += '\n';
        report += source_->point_at(mistake.span, mistake.message);
    }
    if (mistakes_.size() == most_mistakes) report += fmt::format("\nstopped after {} mistakes", most_mistakes);
    throw InputError(report);
}

}  // namespace hawser::language
