// Assignments, and the declarations of local variables.

#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

void RoutineCompiler::assignment(const Statement& statement) {
    const Expr& target = *statement.target;
    const auto refuse = [&] {
        return CompileError(target.span,
                            "only a variable or an attribute can be given a value, or an item of an array");
    };
    if (target.form != Expr::Form::name) throw refuse();
    if (target.owner && target.owner->is_word() && target.owner->name.key == "run" && !is_variable("run"))
        throw CompileError(target.span, "the settings of a run stand in the Definition Section, as Run.WarmUp = 1000");
    assigned_name_ = target.name.text;
    // After a mistake in the value, the name is still defined.
    Operand assigned{0, {}, statement.span};
    shared_.diagnostics.attempt([&] { assigned = value(*statement.value); });

    // The owner and the indices are computed once, since that may draw or take time.
    const Operand owner = target.owner ? reference(*target.owner) : Operand{};
    if (target.operands.empty()) {
        if (statement.update) {
            const Operand old = target.owner ? member(owner, target, Use::value) : reference(target);
            assigned = updated(old, *statement.update, assigned);
        }
        target.owner ? assign_attribute(owner, target.name, assigned) : assign(target, assigned);
        return;
    }
    const std::optional<Operand> array = indexed(target, target.owner ? &owner : nullptr);
    if (!array || array->type.id != TypeId::array) throw refuse();
    std::vector<Operand> operands = item_operands(*array, target);
    const Type type = array->type.item_type();
    if (statement.update || stands_for_number(type)) {
        const Operand old = compute_on(Op::get_item, type, target.span, operands);
        if (statement.update) assigned = updated(old, *statement.update, assigned);
        if (stands_for_number(type)) {
            set_property(old, "", assigned, target.span);
            return;
        }
    }
    require_fit(assigned, type, quote(target.span));
    operands.push_back(assigned);
    compute_on(Op::set_item, {TypeId::nothing}, target.span, list(operands));
}

Operand RoutineCompiler::updated(const Operand& held, Operator op, const Operand& amount) {
    if (is_builtin_object(held.type.id) && !stands_for_number(held.type))
        require_fit(amount, held.type, quote(held.span));
    const Operand old = plain(held);
    require(old, {TypeId::plain});
    require(amount, {TypeId::plain});
    const Type type{old.type.id == TypeId::number && amount.type.id == TypeId::number ? TypeId::number : TypeId::plain};
    return compute(op == Operator::add ? Op::add : Op::subtract, type, amount.span, old, amount);
}

void RoutineCompiler::assign(const Expr& target, const Operand& value) {
    const Name& name = target.name;
    if (target.owner) {
        assign_attribute(reference(*target.owner), name, value);
    } else if (Local* const local = find_local(name.key)) {
        if (local->counts)
            throw CompileError(name.span, name.text + " is counted by its loop; use Step, Exit or another variable");
        if (stands_for_number(local->type)) {
            set_property({local->at, local->type, name.span}, "", value, name.span);
            return;
        }
        if (local->declared) {
            require_fit(value, local->type, name.text);
            check_during_run(value, local->type);
        } else {
            local->type = symbols_.common(local->type, value.type);
        }
        move(local->at, value);
    } else if (symbols_.has_member(owner_, name.key)) {
        assign_attribute(self(name.span), name, value);
    } else if (const Index global = symbols_.find_global(name.key); global != no_index) {
        assign_global(global, name, value);
    } else if (name.key == "now" || name.key == "self" || name.key == "true" || name.key == "false" ||
               name.key == "none") {
        throw CompileError(name.span, name.text + " cannot be given a value; choose another name");
    } else {
        move(add_local(name, value.type.id == TypeId::none ? Type{} : value.type).at, value);
    }
}

void RoutineCompiler::assign_global(Index global, const Name& name, const Operand& value) {
    const Variable& variable = code_.globals[global];
    if (variable.role == Variable::Role::parameter) {
        throw CompileError(name.span, name.text + " is a Parameter, so it cannot change; copy it to a variable");
    }
    if (stands_for_number(variable.type)) {
        set_property(compute(Op::get_global, variable.type, name.span, {}, {}, global), "", value, name.span);
        return;
    }
    require_fit(value, variable.type, name.text);
    if (variable.origin != no_index) code_.origins[variable.origin].reassigned = true;
    emit(Op::set_global, 0, value, {}, global);
}

