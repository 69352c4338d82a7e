#include "language/syntax/lexer.hpp"
#include <algorithm>
#include <array>
#include <hawser/engine/text/strings.hpp>
#include <span>

namespace hawser::language {

namespace {

using Spellings = std::span<const std::string_view>;

constexpr auto spaces = std::to_array<std::string_view>(
    {" ", "\u00A0", "\u202F", "\u2002", "\u2003", "\u2007", "\u2009", "\u200A", "\u3000"});
constexpr auto invisibles =
    std::to_array<std::string_view>({"\uFEFF", "\u200B", "\u200E", "\u2060", "\u00AD", "\f", "\v"});
constexpr auto bullets = std::to_array<std::string_view>(
    {"-", "*", "\u2013", "\u2022", "\u00B7", "\u25A1", "\u25AA", "\u25E6", "\u2751", "\uF0B7", "\uF071"});
constexpr auto double_quotes =
    std::to_array<std::string_view>({"\"", "\u201C", "\u201D", "\u201E", "\u00AB", "\u00BB"});
constexpr auto single_quotes = std::to_array<std::string_view>({"'", "\u2018", "\u2019", "\u201A"});

/// A symbol as written, and its plain spelling.
constexpr auto symbols = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"<=", "<="},     {">=", ">="},     {"<>", "<>"},    {"!=", "<>"},    {"==", "=="},    {":=", "="},
     {"+=", "+="},     {"-=", "-="},     {"&&", "and"},   {"||", "or"},    {"!", "not"},    {"%", "mod"},
     {"\u2212", "-"},  {"\u2013", "-"},  {"\u2014", "-"}, {"\u2011", "-"}, {"\u00D7", "*"}, {"\u00F7", "/"},
     {"\u2264", "<="}, {"\u2265", ">="}, {"\u2260", "<>"}});
constexpr std::string_view plain_symbols = "()<>=+-*/^&.,:;";

constexpr std::size_t most_tokens = 1000;
constexpr std::size_t longest_name = 80;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

// Letters of any script, but not the blocks of Unicode that hold punctuation and signs.
bool starts_with_letter(std::string_view text) {
    if (text.empty()) return false;
    const auto byte = static_cast<unsigned char>(text.front());
    if (byte < 0x80) return byte == '_' || ((byte | 0x20U) >= 'a' && (byte | 0x20U) <= 'z');
    return byte > 0xC2 && byte != 0xE2 && byte < 0xEE && !text.starts_with("\u00D7") && !text.starts_with("\u00F7") &&
           !text.starts_with("\u3000");
}

std::size_t length_of_name(std::string_view text) {
    std::size_t at = 0;
    while (starts_with_letter(text.substr(at)) ||
           (at > 0 && at < text.size() && (is_digit(text[at]) || continues_character(text[at]))))
        ++at;
    return at;
}

class Lexer {
public:
    explicit Lexer(std::string_view text) : text_(text) {}

    std::vector<Line> lines() {
        std::vector<Line> lines;
        for (; at_ < text_.size(); ++at_) {
            Line line;
            try {
                read_line(line);
            } catch (const CompileError& mistake) {
                line.mistake = mistake;
            }
            skip_rest_of_line();
            while (!line.tokens.empty() && line.tokens.back().key == ";") line.tokens.pop_back();
            if (line.tokens.empty() && !line.mistake) continue;
            const std::uint32_t end = line.tokens.empty() ? at_ : line.tokens.back().span.end;
            line.tokens.emplace_back().span = {end, end};
            if (line.steps.empty()) line.start = line.tokens.front().span;
            lines.push_back(std::move(line));
        }
        return lines;
    }

private:
    [[nodiscard]] std::string_view rest() const { return text_.substr(at_); }
    [[nodiscard]] char peek(std::uint32_t ahead = 0) const {
        return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\n';
    }
    bool skip(std::string_view spelling) {
        if (!rest().starts_with(spelling)) return false;
        at_ += static_cast<std::uint32_t>(spelling.size());
        return true;
    }
    bool skip(Spellings spellings) {
        return std::ranges::any_of(spellings, [this](std::string_view one) { return skip(one); });
    }
    void skip_character() {
        ++at_;
        while (continues_character(peek())) ++at_;
    }
    void skip_digits() {
        while (is_digit(peek())) ++at_;
    }
    void skip_rest_of_line() {
        while (peek() != '\n') ++at_;
    }
    /// Returns false at the end of the line.
    bool find_token() {
        while (skip(spaces) || skip("\t") || skip(invisibles)) {
        }
        if (peek() == '#' || rest().starts_with("//")) skip_rest_of_line();
        return peek() != '\n';
    }

