// The expressions that search a set: selections, and Enter with a location.

#include <algorithm>
#include "language/compile/routine_compiler.hpp"
#include "language/syntax/lexer.hpp"
#include "language/syntax/tree_traversal.hpp"

namespace hawser::language {

namespace {

bool has_any_word(const Expr& expr, const std::vector<std::string>& keys) {
    bool found = false;
    for_each_part(expr, [&](const Expr& part) {
        found = found || (part.is_word() && std::ranges::count(keys, part.name.key) > 0);
    });
    return found;
}

}  // namespace

Operand RoutineCompiler::candidate_for(const Expr& selection, const Operand& set, Register at) const {
    const Index named = symbols_.find_class(selection.name.key);
    Index kind = set.type.of;
    if (named != no_index && !code_.is_a(kind, named)) {
        if (!code_.is_a(named, kind)) {
            throw CompileError(selection.name.span, "{} is {}, so there is no {} in it", quote(set.span),
                               code_.describe(set.type), selection.name.text);
        }
        kind = named;
    }
    return {at, {TypeId::element, kind}, selection.name.span};
}

void RoutineCompiler::skip_unless_chosen(const Expr& selection, const Operand& set, const Operand& element,
                                         std::vector<Index>& skips) {
    if (element.type.of != set.type.of) {
        const Operand fits = compute(Op::is_a, {TypeId::boolean}, element.span, element, {}, element.type.of);
        skips.push_back(emit(Op::jump_unless, 0, fits, {}));
    }
    if (!selection.filter) return;
    const std::vector<std::string> names{selection.name.key};
    candidates_.push_back({element, names, has_any_word(*selection.filter, names)});
    skips.push_back(emit(Op::jump_unless, 0, condition(*selection.filter), {}));
    candidates_.pop_back();
}

Operand RoutineCompiler::key_for(const Expr& key, Candidate candidate, std::string_view what) {
    candidate.named_in_clause = has_any_word(key, candidate.names);
    candidates_.push_back(std::move(candidate));
    const Operand element = candidates_.back().element;
    const bool is_attribute = key.is_word() && !classes_with(element.type, key, Use::value).empty();
    const Operand result = is_attribute ? plain(member(element, key, Use::value)) : value(key);
    if (result.type.id != TypeId::text) require(result, {TypeId::number});
    if (!is_attribute && !candidates_.back().used) {
        throw CompileError(key.span, "{} is the same for all elements; {} needs an attribute of theirs",
                           quote(key.span), what);
    }
    candidates_.pop_back();
    return result;
}

Operand RoutineCompiler::selection(const Expr& expr) {
    if (!expr.filter && !expr.key && is_variable(expr.name.key)) {
        Expr word;
        word.form = Expr::Form::name;
        word.name = expr.name;
        word.span = expr.name.span;
        const Operand element = value(word, {TypeId::element});
        return compute(Op::contains, {TypeId::boolean}, expr.span, element, value(*expr.owner, {TypeId::set}));
    }
    if (!expr.filter && !expr.key) static_cast<void>(symbols_.class_named(expr.name));
    const Operand set = value(*expr.owner, {TypeId::set});
    Operand chosen = constant({}, expr.span);
    const Operand element = candidate_for(expr, set, temporary());
    chosen.type = element.type;

    emit(Op::first, element.at, set, {});
    const Index top = emit(Op::jump_unless, 0, element, {});
    std::vector<Index> skips;
    skip_unless_chosen(expr, set, element, skips);
    if (expr.key) {
        const Operand key = key_for(*expr.key, {element, {expr.name.key}}, "the choice");
        const Operand best{temporary(), key.type, key.span};
        const Index is_first = emit(Op::jump_unless, 0, chosen, {});
        const bool smallest = expr.op == Operator::less;
        const Operand better =
            compute(Op::less, {TypeId::boolean}, key.span, smallest ? key : best, smallest ? best : key);
        skips.push_back(emit(Op::jump_unless, 0, better, {}));
        patch_jump(is_first);
        move(best.at, key);
    }
    move(chosen.at, element);
    const Index found = expr.key ? no_index : emit(Op::jump, 0, {}, {});
    for (const Index skip : skips) patch_jump(skip);
    emit(Op::successor, element.at, element, set);
    emit(Op::jump, 0, {}, {}, top);
    patch_jump(top);
    if (found != no_index) patch_jump(found);
    return chosen;
}

void RoutineCompiler::enter(const Expr& call, const Operand& element, const Operand& set, const Expr* mover) {
    if (element.type.id == TypeId::element && !symbols_.may_be(element.type, {TypeId::element, set.type.of})) {
        throw CompileError(call.span, "{} is {}, so {} cannot enter it", quote(set.span), code_.describe(set.type),
                           code_.describe(element.type));
    }
    SetPosition place = SetPosition::tail;
    Operand neighbour;
    if (call.operands.size() > 1) {
        const Expr& location = call.operands.back();
        const std::string key = location.form == Expr::Form::name && !location.owner ? location.name.key : "";
        if (key == "head" || key == "tail") {
            count_operands(location, 0, 0, location.name.text);
            place = key == "head" ? SetPosition::head : SetPosition::tail;
        } else if (key == "after" || key == "before") {
            count_operands(location, 1, 1, location.name.text + "(OtherJob)");
            neighbour = value(location.operands.front(), {TypeId::element});
            place = key == "after" ? SetPosition::after : SetPosition::before;
        } else if (key == "sortedon") {
            count_operands(location, 1, 1, "SortedOn(DueDate)");
            neighbour = sorted_place(location.operands.front(), element, set, mover);
            place = SetPosition::sorted;
        } else {
            throw CompileError(
                location.span,
                "this is no location" + advice_for(location.name, {"Head", "Tail", "After", "Before", "SortedOn"},
                                                   "write Head, Tail, After(X), Before(X) or SortedOn(Attribute)"));
        }
    }
    const Index entering = emit(Op::enter, neighbour.at, element, set, static_cast<Index>(place));
    if (call.operands.size() > 1) code_.spans[entering].whole = neighbour.span;
}

// Walks from the tail to the last element whose key is not larger, as sorted_on does in C++. None is the head.
Operand RoutineCompiler::sorted_place(const Expr& key, const Operand& element, const Operand& set, const Expr* mover) {
    const Index kind = set.type.of != root_class ? set.type.of : element.type.of;
    Candidate candidate{{element.at, {TypeId::element, kind}, element.span}, {key_of(code_.classes[kind].name)}};
    if (mover == nullptr || mover->is_word()) candidate.names.push_back(mover != nullptr ? mover->name.key : "self");
    const Operand own_key = key_for(key, candidate, "SortedOn");

    const Operand other = candidate.element = {temporary(), candidate.element.type, key.span};
    // If the key is a plain attribute, the index of a long set shortens the walk.
    const Instruction read = code_.instructions.back();
    if (read.op == Op::get_attribute && read.b == element.at && read.a == own_key.at) {
        emit(Op::find_sorted, other.at, element, set, read.index);
    } else {
        emit(Op::last, other.at, set, {});
    }
    const Index top = emit(Op::jump_unless, 0, other, {});
    const Operand goes_before =
        compute(Op::less, {TypeId::boolean}, key.span, own_key, key_for(key, candidate, "SortedOn"));
    const Index found = emit(Op::jump_unless, 0, goes_before, {});
    emit(Op::predecessor, other.at, other, set, 1);
    emit(Op::jump, 0, {}, {}, top);
    patch_jump(top);
    patch_jump(found);
    return other;
}

}  // namespace hawser::language