void RoutineCompiler::assign_attribute(const Operand& owner, const Name& name, const Operand& value) {
    const bool may_have = owner.type.id == TypeId::element || owner.type.id == TypeId::any;
    const std::vector<Index> classes = may_have ? symbols_.classes_with(owner.type.of, name.key) : std::vector<Index>{};
    if (classes.empty()) {
        if (symbols_.builtin_member(owner.type, name.key + "=") != nullptr) {
            set_property(owner, name.key, value, name.span);
            return;
        }
        if (symbols_.builtin_member(owner.type, name.key) == nullptr) fail_no_member(owner, name);
        if (is_builtin_object(owner.type.id))
            throw CompileError(
                name.span, name.text + " cannot be given a value" + how_to_change(owner.type.id, quote(owner.span)));
        throw CompileError(name.span, name.text + " is built in and cannot be given a value; declare an attribute");
    }
    for (const Index kind : classes) {
        const Index slot = symbols_.member_of(kind, name.key).slot;
        if (slot == no_index && classes.size() > 1) continue;
        if (slot == no_index)
            throw CompileError(name.span, name.text + " is a method; it gives its result with Return");
        const Variable& attribute = code_.classes[kind].attributes[slot];
        if (stands_for_number(attribute.type)) {
            const Index member = symbols_.find_member_name(name.key);
            set_property(compute(Op::get_attribute, attribute.type, name.span, owner, {}, member), "", value,
                         name.span);
            return;
        }
        if (classes.size() == 1) require_fit(value, attribute.type, name.text);
        if (attribute.origin != no_index) code_.origins[attribute.origin].reassigned = true;
    }
    emit(Op::set_attribute, 0, owner, value, symbols_.find_member_name(name.key));
    if (symbols_.is_sort_key(name.key)) emit(Op::rekey, 0, owner, {}, symbols_.find_member_name(name.key));
    const Index kind = owner.type.of;
    if (code_.classes[kind].form == Class::Form::atomic && owner.at != 0) emit(Op::check_atomic_change, 0, owner, {});
}

void RoutineCompiler::require_fit(const Operand& value, Type type, const std::string& name) const {
    if (symbols_.may_be(value.type, type)) return;
    const BuiltinType& given = code_.registry[value.type.id];
    std::string advice;
    if (is_builtin_object(type.id)) {
        advice = how_to_change(type.id, name);
    } else if (is_builtin_object(value.type.id) &&
               (type.id != TypeId::plain || given.make || value.type.id == TypeId::array)) {
        advice = how_to_read(value.type.id, quote(value.span));
    } else if (type.id == TypeId::plain) {
        advice = fmt::format("; declare it as {}: {}{}", name.substr(0, name.find('(')),
                             name.ends_with(')') ? "Array(...) of " : "",
                             given.name.empty() ? code_.classes[value.type.of].name : given.name);
    } else if (value.type.id == TypeId::distribution) {
        advice = fmt::format("; draw a number with Sample({})", quote(value.span));
    }
    throw CompileError(value.span, "{} holds {}, but {} is {}{}", name, code_.describe(type), quote(value.span),
                       code_.describe(value.type), advice);
}

void RoutineCompiler::check_during_run(const Operand& value, Type type) {
    if (type.id == TypeId::any || type == value.type) return;
    emit(Op::check, 0, value, {}, next_index(code_.checks));
    code_.checks.push_back(type);
}

RoutineCompiler::Local& RoutineCompiler::add_local(const Name& name, Type type) {
    code_.routines[routine_].locals.emplace_back(name.text, local_register());
    return locals_[name.key] = {name, code_.routines[routine_].locals.back().second, type};
}

void RoutineCompiler::declare(const Declaration& declared) {
    const Name& name = declared.name;
    if (find_local(name.key) != nullptr) throw CompileError(name.span, name.text + " exists already in this routine");
    Type type;
    Operand first;
    shared_.diagnostics.attempt([&] {
        type = symbols_.type_of(declared.type, TypeId::plain);
        assigned_name_ = name.text;
        if (is_port(type.id)) {
            throw CompileError(name.span,
                               "a port is an attribute; declare it under its class in the Definition Section");
        } else if (is_builtin_object(type.id)) {
            first = first_value(declared, type, symbols_.add_origin(declared, type, {}));
        } else if (declared.value) {
            first = value(*declared.value);
            require_fit(first, type, name.text);
            check_during_run(first, type);
        } else if (type.id == TypeId::set) {
            first = create_set({name.text, {}, type, declared.type.name.key == "queue", true}, name.span);
            if (routine_ != code_.classes[main_class].process) emit(Op::scope_set, local_register(), first, {});
        } else if (type.id == TypeId::element) {
            first = constant({}, name.span);
        } else if (type.id == TypeId::text) {
            first = constant(std::string{}, name.span);
        } else {
            first = type.id == TypeId::boolean ? constant(false, name.span) : constant(0.0, name.span);
        }
    });
    Local& local = add_local(name, type);
    local.declared = true;
    move(local.at, first);
}

}  // namespace hawser::language
