// The parser of one line: expressions, declarations and statements. Throws CompileError.
#pragma once

#include "language/syntax/lexer.hpp"
#include "language/syntax/syntax_tree.hpp"

namespace hawser::language {

class LineParser {
public:
    explicit LineParser(const Line& line) : tokens_(line.tokens) {}

    [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
    [[nodiscard]] bool at(std::string_view key, std::size_t ahead = 0) const { return peek(ahead).key == key; }
    [[nodiscard]] bool at_end(std::size_t ahead = 0) const { return peek(ahead).kind == Token::Kind::end; }
    /// Whether the token is a word that is not reserved.
    [[nodiscard]] bool at_name(std::size_t ahead = 0) const;
    const Token& next();
    bool accept(std::string_view key);
    void expect(std::string_view key, std::string_view example);
    void expect_end() const;

    Name name(std::string_view of_what);
    TypeName type_name();
    Expr expression();
    /// Adds the declarations of `A, B: Type = value` to `declared`.
    void declarations(std::vector<Declaration>& declared);
    /// `Name in "unit" = value`. The name may have dots or be a text. With `may_be_value`, the name alone will do.
    Declaration named_value(std::string_view example, bool may_be_value = false);
    Statement statement();

private:
    class Nesting;
    enum class Level : std::uint8_t { either, both, negation, comparison, join, sum, product, sign };

    [[nodiscard]] Span since(Span first) const { return first.through(tokens_[at_ - 1].span); }
    [[noreturn]] void fail_expected(std::string_view wanted) const;

    Expr expression_at(Level level);
    std::optional<Operator> accept_operator(Level level);
    Expr comparison();
    Expr selection(Expr left);
    Expr signed_power();
    Expr of_chain();
    Expr path();
    Expr primary();
    Expr named(Name name);
    Expr argument();
    void arguments(Expr& call);
    void close_bracket(Span opening);

    void loop_head(Statement& loop);
    void count_head(Statement& loop);
    std::optional<Name> unit();
    void inline_body(Statement& head);
    void simple_statement(Statement& statement);

    const std::vector<Token>& tokens_;
    std::size_t at_ = 0;
    int depth_ = 0;
};

/// Keeps the recursion of the parser, and so of the compiler, within bounds.
class LineParser::Nesting {
public:
    explicit Nesting(LineParser& parser) : parser_(parser) {
        constexpr int most_depth = 50;
        if (++parser.depth_ > most_depth) {
            throw CompileError(parser.peek().span,
                               "this is nested more than 50 deep; compute a part on a line of its own");
        }
    }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --parser_.depth_; }

private:
    LineParser& parser_;
};

}  // namespace hawser::language
