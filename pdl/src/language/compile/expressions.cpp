// Literals, operators and lists of operands.

#include <algorithm>
#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

namespace {

Op arithmetic_for(Operator op) {
    switch (op) {
        case Operator::add: return Op::add;
        case Operator::subtract: return Op::subtract;
        case Operator::multiply: return Op::multiply;
        case Operator::divide: return Op::divide;
        case Operator::whole_divide: return Op::whole_divide;
        case Operator::modulo: return Op::modulo;
        default: return Op::power;
    }
}

/// Whether the instruction alone computes the value in this register, so that it may write to another register instead.
bool is_sole_writer(const Instruction& last, Register result) {
    return last.a == result && (is_arithmetic(last.op) || is_any_of(last.op, Op::constant, Op::get_global,
                                                                    Op::get_attribute, Op::now, Op::latest, Op::join));
}

}  // namespace

Operand RoutineCompiler::reference(const Expr& expr) {
    Operand result;
    switch (expr.form) {
        case Expr::Form::number: result = constant(expr.number, expr.span); break;
        case Expr::Form::text: result = constant(expr.name.text, expr.span); break;
        case Expr::Form::name: result = name(expr, Use::value); break;
        case Expr::Form::operation: result = operation(expr); break;
        case Expr::Form::selection: result = selection(expr); break;
    }
    if (result.type.id == TypeId::nothing) {
        throw CompileError(expr.span, quote(expr.span) + " gives no value; write it on a line of its own");
    }
    result.span = expr.span;
    return result;
}

Operand RoutineCompiler::value(const Expr& expr, Type wanted) {
    const Operand result = value(expr);
    require(result, wanted);
    return result;
}

void RoutineCompiler::require(const Operand& operand, Type wanted) const {
    if (symbols_.may_be(operand.type, wanted) && operand.type.id != TypeId::none) return;
    const std::string written = quote(operand.span);
    std::string advice;
    if (operand.type.id == TypeId::distribution) advice = fmt::format("; draw a number with Sample({})", written);
    if (operand.type.id == TypeId::set && wanted.id != TypeId::set) {
        advice = fmt::format("; did you mean {}.{}?", written, wanted.id == TypeId::element ? "First" : "Length");
    }
    if (is_builtin_object(operand.type.id) && admits_numbers(wanted.id)) {
        advice = how_to_read(operand.type.id, written);
    } else if (is_builtin_object(wanted.id)) {
        const std::string& forms = code_.registry[wanted.id].declarations;
        advice = fmt::format("; declare it as {}: {}", written, forms.substr(0, forms.find(", ")));
    } else if (is_builtin_object(operand.type.id) && wanted.id == TypeId::set) {
        advice = how_to_change(operand.type.id, written);
    }
    throw CompileError(operand.span, "this place needs {}, but {} is {}{}", code_.describe(wanted), written,
                       code_.describe(operand.type), advice);
}

Operand RoutineCompiler::condition(const Expr& expr) {
    const Operand result = value(expr);
    const TypeId id = result.type.id;
    if (id == TypeId::boolean || id == TypeId::plain || id == TypeId::any || id == TypeId::element) return result;
    if (is_builtin_object(id)) require(result, {TypeId::number});
    const std::string written = quote(expr.span);
    throw CompileError(expr.span, "this place needs a condition, but {} is {}; write a test, such as {}{}", written,
                       code_.describe(result.type), written,
                       id == TypeId::set ? ".IsNotEmpty" : (id == TypeId::number ? " > 0" : " = X"));
}

Operand RoutineCompiler::operation(const Expr& expr) {
    const Expr& first = expr.operands.front();
    const Expr& second = expr.operands.back();
    switch (expr.op) {
        case Operator::until:
        case Operator::while_true:
            throw CompileError(expr.span, "'until' and 'while' belong in Advance(...) or Loop(...)");
        case Operator::negation: return compute(Op::negation, {TypeId::boolean}, expr.span, condition(first), {});
        case Operator::minus: {
            const Operand zero = constant(0.0, expr.span);
            return compute(Op::subtract, {TypeId::number}, expr.span, zero, value(first, {TypeId::number}));
        }
        case Operator::logical_and:
        case Operator::logical_or: return logic(expr);
        default: break;
    }
    const Operand left = value(first);
    const Operand right = value(second);
    if (expr.op == Operator::member_of) {
        require(left, {TypeId::element});
        require(right, {TypeId::set});
        return compute(Op::contains, {TypeId::boolean}, expr.span, left, right);
    }
    if (expr.op >= Operator::less) return comparison(expr, left, right);
    const bool has_text = left.type.id == TypeId::text || right.type.id == TypeId::text;
    if (expr.op == Operator::join || (expr.op == Operator::add && has_text)) {
        return compute(Op::join, {TypeId::text}, expr.span, left, right);
    }
    require(left, {TypeId::number});
    require(right, {TypeId::number});
    const Op op = arithmetic_for(expr.op);
    if (is_division(op) && second.form == Expr::Form::number && second.number == 0) {
        throw CompileError(second.span, "this is a division by zero; divide by another number");
    }
    const auto may_be_text = [&](const Operand& operand) { return symbols_.may_be(operand.type, {TypeId::text}); };
    const bool may_join = op == Op::add && (may_be_text(left) || may_be_text(right));
    return compute(op, {may_join ? TypeId::plain : TypeId::number}, expr.span, left, right);
}

