// Loops: plain, counted, and over sets, arrays and bags.

#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

void RoutineCompiler::loop(const Statement& statement) {
    Instruction again{Op::jump};
    again.index = here();
    std::vector<Index> exits;
    shared_.diagnostics.attempt([&] {
        if (!statement.value) return;
        const Expr& given = *statement.value;
        const bool marked = given.is(Operator::until) || given.is(Operator::while_true);
        Operand test = marked ? condition(given.operands.front()) : value(given);
        if (marked || test.type.id == TypeId::boolean || test.type.id == TypeId::element) {
            exits.push_back(emit(given.is(Operator::until) ? Op::jump_if : Op::jump_unless, 0, test, {}));
            code_.branches.push_back(exits.back());
            return;
        }
        if (test.type.id == TypeId::set) {
            throw CompileError(test.span,
                               "a loop over a set names its element, as in For Each X in " + quote(test.span));
        }
        require(test, {TypeId::number});
        const Register left = local_register();
        move(left, test);
        test.at = left;
        again = {Op::loop_again, 0, left, again.index, here()};
        exits.push_back(emit(Op::loop_test, 0, test, {}));
    });
    loop_body(statement, std::move(exits), again);
}

void RoutineCompiler::for_each(const Statement& statement) {
    const Expr& over = *statement.value;
    Operand set{0, {TypeId::set}, over.owner->span};
    shared_.diagnostics.attempt([&] {
        const Operand given = value(*over.owner);
        if (given.type.id != TypeId::array && given.type.id != TypeId::input) require(given, {TypeId::set});
        set = given;
    });
    if (is_builtin_object(set.type.id)) {
        for_each_item(statement, kept(set));
        return;
    }
    const Operand iterator{local_register(), {}, set.span};
    emit(Op::begin_iteration, iterator.at, set, {});

    Operand element{local_register(), {}, over.name.span};
    Instruction again{Op::jump};
    again.index = emit(Op::next_iteration, element.at, iterator, {});
    shared_.diagnostics.attempt([&] {
        element = candidate_for(over, set, element.at);
        std::vector<Index> skips;
        skip_unless_chosen(over, set, element, skips);
        for (const Index skip : skips) code_.instructions[skip].index = again.index;
    });
    loop_body_with({over.name, element.at, element.type, false, true}, statement, again.index, again);
}

void RoutineCompiler::for_each_item(const Statement& statement, const Operand& list) {
    const Expr& over = *statement.value;
    if (over.filter) shared_.diagnostics.add(over.filter->span, "only a set has 'with'; put an If inside the loop");

    const Operand length = emit_builtin(*code_.registry.find(list.type.id, "length"), over.span, {list});
    counted_loop(statement, over.name, length, [&](const Operand& done) {
        const Operand position = compute(Op::add, {TypeId::number}, over.span, done, constant(1.0, over.span));
        return compute_on(Op::get_item, list.type.item_type(), over.span, this->list({list, position}), 1);
    });
}

void RoutineCompiler::count(const Statement& statement) {
    const Span span = statement.span;
    const auto bound = [&](std::size_t which) {
        Operand number = constant(1.0, span);
        if (which < statement.bounds.size())
            shared_.diagnostics.attempt([&] { number = value(statement.bounds[which], {TypeId::number}); });
        return kept(number);
    };
    const Operand first = bound(0);
    const Operand last = bound(1);
    const Operand step = bound(2);
    const auto apply = [&](Op op, const Operand& a, const Operand& b) {
        return compute(op, {TypeId::number}, span, a, b);
    };
    constexpr double one_and_rounding = 1 + 1e-9;  // The margin lets steps of 0.1 reach their end.
    const Operand steps = apply(Op::divide, apply(Op::subtract, last, first), step);
    counted_loop(statement, statement.target->name, apply(Op::add, steps, constant(one_and_rounding, span)),
                 [&](const Operand& done) { return apply(Op::add, first, apply(Op::multiply, done, step)); });
}

void RoutineCompiler::counted_loop(const Statement& statement, const Name& name, const Operand& rounds,
                                   const std::function<Operand(const Operand& done)>& variable_for) {
    const Operand left = kept(rounds);
    const Operand done = kept(constant(0.0, name.span));
    const Index test = emit(Op::loop_test, 0, left, {});
    const Operand variable = kept(variable_for(done));
    emit(Op::add, done.at, done, constant(1.0, name.span));
    loop_body_with({name, variable.at, variable.type, false, true, true}, statement, test,
                   {Op::loop_again, 0, left.at, test, test});
}

Operand RoutineCompiler::kept(const Operand& operand) {
    const Operand copy{local_register(), operand.type, operand.span};
    move(copy.at, operand);
    return copy;
}

void RoutineCompiler::loop_body_with(const Local& variable, const Statement& statement, Index exit,
                                     const Instruction& again) {
    auto hidden = locals_.extract(variable.name.key);
    locals_[variable.name.key] = variable;
    code_.routines[routine_].locals.emplace_back(variable.name.text, variable.at);
    loop_body(statement, {exit}, again);
    locals_.erase(variable.name.key);
    locals_.insert(std::move(hidden));
}

void RoutineCompiler::loop_body(const Statement& statement, std::vector<Index> exits, const Instruction& again) {
    loops_.push_back({&statement, std::move(exits)});
    block(statement.body);
    begin_statement(statement.span);
    if (code_.marks_lines) emit(Op::trace_line, 0, {}, {});
    emit(again.op, 0, {again.b, {}, {}}, {again.c, {}, {}}, again.index);
    for (const Index exit : loops_.back().exits) patch_jump(exit);
    loops_.pop_back();
}

}  // namespace hawser::language
