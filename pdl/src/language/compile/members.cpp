// What follows a dot: the attributes and methods of the model's classes, and the built-in ones.
#include <fmt/ranges.h>
#include <hawser/engine/text/words.hpp>
#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

std::vector<Index> RoutineCompiler::classes_with(Type owner, const Expr& expr, Use use) const {
    if (owner.sort != Sort::element && owner.sort != Sort::any) return {};
    std::vector<Index> classes = symbols_.classes_with(owner.of, expr.name.key);
    if (use == Use::statement || !expr.operands.empty()) {
        std::erase_if(classes, [&](Index kind) { return symbols_.member_of(kind, expr.name.key).routine == no_index; });
    }
    return classes;
}

Operand RoutineCompiler::member(const Operand& owner, const Expr& expr, Use use) {
    const std::vector<Index> classes = classes_with(owner.type, expr, use);
    const Builtin* const builtin = find_builtin(owner.type.sort, expr.name.key);
    if (classes.empty()) {
        if (const auto array = indexed(expr, &owner)) return item(*array, expr);
        const bool may_hold = owner.type.sort == Sort::element || owner.type.sort == Sort::any;
        if (may_hold && (expr.name.key == "release" || expr.name.key == "holds"))
            return release_or_holding(expr, &owner);
        if (const ThingWord* const known = find_word(owner.type.sort, expr.name.key);
            known != nullptr && builtin == nullptr)
            return word(owner, expr, *known);
        if (builtin == nullptr) fail_no_member(owner, expr.name);
        return builtin_member(owner, expr, *builtin);
    }
    const bool is_certain = owner.type.sort == Sort::element && classes.front() == owner.type.of;
    if (builtin == nullptr || is_certain || !expr.operands.empty() || builtin->takes == Builtin::Takes::partner ||
        builtin->takes == Builtin::Takes::placement) {
        return own_member(owner, expr, classes);
    }
    // X.Length, where only the run can show whether X is a set or a ship.
    const Index name = symbols_.find_member_name(expr.name.key);
    Operand result = compute(Op::has_member, {}, expr.span, owner, {}, name);
    const Index has_own = emit(Op::jump_if, 0, result, {});
    move(result.at, builtin_member(owner, expr, *builtin));
    const Index done = emit(Op::jump, 0, {}, {});
    land(has_own);
    move(result.at, own_member(owner, expr, classes));
    land(done);
    if (use == Use::statement) result.type.sort = Sort::nothing;
    return result;
}

Operand RoutineCompiler::own_member(const Operand& owner, const Expr& expr, const std::vector<Index>& classes) {
    const Index name = symbols_.find_member_name(expr.name.key);
    const Member first = code_.classes[classes.front()].members[name];
    std::optional<Type> type;
    bool has_method = false;
    bool alike = true;
    for (const Index kind : classes) {
        const Member member = code_.classes[kind].members[name];
        alike = alike && member.routine == first.routine;
        has_method = has_method || member.routine != no_index;
        if (member.slot == no_index) continue;
        const Type own = code_.classes[kind].attributes[member.slot].type;
        type = symbols_.common(type.value_or(own), own);
    }
    if (!has_method) return compute(Op::get_attribute, *type, expr.span, owner, {}, name);
    return invoke(owner, expr, Op::call_member, name, alike ? &code_.routines[first.routine] : nullptr);
}

Operand RoutineCompiler::invoke(const Operand& owner, const Expr& expr, Op op, Index index, const Routine* known) {
    if (known == nullptr) return compute_on(op, {}, expr.span, list(expr.operands, &owner), index);
    return compute_on(op, known->result, expr.span, arguments_for(owner, expr, *known), index);
}

std::vector<Operand> RoutineCompiler::arguments_for(const Operand& owner, const Expr& expr, const Routine& routine) {
    std::vector<Operand> operands = list(expr.operands, &owner);
    std::vector<std::string_view> names;
    names.reserve(routine.arguments.size());
    for (const Variable& argument : routine.arguments) names.emplace_back(argument.name);
    const std::string brackets = names.empty() ? "" : fmt::format("({})", fmt::join(names, ", "));
    count_operands(expr, names.size(), names.size(), expr.name.text + brackets);
    for (std::size_t i = 0; i < names.size(); ++i) {
        require_fit(operands[i + 1], routine.arguments[i].type, routine.arguments[i].name);
    }
    return operands;
}