    void read_line(Line& line) {
        read_margin(line);
        read_steps(line);
        int open_brackets = 0;
        while (true) {
            while (!find_token()) {
                if (open_brackets <= 0 || at_ >= text_.size() || !continues_line(line.tokens.back())) return;
                ++at_;
            }
            const Token& token = line.tokens.emplace_back(read_token());
            open_brackets += static_cast<int>(token.key == "(") - static_cast<int>(token.key == ")");
            if (line.tokens.size() > most_tokens) {
                throw CompileError(token.span, "a line may have 1000 words and signs at most; split it");
            }
        }
    }

    static bool continues_line(const Token& last) {
        return last.key == "," || last.key == "and" || last.key == "or" || last.key == "+";
    }

    void read_margin(Line& line) {
        while (true) {
            if (skip("\t")) {
                line.margin += '\t';
            } else if (skip(spaces) || skip(bullets)) {
                line.margin += ' ';
            } else if (!skip(invisibles)) {
                return;
            }
        }
    }

    void read_steps(Line& line) {
        line.start.begin = at_;
        while (is_digit(peek())) {
            unsigned step = 0;
            for (; is_digit(peek()); ++at_) step = (10 * step) + static_cast<unsigned>(peek() - '0');
            line.steps.push_back(step);
            if (skip(")") || !skip(".")) break;
        }
        line.start.end = at_;
    }

    Token read_token() {
        Token token;
        token.span.begin = at_;
        if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1)))) {
            read_number(token);
        } else if (starts_with_letter(rest())) {
            read_word(token);
        } else if (skip(double_quotes)) {
            read_text(token, double_quotes);
        } else if (skip(single_quotes)) {
            read_text(token, single_quotes);
        } else {
            read_symbol(token);
        }
        token.span.end = at_;
        return token;
    }

    void read_number(Token& token) {
        skip_digits();
        if (skip(".")) skip_digits();
        if (peek() == 'e' || peek() == 'E') {
            const std::uint32_t sign = peek(1) == '-' || peek(1) == '+' ? 1 : 0;
            if (is_digit(peek(1 + sign))) at_ += 1 + sign;
            skip_digits();
        }
        const auto number = text::to_number(text_.substr(token.span.begin, at_ - token.span.begin));
        if (!number)
            throw CompileError({token.span.begin, at_}, "this number is too large or too small to compute with");
        token.kind = Token::Kind::number;
        token.number = *number;
    }

    void read_word(Token& token) {
        at_ += static_cast<std::uint32_t>(length_of_name(rest()));
        token.kind = Token::Kind::word;
        token.text = text_.substr(token.span.begin, at_ - token.span.begin);
        if (token.text.size() > longest_name)
            throw CompileError({token.span.begin, at_}, "a name may be 80 letters long");
        token.key = key_of(token.text);
    }

    void read_text(Token& token, Spellings quotes) {
        // Between straight quotes, curly ones are ordinary characters.
        const char opener = text_[token.span.begin];
        const std::size_t next = rest().find_first_of(std::string{opener, '\n'});
        if (opener == quotes[0][0] && next != std::string_view::npos && rest()[next] == opener)
            quotes = quotes.first(1);
        token.kind = Token::Kind::text;
        while (!skip(quotes)) {
            if (peek() == '\n') throw CompileError({token.span.begin, at_}, "this text has no closing quote; add one");
            token.text += skip(spaces) ? ' ' : text_[at_++];
        }
    }

    void read_symbol(Token& token) {
        token.kind = Token::Kind::symbol;
        for (const auto& [written, plain] : symbols) {
            if (!skip(written)) continue;
            token.key = plain;
            return;
        }
        token.key = peek();
        skip_character();
        if (token.key == "[")
            throw CompileError({token.span.begin, at_}, "an array takes round brackets, as in Stock(3)");
        if (plain_symbols.find(token.key) == std::string_view::npos) {
            throw CompileError({token.span.begin, at_},
                               "this character has no meaning in PDL; remove it, or put // before a comment");
        }
    }

    std::string_view text_;
    std::uint32_t at_ = 0;
};

}  // namespace

std::vector<Line> read_lines(const Source::File& file) {
    std::vector<Line> lines = Lexer{file.text}.lines();
    const auto shift = [&](Span& span) { span = {file.begin + span.begin, file.begin + span.end}; };
    for (Line& line : lines) {
        shift(line.start);
        if (line.mistake) shift(line.mistake->span);
        for (Token& token : line.tokens) shift(token.span);
    }
    return lines;
}

bool is_name(std::string_view text) { return length_of_name(text) == text.size(); }

std::string key_of(std::string_view name) { return detail::fold_case(name); }

}  // namespace hawser::language
