// Resources, levels, statistics, arrays and ports: making them, their words, and their items.

#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

namespace {

void require_sizes(const Declaration& declared, Sort sort, std::size_t count) {
    const auto require = [&](bool fits, std::string_view forms) {
        if (!fits) throw Mistake(declared.type.name.span, fmt::format("write {}: {}", declared.name.text, forms));
    };
    const std::size_t values = declared.value ? 1 : 0;
    switch (sort) {
        case Sort::resource: require(count + values <= 1, "Resource = 2, with its capacity"); break;
        case Sort::level:
            require(count == 0 || (count <= 2 && values == 0), "Level = 100, or Level(100, 40) if it begins with 40");
            break;
        case Sort::tally:
            require(values == 0 && (count == 0 || count == 3), "Tally, or Tally(low, high, bins) for a histogram");
            break;
        case Sort::time_weighted:
            require(count == 0 || count == 3, "TimeWeighted, or TimeWeighted(low, high, bins) for a histogram");
            break;
        case Sort::array: require(count == 1 || count == 2, "Array(3), or Array(3, 4) for three rows"); break;
        default: require(count + values == 0, sort == Sort::input ? "Input, with no more" : "Output, with no more");
    }
}

}  // namespace

Operand RoutineCompiler::first_value(const Declaration& declared, Type type, Index origin) {
    if (!is_thing(type.sort)) return value(*declared.value);
    std::vector<Operand> operands;
    if (declared.type.arguments) {
        for (const Expr& size : *declared.type.arguments) operands.push_back(value(size, {Sort::number}));
    }
    const std::size_t sizes = operands.size();
    if (declared.value) {
        const Type item = type.sort == Sort::array && !is_thing(type.item) ? type.item_type() : Type{Sort::number};
        const auto add = [&](const Operand& one) {
            require_fit(one, item, declared.name.text);
            operands.push_back(one);
        };
        const Operand first = value(*declared.value);
        if (first.type.sort == type.sort && sizes == 0) return first;  // It refers to another.
        add(first);
        for (std::size_t i = 0; declared.more_values && i < declared.more_values->size(); ++i)
            add(value((*declared.more_values)[i]));
        if (type.item == Sort::tally || type.item == Sort::set)
            throw Mistake(declared.value->span, "these begin empty; remove the value");
    }
    // A child class gives a new first value only, and a variable that points at others needs no size.
    if (declared.type.name.given() && (type.sort != Sort::array || sizes > 0 || declared.value))
        require_sizes(declared, type.sort, sizes);
    const std::vector<Operand> listed = list(operands);
    const Operand made = constant(static_cast<double>(sizes), declared.name.span);
    emit(Op::make, made.at, listed.empty() ? Operand{} : listed.front(), {next_index(listed), {}, {}}, origin);
    return {made.at, type, declared.name.span};
}

Operand RoutineCompiler::word(const Operand& thing, const Expr& expr, const ThingWord& word) {
    const std::size_t count = word.takes_number ? 1 : 0;
    count_operands(expr, count, count, fmt::format("{}{}", word.name, word.takes_number ? "(50)" : " without any"));
    const Operand argument = word.takes_number ? value(expr.operands.front(), {Sort::number}) : Operand{};
    Operand result = apply_word(word.word, thing, word.takes_number ? &argument : nullptr, expr.span);
    result.type = word.word == Word::first ? thing.type.item_type() : Type{word.result};
    if (word.word >= Word::mean && word.word < Word::add && thing.type.sort != Sort::tally)
        code_.instructions.back().op = Op::ask_average;
    return result;
}

Operand RoutineCompiler::apply_word(Word word, const Operand& thing, const Operand* argument, Span span) {
    const bool tells = word >= Word::add;
    if (argument != nullptr) require(*argument, {Sort::number});
    return compute(tells ? Op::tell : Op::ask, {tells ? Sort::nothing : Sort::number}, span, thing,
                   argument != nullptr ? *argument : thing, static_cast<Index>(word));
}

Operand RoutineCompiler::plain(const Operand& operand) {
    return operand.type.sort == Sort::time_weighted ? apply_word(Word::value, operand, nullptr, operand.span) : operand;
}

std::optional<Operand> RoutineCompiler::indexed(const Expr& expr, const Operand* owner) {
    const std::string& key = expr.name.key;
    const auto has_items = [](Type type) { return type.sort == Sort::array || type.sort == Sort::input; };
    if (expr.operands.empty()) return std::nullopt;
    const auto attribute_of = [&](const Operand& element) -> std::optional<Operand> {
        if (element.type.sort != Sort::element && element.type.sort != Sort::any) return std::nullopt;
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
    for (std::size_t i = 1; i < operands.size(); ++i) require(operands[i], {Sort::number});
    return operands;
}

Operand RoutineCompiler::item(const Operand& list, const Expr& expr) {
    return compute_on(Op::get_item, list.type.item_type(), expr.span, item_operands(list, expr));
}

}  // namespace hawser::language
