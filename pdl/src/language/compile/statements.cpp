// Statements and blocks.

#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

using Kind = Statement::Kind;

void RoutineCompiler::begin_statement(Span span) {
    statement_ = span;
    top_ = floor_;
    candidates_.clear();
    assigned_name_.clear();
}

void RoutineCompiler::block(const std::vector<Statement>& statements) {
    std::vector<Index> to_end_of_if;
    bool else_may_follow = false;
    for (std::size_t i = 0; i < statements.size(); ++i) {
        const Statement& statement = statements[i];
        begin_statement(statement.span);
        if (statement.kind == Kind::otherwise && !else_may_follow) {
            shared_.diagnostics.add(statement.span, "this Else follows no If; indent or number it like its If");
        }
        const bool branches = statement.kind == Kind::when || statement.kind == Kind::otherwise;
        else_may_follow = (branches && statement.value) || statement.kind == Kind::broken;
        if (!branches) {
            shared_.diagnostics.attempt([&] { simple(statement); });
        } else {
            Index skip = no_index;
            if (statement.value) {
                shared_.diagnostics.attempt([&] { skip = emit(Op::jump_unless, 0, condition(*statement.value), {}); });
            }
            block(statement.body);
            const bool goes_on = i + 1 < statements.size() && statements[i + 1].kind == Kind::otherwise;
            if (goes_on) to_end_of_if.push_back(emit(Op::jump, 0, {}, {}));
            if (skip != no_index) land(skip);
            if (goes_on) continue;
        }
        for (const Index jump : std::exchange(to_end_of_if, {})) land(jump);
    }
}

void RoutineCompiler::simple(const Statement& statement) {
    switch (statement.kind) {
        case Kind::call: call(*statement.value); break;
        case Kind::assign: assignment(statement); break;
        case Kind::declare:
            for (const Declaration& declared : statement.declarations) declare(declared);
            break;
        case Kind::loop: loop(statement); break;
        case Kind::for_each: for_each(statement); break;
        case Kind::give_back: give_back(statement); break;
        case Kind::exit:
            if (loop_exits_.empty()) throw Mistake(statement.span, "this stands in no loop; Finish ends a process");
            loop_exits_.back().push_back(emit(Op::jump, 0, {}, {}));
            break;
        default: block(statement.body);
    }
}

void RoutineCompiler::call(const Expr& expr) {
    if (expr.form == Expr::Form::name) {
        const std::string& key = expr.name.key;
        const bool is_method =
            symbols_.member_of(owner_, key).routine != no_index || symbols_.find_global_method(key) != no_index;
        if (!expr.owner && symbols_.is_alias(key) && !is_method) {
            advance(expr);
            return;
        }
        const Operand result = name(expr, Use::statement);
        const Op last = here() > 0 ? code_.instructions.back().op : Op::move;
        if (result.type.sort == Sort::nothing || creates(key) || last == Op::call || last == Op::call_member ||
            last == Op::read) {
            return;
        }
    }
    throw Mistake(expr.span, "this gives a value, but does nothing with it; assign it, as in X = " + quote(expr.span));
}

void RoutineCompiler::advance(const Expr& clause) {
    count_operands(clause, 0, 1, "Advance(5), Advance(JobQ.IsEmpty) or Advance(until Done)");
    if (clause.operands.empty()) {
        emit(Op::passivate, 0, {}, {});
        return;
    }
    const Expr& given = clause.operands.front();
    const Index start = here();
    Op op = given.is(Operator::until) ? Op::advance_until : Op::advance_while;
    const bool marked = given.is(Operator::until) || given.is(Operator::as_long_as);
    const Operand operand = marked ? condition(given.operands.front()) : value(given);
    if (!marked && operand.type.sort != Sort::truth) {
        require(operand, {Sort::number});
        op = Op::advance;
    }
    const Index condition = next_index(code_.conditions);
    code_.conditions.push_back({start, here()});
    shared_.pure_ranges.push_back({start, here(), op == Op::advance ? "" : "the condition of a wait", condition});
    emit(op, 0, operand, {}, condition);
}

void RoutineCompiler::assignment(const Statement& statement) {
    const Expr& target = *statement.target;
    if (target.form != Expr::Form::name || !target.operands.empty()) {
        throw Mistake(target.span, "only a variable or an attribute can be given a value");
    }
    assigned_name_ = target.name.text;
    // After a mistake in the value, the name is still defined.
    Operand assigned{0, {}, statement.span};
    shared_.diagnostics.attempt([&] { assigned = value(*statement.value); });
    if (statement.update) {
        update(target, *statement.update, assigned);
    } else {
        assign(target, assigned);
    }
}

