// Parses expressions by recursive descent, and holds LineParser's access to tokens.

#include <algorithm>
#include "language/syntax/line_parser.hpp"

namespace hawser::language {

namespace {

constexpr auto reserved =
    std::to_array<std::string_view>({"and", "or", "not", "of", "in", "is", "with", "where", "mod", "div", "if", "then",
                                     "else", "loop", "until", "while", "return"});

bool is_reserved(const Token& token) { return std::ranges::find(reserved, token.key) != reserved.end(); }

Expr operation(Operator op, Span first, Expr operand) {
    Expr result;
    result.form = Expr::Form::operation;
    result.op = op;
    result.span = first.through(operand.span);
    result.operands.push_back(std::move(operand));
    return result;
}

Expr operation(Operator op, Expr left, Expr right) {
    const Span first = left.span;
    Expr result = operation(op, first, std::move(left));
    result.span.end = right.span.end;
    result.operands.push_back(std::move(right));
    return result;
}

std::unique_ptr<Expr> boxed(Expr expr) { return std::make_unique<Expr>(std::move(expr)); }

}  // namespace

const Token& LineParser::peek(std::size_t ahead) const { return tokens_[std::min(at_ + ahead, tokens_.size() - 1)]; }

bool LineParser::at_name(std::size_t ahead) const {
    const Token& token = peek(ahead);
    if (token.kind != Token::Kind::word) return false;
    if (token.key != "in") return !is_reserved(token);
    // Ports are often called In. The operator `in` always follows a value.
    if (at_ + ahead == 0) return true;
    const Token& before = tokens_[at_ + ahead - 1];
    return before.kind == Token::Kind::symbol ? before.key != ")" : is_reserved(before);
}

const Token& LineParser::next() { return at_end() ? peek() : tokens_[at_++]; }

bool LineParser::accept(std::string_view key) {
    if (!at(key)) return false;
    ++at_;
    return true;
}

void LineParser::fail_expected(std::string_view wanted) const {
    if (at_end()) throw CompileError(peek().span, fmt::format("the line ends too soon; it needs {}", wanted));
    if (peek().kind == Token::Kind::word && !at_name()) {
        throw CompileError(peek().span,
                           fmt::format("{} is a word of PDL itself, but this place needs {}{}", peek().text, wanted,
                                       wanted.starts_with("the name") ? "; choose another" : ""));
    }
    throw CompileError(peek().span, fmt::format("this place needs {}", wanted));
}

void LineParser::expect(std::string_view key, std::string_view example) {
    if (!accept(key)) fail_expected(fmt::format("'{}', as in {}", key, example));
}

void LineParser::expect_end() const {
    if (at_end()) return;
    if (at(")")) throw CompileError(peek().span, "this bracket closes nothing; remove it, or add the opening one");
    if (at(",") && peek(1).kind == Token::Kind::number) {
        throw CompileError(peek().span,
                           "the line should end here; numbers are written as 1500 and 2.5, without commas");
    }
    throw CompileError(
        peek().span,
        "the line should end here; a name has no spaces, a line holds one statement, and // starts a comment");
}

Name LineParser::name(std::string_view of_what) {
    if (!at_name()) fail_expected(fmt::format("the name of {}", of_what));
    const Token& token = next();
    return {token.text, token.key, token.span};
}

Expr LineParser::expression() {
    const Nesting nesting{*this};
    return expression_at(Level::either);
}

std::optional<Operator> LineParser::accept_operator(Level level) {
    struct Spelling {
        Level level;
        std::string_view key;
        Operator op;
    };
    static constexpr auto spellings = std::to_array<Spelling>({
        {Level::either, "or", Operator::logical_or},
        {Level::both, "and", Operator::logical_and},
        {Level::comparison, "=", Operator::equal},
        {Level::comparison, "==", Operator::equal},
        {Level::comparison, "<>", Operator::unequal},
        {Level::comparison, "<", Operator::less},
        {Level::comparison, "<=", Operator::less_equal},
        {Level::comparison, ">", Operator::greater},
        {Level::comparison, ">=", Operator::greater_equal},
        {Level::join, "&", Operator::join},
        {Level::sum, "+", Operator::add},
        {Level::sum, "-", Operator::subtract},
        {Level::product, "*", Operator::multiply},
        {Level::product, "/", Operator::divide},
        {Level::product, "div", Operator::whole_divide},
        {Level::product, "mod", Operator::modulo},
    });
    for (const Spelling& spelling : spellings) {
        if (spelling.level == level && accept(spelling.key)) return spelling.op;
    }
    return std::nullopt;
}

Expr LineParser::expression_at(Level level) {
    if (level == Level::sign) return signed_power();
    if (level == Level::negation) {
        const Span first = peek().span;
        if (!accept("not")) return comparison();
        const Nesting nesting{*this};
        return operation(Operator::negation, first, expression_at(level));
    }
    const auto tighter = static_cast<Level>(static_cast<int>(level) + 1);
    Expr left = expression_at(tighter);
    while (const auto op = accept_operator(level)) left = operation(*op, std::move(left), expression_at(tighter));
    return left;
}

Expr LineParser::comparison() {
    if (at("first") && at_name(1) && at("in", 2)) next();
    Expr left = expression_at(Level::join);
    if (const auto op = accept_operator(Level::comparison)) {
        Expr result = operation(*op, std::move(left), expression_at(Level::join));
        if (const Span second = peek().span; accept_operator(Level::comparison)) {
            throw CompileError(second, "comparisons cannot be chained; write A < B and B < C");
        }
        return result;
    }
    const Span first = left.span;
    const bool is = accept("is");
    const bool negated = (is || at("empty", 1) || at("in", 1)) && accept("not");
    if (at("empty")) {
        Expr test = named({"IsEmpty", "isempty", next().span});
        test.span = since(first);
        test.owner = boxed(std::move(left));
        left = std::move(test);
    } else if (accept("in")) {
        const bool selects = !is && !negated && left.is_word();
        left = selects ? selection(std::move(left)) : operation(Operator::member_of, std::move(left), of_chain());
    } else if (is) {
        left = operation(Operator::equal, std::move(left), expression_at(Level::join));
    }
    if (negated) return operation(Operator::negation, first, std::move(left));
    return left;
}

Expr LineParser::selection(Expr left) {
    const Nesting nesting{*this};
    left.form = Expr::Form::selection;
    left.owner = boxed(of_chain());
    while (at("with") || at("where") || (left.key && !left.filter && at("and"))) {
        const Span word = next().span;
        if (at("the") && (at("smallest", 1) || at("largest", 1))) next();
        const bool ranks = at("smallest") || at("largest");
        if (ranks ? left.key : left.filter) {
            throw CompileError(word,
                               "a selection has one condition and one smallest or largest; join conditions by 'and'");
        }
        if (ranks) {
            left.op = next().key == "smallest" ? Operator::less : Operator::greater;
            left.key = boxed(expression_at(Level::sum));
        } else {
            left.filter = boxed(expression());
        }
    }
    left.span = since(left.span);
    return left;
}

Expr LineParser::signed_power() {
    const Span first = peek().span;
    accept("+");
    if (accept("-")) {
        const Nesting nesting{*this};
        Expr operand = signed_power();
        if (operand.form != Expr::Form::number) return operation(Operator::minus, first, std::move(operand));
        operand.number = -operand.number;
        operand.span = since(first);
        return operand;
    }
    Expr base = of_chain();
    if (!accept("^")) return base;
    const Nesting nesting{*this};
    return operation(Operator::power, std::move(base), signed_power());
}

// `A.B of C` is `C.A.B`.
Expr LineParser::of_chain() {
    Expr part = path();
    if (!at("of")) return part;
    const Nesting nesting{*this};
    Expr* root = &part;
    while (root->form == Expr::Form::name && root->owner) root = root->owner.get();
    if (root->form != Expr::Form::name)
        throw CompileError(part.span, "'of' follows an attribute, as in Length of MyShip");
    next();
    root->owner = boxed(of_chain());
    part.span = since(part.span);
    return part;
}

Expr LineParser::path() {
    Expr result = primary();
    while (accept(".")) {
        if (peek().kind != Token::Kind::word) fail_expected("the name of an attribute or method after the dot");
        const Token& word = next();
        Expr member = named({word.text, word.key, word.span});
        member.span = since(result.span);
        member.owner = boxed(std::move(result));
        result = std::move(member);
    }
    return result;
}

Expr LineParser::primary() {
    if (at_name()) return named(name("a value"));
    const Token& token = peek();
    if (accept("(")) {
        Expr inner = expression();
        close_bracket(token.span);
        inner.span = since(token.span);
        return inner;
    }
    if (token.kind != Token::Kind::number && token.kind != Token::Kind::text) fail_expected("a value");
    Expr literal;
    literal.form = token.kind == Token::Kind::number ? Expr::Form::number : Expr::Form::text;
    literal.number = token.number;
    literal.name.text = token.text;
    literal.span = next().span;
    return literal;
}

Expr LineParser::named(Name name) {
    Expr result;
    result.form = Expr::Form::name;
    result.name = std::move(name);
    if (at(".") && at("(", 1)) next();  // The paper writes SetX.Remove.(SetX.First).
    if (const Span opening = peek().span; accept("(")) {
        if (!at(")")) arguments(result);
        close_bracket(opening);
    }
    result.span = since(result.name.span);
    return result;
}

Expr LineParser::argument() {
    const Span first = peek().span;
    if (accept("until")) return operation(Operator::until, first, expression());
    if (accept("while")) return operation(Operator::while_true, first, expression());
    return expression();
}

// The colons of a table, as in Discrete(1: 0.2, 2: 0.8), are there for the reader.
void LineParser::arguments(Expr& call) {
    do {
        if (at("cycle") && at(":", 1)) at_ += 2;
        call.operands.push_back(argument());
    } while (accept(",") || accept(":"));
}

void LineParser::close_bracket(Span opening) {
    if (accept(")")) return;
    if (at_end()) throw CompileError(opening, "this bracket is never closed; add ')'");
    if (tokens_[at_ - 1].kind == Token::Kind::number && at_name())
        fail_expected("')' or an operator; a number has no unit, and a product is written with *");
    fail_expected("')', a comma or an operator; a name has no spaces, and a text stands between quotes");
}

}  // namespace hawser::language
