// Built-in objects, such as resources, statistics and arrays: their declarations, their numbers and their items.

#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

Operand RoutineCompiler::first_value(const Declaration& declared, Type type, Index origin) {
    if (!is_builtin_object(type.id)) return value(*declared.value);
    std::vector<Operand> operands;
    if (declared.type.arguments) {
        for (const Expr& size : *declared.type.arguments) operands.push_back(value(size, {TypeId::number}));
    }
    const std::size_t sizes = operands.size();
    if (declared.value) {
        const Type item =
            type.id == TypeId::array && !is_builtin_object(type.item) ? type.item_type() : Type{TypeId::number};
        const auto add = [&](const Operand& one) {
            require_fit(one, item, declared.name.text);
            operands.push_back(one);
        };
        const Operand first = value(*declared.value);
        if (first.type.id == type.id && sizes == 0) return first;  // The variable refers to another object.
        add(first);
        for (std::size_t i = 0; declared.more_values && i < declared.more_values->size(); ++i)
            add(value((*declared.more_values)[i]));
        if (type.item == TypeId::set || (is_builtin_object(type.item) && !code_.registry[type.item].accepts(0, 1)))
            throw CompileError(declared.value->span, "these begin empty; remove the value");
    }
    // A child class gives a new first value only, and no type.
    const BuiltinType& builtin = code_.registry[type.id];
    if (declared.type.name.given() && !builtin.accepts(sizes, declared.value ? 1 : 0))
        throw CompileError(declared.type.name.span, "write {}: {}", declared.name.text, builtin.declarations);
    const std::vector<Operand> listed = list(operands);
    const Operand made = constant(static_cast<double>(sizes), declared.name.span);
    emit(Op::make, made.at, listed.empty() ? Operand{} : listed.front(), {next_index(listed), {}, {}}, origin);
    return {made.at, type, declared.name.span};
}

Operand RoutineCompiler::plain(const Operand& operand) {
    if (!stands_for_number(operand.type)) return operand;
    return emit_builtin(*code_.registry.find(operand.type.id, ""), operand.span, {operand});
}

void RoutineCompiler::set_property(const Operand& owner, const std::string& key, const Operand& value, Span span) {
    const Builtin& setter = *symbols_.builtin_member(owner.type, key + "=");
    require(value, symbols_.type_of(setter.parameters.front()));
    emit_builtin(setter, span, {owner, value});
}

std::string RoutineCompiler::how_to_read(TypeId type, const std::string& name) const {
    if (type == TypeId::array) return fmt::format("; take an item, as in {}(1)", name);
    const std::vector<std::string> members = code_.registry.names_of(type);
    return members.empty() ? how_to_change(type, name) : fmt::format("; did you mean {}.{}?", name, members.front());
}

std::string RoutineCompiler::how_to_change(TypeId type, const std::string& name) const {
    return "; " + fmt::format(fmt::runtime(code_.registry[type].how_to_change), name);
}

std::optional<Operand> RoutineCompiler::indexed(const Expr& expr, const Operand* owner) {
    const std::string& key = expr.name.key;
    const auto has_items = [](Type type) { return type.id == TypeId::array || type.id == TypeId::input; };
    if (expr.operands.empty()) return std::nullopt;
    const auto attribute_of = [&](const Operand& element) -> std::optional<Operand> {
        if (element.type.id != TypeId::element && element.type.id != TypeId::any) return std::nullopt;
        const std::vector<Index> classes = symbols_.classes_with(element.type.of, key);
        const Index slot = classes.empty() ? no_index : symbols_.member_of(classes.front(), key).slot;
        if (slot == no_index || !has_items(code_.classes[classes.front()].attributes[slot].type)) return std::nullopt;
        return compute(Op::get_attribute, code_.classes[classes.front()].attributes[slot].type, expr.name.span, element,
                       {}, symbols_.find_member_name(key));
    };
    if (owner != nullptr) return attribute_of(*owner);
    if (Local* const local = find_local(key); local != nullptr && has_items(local->type)) {
        local->used = true;
        return Operand{local->at, local->type, expr.name.span};
    }
    if (symbols_.member_of(owner_, key).exists()) return attribute_of(self(expr.name.span));
    const Index global = symbols_.find_global(key);
    if (global == no_index || !has_items(code_.globals[global].type)) return std::nullopt;
    return compute(Op::get_global, code_.globals[global].type, expr.name.span, {}, {}, global);
}

std::vector<Operand> RoutineCompiler::item_operands(const Operand& list, const Expr& expr) {
    count_operands(expr, 1, 2, fmt::format("{0}(I) or {0}(Row, Column)", expr.name.text));
    std::vector<Operand> operands = this->list(expr.operands, &list);
    for (std::size_t i = 1; i < operands.size(); ++i) require(operands[i], {TypeId::number});
    return operands;
}

Operand RoutineCompiler::item(const Operand& list, const Expr& expr) {
    return compute_on(Op::get_item, list.type.item_type(), expr.span, item_operands(list, expr));
}

}  // namespace hawser::language