// The owner is computed once, since that may draw or take time.
void RoutineCompiler::update(const Expr& target, Operator op, const Operand& amount) {
    const Operand owner = target.owner ? value(*target.owner) : Operand{};
    const Operand old = target.owner ? member(owner, target, Use::value) : value(target);
    require(old, {Sort::plain});
    require(amount, {Sort::plain});
    const Type type{old.type.sort == Sort::number && amount.type.sort == Sort::number ? Sort::number : Sort::plain};
    const Operand updated = compute(op == Operator::add ? Op::add : Op::subtract, type, amount.span, old, amount);
    if (target.owner) {
        assign_attribute(owner, target.name, updated);
    } else {
        assign(target, updated);
    }
}

void RoutineCompiler::assign(const Expr& target, const Operand& value) {
    const Name& name = target.name;
    if (target.owner) {
        if (target.owner->is_word() && target.owner->name.key == "run" && !is_variable("run")) {
            throw Mistake(target.span, "the settings of a run stand in the Definition Section, as Run.WarmUp = 1000");
        }
        assign_attribute(this->value(*target.owner), name, value);
    } else if (Local* const local = find_local(name.key)) {
        if (local->declared) {
            require_fit(value, local->type, name.text);
            check_during_run(value, local->type);
        } else {
            local->type = symbols_.common(local->type, value.type);
        }
        move(local->at, value);
    } else if (symbols_.member_of(owner_, name.key).exists()) {
        assign_attribute(self(name.span), name, value);
    } else if (const Index global = symbols_.find_global(name.key); global != no_index) {
        assign_global(global, name, value);
    } else if (name.key == "now" || name.key == "self" || name.key == "true" || name.key == "false" ||
               name.key == "none") {
        throw Mistake(name.span, name.text + " cannot be given a value; choose another name");
    } else {
        move(add_local(name, value.type.sort == Sort::none ? Type{} : value.type).at, value);
    }
}

void RoutineCompiler::assign_global(Index global, const Name& name, const Operand& value) {
    const Variable& variable = code_.globals[global];
    if (variable.role == Variable::Role::parameter) {
        throw Mistake(name.span, name.text + " is a Parameter, so it cannot change; copy it to a variable");
    }
    require_fit(value, variable.type, name.text);
    if (variable.origin != no_index) code_.origins[variable.origin].reassigned = true;
    emit(Op::set_global, 0, value, {}, global);
}

void RoutineCompiler::assign_attribute(const Operand& owner, const Name& name, const Operand& value) {
    const bool may_have = owner.type.sort == Sort::element || owner.type.sort == Sort::any;
    const std::vector<Index> classes = may_have ? symbols_.classes_with(owner.type.of, name.key) : std::vector<Index>{};
    if (classes.empty()) {
        if (find_builtin(owner.type.sort, name.key) == nullptr) fail_no_member(owner, name);
        throw Mistake(name.span, name.text + " is built in and cannot be given a value; declare an attribute");
    }
    for (const Index kind : classes) {
        const Index slot = symbols_.member_of(kind, name.key).slot;
        if (slot == no_index && classes.size() > 1) continue;
        if (slot == no_index) throw Mistake(name.span, name.text + " is a method; it gives its result with Return");
        const Variable& attribute = code_.classes[kind].attributes[slot];
        if (classes.size() == 1) require_fit(value, attribute.type, name.text);
        if (attribute.origin != no_index) code_.origins[attribute.origin].reassigned = true;
    }
    emit(Op::set_attribute, 0, owner, value, symbols_.find_member_name(name.key));
}

void RoutineCompiler::require_fit(const Operand& value, Type type, const std::string& name) const {
    if (symbols_.may_be(value.type, type)) return;
    std::string advice;
    if (type.sort == Sort::plain) {
        const bool is_set = value.type.sort == Sort::set;
        advice = fmt::format("; declare it as {}: {}", name, is_set ? "Set" : code_.classes[value.type.of].name);
    } else if (value.type.sort == Sort::distribution) {
        advice = fmt::format("; draw a number with Sample({})", quote(value.span));
    }
    throw Mistake(value.span, fmt::format("{} holds {}, but {} is {}{}", name, code_.describe(type), quote(value.span),
                                          code_.describe(value.type), advice));
}

