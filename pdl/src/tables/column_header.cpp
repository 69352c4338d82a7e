// Splits a header or cell into words.
#include "tables/unit_words.hpp"

namespace hawser::tables {

bool is_in(std::string_view word, std::string_view list) {
    for (std::size_t at = 0; !word.empty() && (at = list.find(word, at)) != std::string_view::npos; ++at) {
        const std::size_t end = at + word.size();
        if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
    }
    return false;
}

Words::Words(std::string_view text) {
    enum class Sort : std::uint8_t { sign, digit, small, capital };
    Sort previous = Sort::sign;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (c == '/' && at > 0 && (text[at - 1] | ' ') == 'm' && at + 1 < text.size() && (text[at + 1] | ' ') == 't')
            continue;
        if (c == '.' && previous == Sort::capital && (at < 2 || text[at - 2] == '.' || text[at - 2] == ' ') &&
            at + 1 < text.size() && text[at + 1] != ' ')
            continue;  // As in "E.T.A."
        Sort sort = c >= '0' && c <= '9' ? Sort::digit : Sort::sign;
        if ((c | ' ') >= 'a' && (c | ' ') <= 'z') sort = c >= 'a' ? Sort::small : Sort::capital;
        const bool is_hump = sort == Sort::capital && previous == Sort::small && words_.back() != "k";
        if (sort != Sort::sign &&
            (previous == Sort::sign || is_hump || (sort == Sort::digit) != (previous == Sort::digit)))
            words_.emplace_back();
        if (sort != Sort::sign) words_.back() += sort == Sort::capital ? static_cast<char>(c | ' ') : c;
        previous = sort;
    }
}

bool Words::any_in(std::string_view list) const {
    return spell(list) || std::ranges::any_of(words_, [&](const std::string& word) { return is_in(word, list); });
}

bool Words::all_in(std::string_view list) const {
    return std::ranges::all_of(words_, [&](const std::string& word) { return is_in(word, list); });
}

bool Words::spell(std::string_view list) const {
    std::string together;
    for (const std::string& word : words_) together += word;
    return is_in(together, list);
}

Header::Header(std::string spelled)
    : text(std::move(spelled)), words(std::string_view{text}.substr(0, text.find_first_of("(["))),
      remark(std::string_view{text}.substr(std::min(text.find_first_of("(["), text.size()))) {}

}  // namespace hawser::tables
