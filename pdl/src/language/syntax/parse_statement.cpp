// Parses declarations and statements.
#include "language/syntax/line_parser.hpp"

namespace hawser::language {

TypeName LineParser::type_name() {
    TypeName type{name("a class, or Set, Queue, Number or Text")};
    if (const Span opening = peek().span; accept("(")) {
        Expr call;
        arguments(call);
        close_bracket(opening);
        type.arguments = std::make_shared<const std::vector<Expr>>(std::move(call.operands));
    }
    while (type.of.size() < 2 && accept("of")) type.of.push_back(name("a class"));
    type.unit = unit();
    return type;
}

std::optional<Name> LineParser::unit() {
    if (!accept("in")) return std::nullopt;
    if (peek().kind != Token::Kind::text) fail_expected("a unit between quotes, as in \"h\"");
    const Token& token = next();
    return Name{token.text, {}, token.span};
}

void LineParser::declarations(std::vector<Declaration>& declared) {
    std::vector<Name> names;
    do {
        names.push_back(name("an attribute or variable"));
    } while (accept(","));
    if (at("("))
        throw CompileError(peek().span, fmt::format("an array is declared as {}: Array(3)", names.back().text));
    TypeName type = accept(":") ? type_name() : TypeName{};
    const auto value = accept("=") ? std::make_shared<const Expr>(expression()) : nullptr;
    const auto more_values = value && type.name.key == "array" ? std::make_shared<std::vector<Expr>>() : nullptr;
    while (more_values && accept(",")) more_values->push_back(expression());
    for (Name& one : names) declared.push_back({std::move(one), type, value, more_values});
}

Declaration LineParser::named_value(std::string_view example, bool may_be_value) {
    const std::size_t start = at_;
    const Token& first = next();
    Declaration declared{{first.text, {}, first.span}, {}, {}};
    while (accept(".")) {
        const Name part = name("a figure");
        declared.name.text += "." + part.text;
        declared.name.span.end = part.span.end;
    }
    declared.name.key = key_of(declared.name.text);
    declared.type.unit = unit();
    if (may_be_value && at_end()) {
        const std::size_t end = std::exchange(at_, start);
        declared.value = std::make_shared<const Expr>(path());
        at_ = end;
        return declared;
    }
    expect("=", example);
    declared.value = std::make_shared<const Expr>(expression());
    return declared;
}

Statement LineParser::statement() {
    using Kind = Statement::Kind;
    const Nesting nesting{*this};
    Statement result;
    result.span = peek().span;
    if (at("end") && (at("if", 1) || at("loop", 1) || at("while", 1) || at("for", 1)) && at_end(2))
        throw CompileError(result.span, "blocks are marked by indentation or step numbers alone; remove this line");
    if (accept("if")) {
        result.kind = Kind::if_branch;
        result.value = expression();
    } else if (at("else") || at("elseif")) {
        result.kind = Kind::else_branch;
        if (next().key == "elseif" || accept("if")) result.value = expression();
    } else if (at("for") && at_name(1) && at("=", 2)) {
        count_head(result);
    } else if (at("loop") || at("while") || ((at("for") || at("foreach")) && (at_name(1) || at("(", 1)))) {
        loop_head(result);
    } else if (accept("return")) {
        result.kind = Kind::return_value;
        if (!at_end()) result.value = expression();
    } else if ((at("exit") || at("break")) && (at_end(1) || at("loop", 1))) {
        result.kind = Kind::exit;
        next();
        accept("loop");
    } else if (at_name() && (at(":", 1) || at(",", 1))) {
        result.kind = Kind::declare;
        declarations(result.declarations);
    } else {
        simple_statement(result);
    }
    if (needs_block(result)) inline_body(result);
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
        throw CompileError(
            loop.value->span,
            "a loop over a set is written For Each Job in JobQ; Loop(n) repeats n times, and For I = 1 To N counts");
    }
}

void LineParser::count_head(Statement& loop) {
    loop.kind = Statement::Kind::count;
    next();
    loop.target = primary();
    next();
    loop.bounds.push_back(expression());
    if (!accept("to")) fail_expected("'To', as in For I = 1 To 10, or For I = 10 To 1 Step -1");
    loop.bounds.push_back(expression());
    if (accept("step")) loop.bounds.push_back(expression());
}

void LineParser::inline_body(Statement& head) {
    const bool announced = accept("then") || accept("do") || accept(":");
    if (at_end()) return;
    if (!announced && (head.value || head.target) && tokens_[at_ - 1].key != ")") expect_end();
    head.body.push_back(statement());
}

void LineParser::simple_statement(Statement& statement) {
    if (!at_name() && !at("(")) fail_expected("a statement, such as Advance(5) or Count = 0");
    Expr first = of_chain();
    if (at("==")) throw CompileError(peek().span, "== compares; to assign a value, write =");
    if (at("=") || at("+=") || at("-=")) {
        if (!at("=")) statement.update = at("+=") ? Operator::add : Operator::subtract;
        next();
        statement.kind = Statement::Kind::assign;
        statement.target = std::move(first);
        statement.value = expression();
        return;
    }
    // A call may omit its brackets, as in `Advance until Done`.
    if (first.is_word() && !at_end() && peek().kind != Token::Kind::symbol) {
        arguments(first);
        first.span = since(first.span);
    }
    if (first.name.key == "write" && !first.owner && accept("to")) statement.target = primary();
    statement.kind = Statement::Kind::call;
    statement.value = std::move(first);
}

}  // namespace hawser::language