Operand RoutineCompiler::logic(const Expr& expr) {
    const Expr& test = expr.operands.front();
    const Expr& rest = expr.operands.back();
    if (test.is(Operator::equal) && (rest.form == Expr::Form::number || rest.form == Expr::Form::text)) {
        throw CompileError(rest.span, "this place needs a condition, and each needs its own comparison; write {} = {}",
                           quote(test.operands.front().span), quote(rest.span));
    }
    const bool decisive = expr.op == Operator::logical_or;
    const Op leave = decisive ? Op::jump_if : Op::jump_unless;
    const Operand result = constant(decisive, expr.span);
    const Index first = emit(leave, 0, condition(expr.operands.front()), {});
    const Index second = emit(leave, 0, condition(expr.operands.back()), {});
    emit(Op::negation, result.at, result, {});
    patch_jump(first);
    patch_jump(second);
    return result;
}

Operand RoutineCompiler::comparison(const Expr& expr, const Operand& left, const Operand& right) {
    const bool orders = expr.op != Operator::equal && expr.op != Operator::unequal;
    if (orders) {
        for (const Operand* side : {&left, &right}) {
            if (side->type.id != TypeId::text) require(*side, {TypeId::number});
        }
    }
    if (is_builtin_object(left.type.id) && right.type.id == TypeId::number) require(left, {TypeId::number});
    if (!symbols_.may_be(left.type, right.type) && !symbols_.may_be(right.type, left.type)) {
        throw CompileError(expr.span, "{} is {} and {} is {}, so they cannot be compared", quote(left.span),
                           code_.describe(left.type), quote(right.span), code_.describe(right.type));
    }
    Op op = expr.op == Operator::equal ? Op::equal : Op::unequal;
    if (orders) op = expr.op == Operator::less || expr.op == Operator::greater ? Op::less : Op::less_equal;
    const bool turned = expr.op == Operator::greater || expr.op == Operator::greater_equal;
    return compute(op, {TypeId::boolean}, expr.span, turned ? right : left, turned ? left : right);
}

std::vector<Operand> RoutineCompiler::list(std::span<const Expr> exprs, const Operand* owner,
                                           const std::function<TypeId(std::size_t)>& wanted) {
    std::vector<Operand> operands;
    Register next = temporary(exprs.size() + (owner != nullptr ? 1 : 0));
    if (owner != nullptr) {
        move(next, *owner);
        operands.push_back({next++, owner->type, owner->span});
    }
    for (const Expr& expr : exprs) {
        const Index start = here();
        const Operand operand =
            wanted ? argument(expr, wanted(static_cast<std::size_t>(&expr - exprs.data()))) : value(expr);
        if (here() > start && is_sole_writer(code_.instructions.back(), operand.at)) {
            code_.instructions.back().a = next;
        } else {
            move(next, operand);
        }
        if (code_.registry[operand.type.id].is_scoped) scoped_temporaries_.push_back(next);
        operands.push_back({next++, operand.type, operand.span});
    }
    return operands;
}

std::vector<Operand> RoutineCompiler::list(const std::vector<Operand>& computed) {
    std::vector<Operand> operands = computed;
    Register next = temporary(operands.size());
    for (Operand& operand : operands) {
        move(next, operand);
        operand.at = next++;
    }
    return operands;
}

Operand RoutineCompiler::compute_on(Op op, Type type, Span span, const std::vector<Operand>& operands, Index index) {
    const Operand count{next_index(operands), {}, operands.size() > 1 ? operands[1].span : span};
    return compute(op, type, span, operands.empty() ? Operand{} : operands.front(), count, index);
}

void RoutineCompiler::count_operands(const Expr& expr, std::size_t least, std::size_t most, std::string_view example,
                                     std::size_t uncounted) const {
    const std::size_t given = expr.operands.size() - uncounted;
    if (given >= least && given <= most) return;
    const auto has_comma = [](const Expr& a, const Expr& b) {
        return a.form == Expr::Form::number && b.form == Expr::Form::number && a.span.end + 1 == b.span.begin;
    };
    if (const auto cut = std::ranges::adjacent_find(expr.operands, has_comma);
        given > most && cut != expr.operands.end()) {
        throw CompileError(cut->span.through(std::next(cut)->span),
                           "a comma parts arguments; numbers are written as 1500 and 2.5, without commas");
    }
    throw CompileError(expr.name.span, "{} is given {} argument{}; write {}", expr.name.text, given,
                       given == 1 ? "" : "s", example);
}

}  // namespace hawser::language