Operand RoutineCompiler::builtin_member(const Operand& owner, const Expr& expr, const Builtin& builtin) {
    const std::string name{builtin.name};
    require_process_control(owner, expr, builtin);
    Type result{builtin.result};
    if (builtin.takes == Builtin::Takes::nothing) {
        count_operands(expr, 0, 0, name + " without any");
        if (result.sort == Sort::element) result.of = owner.type.of;
        return compute(builtin.op, result, expr.span, owner, {}, builtin.index);
    }
    if (builtin.takes == Builtin::Takes::time) {
        count_operands(expr, 0, 1, fmt::format("{0} or {0}(Now + 5)", name));
        if (builtin.op == Op::start && !symbols_.may_have_process(owner.type.of)) {
            throw Mistake(expr.span,
                          fmt::format("{0} has no process to start; write {0}.Process in the Process Section",
                                      code_.classes[owner.type.of].name));
        }
        const Operand time = expr.operands.empty() ? compute(Op::now, {Sort::number}, expr.span, {}, {})
                                                   : value(expr.operands.front(), {Sort::number});
        return compute(builtin.op, result, expr.span, owner, time, owner.type.of);
    }

    bool of_set = builtin.owner == Sort::set;
    const bool places = builtin.takes == Builtin::Takes::placement;
    const std::string_view example = of_set ? "MyJob" : "JobQ";
    count_operands(
        expr, 1, places ? 2 : 1,
        fmt::format("{}({})", name, example) + (places ? fmt::format(" or {}({}, Head)", name, example) : ""));
    const Operand partner = value(expr.operands.front());
    if (owner.type.sort == Sort::any && builtin.result == Sort::element) of_set = partner.type.sort == Sort::element;
    const Operand& element = of_set ? partner : owner;
    const Operand& set = of_set ? owner : partner;
    require(element, {Sort::element});
    require(set, {Sort::set});
    if (places) {
        enter(expr, element, set, of_set ? &expr.operands.front() : expr.owner.get());
        return {0, result, expr.span};
    }
    if (result.sort == Sort::element) result.of = set.type.of;
    return compute(builtin.op, result, expr.span, element, set);
}

void RoutineCompiler::fail_no_member(const Operand& owner, const Name& name) const {
    symbols_.give_up_if_doubtful(name);
    const Sort sort = owner.type.sort;
    const std::string written = quote(owner.span);
    if (is_thing(sort)) {
        const std::vector<std::string> words = word_names(sort);
        const bool may_wait = name.key == "claim" || name.key == "release" || name.key == "put" || name.key == "get" ||
                              name.key == "send" || name.key == "receive" || words.empty();
        throw Mistake(name.span,
                      fmt::format("{} has no {}{}", code_.describe(owner.type), name.text,
                                  may_wait ? how_to_change(sort, written) : "; " + text::suggestion(name.text, words)));
    }
    if (sort != Sort::element && sort != Sort::set && sort != Sort::any) {
        throw Mistake(
            name.span,
            fmt::format("{} is {}, so it has no attribute {}{}", written, code_.describe(owner.type), name.text,
                        sort != Sort::plain ? ""
                                            : (find_word(Sort::any, name.key) != nullptr
                                                   ? "; declare it as a Tally, TimeWeighted, Level or Resource"
                                                   : "; give it a class where it is declared")));
    }
    if (sort != Sort::set && !symbols_.classes_with(owner.type.of, name.key).empty()) {
        throw Mistake(name.span, fmt::format("{0} is an attribute, not a method; to change it, write {1}.{0} = ...",
                                             name.text, written));
    }
    std::vector<std::string> names =
        sort == Sort::set ? std::vector<std::string>{} : symbols_.member_names_of(owner.type.of);
    for (std::string& builtin : builtin_names(sort)) names.push_back(std::move(builtin));
    names.insert(names.end(), {"Create", "Arrive", "Generate"});
    std::string subject =
        owner.type.of == root_class ? "no class has an" : code_.classes[owner.type.of].name + " has no";
    std::string advice = "declare it under the class in the Definition Section";
    if (sort == Sort::set) {
        subject = "a set has no";
        advice = symbols_.find_member_name(name.key) != no_index
                     ? fmt::format("take an element from it, as in {}.First.{}", written, name.text)
                     : "choose from Length, IsEmpty, First, Last, Add, Remove, MeanLength and MeanTime";
    } else if (name.key == "process") {
        advice = fmt::format("{}.Start begins its process", written);
    } else if (symbols_.is_alias(name.key)) {
        advice = fmt::format("{} stands alone, since a process can only make itself wait", name.text);
    } else if (owner.span.begin == statement_.begin && written == code_.classes[owner.type.of].name) {
        advice += fmt::format(", or head a method with {}.{}: Method", written, name.text);
    }
    throw Mistake(name.span, fmt::format("{} attribute {}{}", subject, name.text, cure(name, names, advice)));
}

}  // namespace hawser::language
