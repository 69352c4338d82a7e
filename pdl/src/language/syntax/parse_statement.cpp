// Declarations and statements.
#include "language/syntax/line_parser.hpp"

namespace hawser::language {

TypeName LineParser::type_name() {
    TypeName type{name("a class, or Set, Queue, Number or Text"), {}};
    if (accept("of")) type.of = name("a class");
    return type;
}

std::vector<Declaration> LineParser::declarations() {
    std::vector<Name> names;
    do {
        names.push_back(name("an attribute or variable"));
    } while (accept(","));
    const TypeName type = accept(":") ? type_name() : TypeName{};
    const auto value = accept("=") ? std::make_shared<const Expr>(expression()) : nullptr;
    std::vector<Declaration> declared;
    declared.reserve(names.size());
    for (Name& one : names) declared.push_back({std::move(one), type, value});
    return declared;
}

Statement LineParser::statement() {
    using Kind = Statement::Kind;
    const Nesting nesting{*this};
    Statement result;
    result.span = peek().span;
    if (accept("if")) {
        result.kind = Kind::when;
        result.value = expression();
        inline_body(result);
    } else if (at("else") || at("elseif")) {
        result.kind = Kind::otherwise;
        if (next().key == "elseif" || accept("if")) result.value = expression();
        inline_body(result);
    } else if (at("loop") || at("while") || ((at("for") || at("foreach")) && (at_name(1) || at("(", 1)))) {
        loop_head(result);
        inline_body(result);
    } else if (accept("return")) {
        result.kind = Kind::give_back;
        if (!at_end()) result.value = expression();
    } else if ((at("exit") || at("break")) && (at_end(1) || at("loop", 1))) {
        result.kind = Kind::exit;
        next();
        accept("loop");
    } else if (at_name() && (at(":", 1) || at(",", 1))) {
        result.kind = Kind::declare;
        result.declarations = declarations();
    } else {
        simple_statement(result);
    }
    expect_end();
    return result;
}

void LineParser::loop_head(Statement& loop) {
    loop.kind = Statement::Kind::loop;
    const bool over_set = at("for") || at("foreach");
    if (!at("while")) next();
    if (at_end() || at(":")) return;
    const Span opening = peek().span;
    const bool bracketed = at("(") && (at("until", 1) || at("while", 1) || (at("each", 1) && at_name(2)));
    if (bracketed) next();
    if (at("each") && at_name(1)) next();
    loop.value = argument();
    if (bracketed) close_bracket(opening);
    if (loop.value->form == Expr::Form::selection && !loop.value->key) {
        loop.kind = Statement::Kind::for_each;
    } else if (over_set || loop.value->form == Expr::Form::selection) {
        throw Mistake(loop.value->span, "a loop over a set is written For Each Job in JobQ; Loop(n) repeats n times");
    }
}

void LineParser::inline_body(Statement& head) {
    const bool announced = accept("then") || accept("do") || accept(":");
    if (at_end()) return;
    if (!announced && head.value && tokens_[at_ - 1].key != ")") expect_end();
    head.body.push_back(statement());
}

void LineParser::simple_statement(Statement& statement) {
    if (!at_name() && !at("(")) fail_expected("a statement, such as Advance(5) or Count = 0");
    Expr first = possession();
    if (at("==")) throw Mistake(peek().span, "== compares; to assign a value, write =");
    if (at("=") || at("+=") || at("-=")) {
        if (!at("=")) statement.update = at("+=") ? Operator::add : Operator::subtract;
        next();
        statement.kind = Statement::Kind::assign;
        statement.target = std::move(first);
        statement.value = expression();
        return;
    }
    // Without brackets, as in `Advance until Done`.
    if (first.is_word() && !at_end() && peek().kind != Token::Kind::symbol) {
        arguments(first);
        first.span = since(first.span);
    }
    statement.kind = Statement::Kind::call;
    statement.value = std::move(first);
}

}  // namespace hawser::language