void RoutineCompiler::check_during_run(const Operand& value, Type type) {
    if (type.sort == Sort::any || type == value.type) return;
    emit(Op::check, 0, value, {}, next_index(code_.checks));
    code_.checks.push_back(type);
}

RoutineCompiler::Local& RoutineCompiler::add_local(const Name& name, Type type) {
    return locals_[name.key] = {name, lasting(), type};
}

void RoutineCompiler::declare(const Declaration& declared) {
    const Name& name = declared.name;
    if (find_local(name.key) != nullptr) throw Mistake(name.span, name.text + " exists already in this routine");
    Type type;
    Operand first;
    shared_.diagnostics.attempt([&] {
        type = symbols_.type_of(declared.type, Sort::plain);
        assigned_name_ = name.text;
        if (declared.value) {
            first = value(*declared.value);
            require_fit(first, type, name.text);
            check_during_run(first, type);
        } else if (type.sort == Sort::set) {
            first = create_set({name.text, {}, type.of, declared.type.name.key == "queue", true}, name.span);
            if (routine_ != code_.classes[main_class].process) emit(Op::lease, lasting(), first, {});
        } else if (type.sort == Sort::element) {
            first = constant({}, name.span);
        } else if (type.sort == Sort::text) {
            first = constant(std::string{}, name.span);
        } else {
            first = type.sort == Sort::truth ? constant(false, name.span) : constant(0.0, name.span);
        }
    });
    Local& local = add_local(name, type);
    local.declared = true;
    move(local.at, first);
}

void RoutineCompiler::give_back(const Statement& statement) {
    if (!statement.value) {
        emit(Op::give_back, 0, constant({}, statement.span), {});
        return;
    }
    if (!is_method_) throw Mistake(statement.value->span, "only a method has a result; a process ends with Finish");
    const Operand result = value(*statement.value);
    const Type type = code_.routines[routine_].result;
    require_fit(result, type, "the result");
    check_during_run(result, type);
    emit(Op::give_back, 0, result, {});
}

void RoutineCompiler::loop(const Statement& statement) {
    Instruction again{Op::jump};
    again.index = here();
    std::vector<Index> exits;
    shared_.diagnostics.attempt([&] {
        if (!statement.value) return;
        const Expr& given = *statement.value;
        const bool marked = given.is(Operator::until) || given.is(Operator::as_long_as);
        Operand test = marked ? condition(given.operands.front()) : value(given);
        if (marked || test.type.sort == Sort::truth || test.type.sort == Sort::element) {
            exits.push_back(emit(given.is(Operator::until) ? Op::jump_if : Op::jump_unless, 0, test, {}));
            return;
        }
        if (test.type.sort == Sort::set) {
            throw Mistake(test.span, "a loop over a set names its element, as in For Each X in " + quote(test.span));
        }
        require(test, {Sort::number});
        const Register left = lasting();
        move(left, test);
        test.at = left;
        again = {Op::loop_again, 0, left, again.index, here()};
        exits.push_back(emit(Op::loop_test, 0, test, {}));
    });
    loop_body(statement, std::move(exits), again);
}

void RoutineCompiler::for_each(const Statement& statement) {
    const Expr& over = *statement.value;
    Operand set{0, {Sort::set}, over.owner->span};
    shared_.diagnostics.attempt([&] { set = value(*over.owner, {Sort::set}); });
    const Operand walk{lasting(), {}, set.span};
    emit(Op::open_walk, walk.at, set, {});

    Operand element{lasting(), {}, over.name.span};
    Instruction again{Op::jump};
    again.index = emit(Op::walk_on, element.at, walk, {});
    shared_.diagnostics.attempt([&] {
        element = candidate_for(over, set, element.at);
        std::vector<Index> skips;
        skip_unless_chosen(over, set, element, skips);
        for (const Index skip : skips) code_.instructions[skip].index = again.index;
    });
    auto hidden = locals_.extract(over.name.key);
    locals_[over.name.key] = {over.name, element.at, element.type, false, true};
    loop_body(statement, {again.index}, again);
    locals_.erase(over.name.key);
    locals_.insert(std::move(hidden));
}

void RoutineCompiler::loop_body(const Statement& statement, std::vector<Index> exits, const Instruction& again) {
    loop_exits_.push_back(std::move(exits));
    block(statement.body);
    begin_statement(statement.span);
    emit(again.op, 0, {again.b, {}, {}}, {again.c, {}, {}}, again.index);
    for (const Index exit : loop_exits_.back()) land(exit);
    loop_exits_.pop_back();
}

}  // namespace hawser::language
