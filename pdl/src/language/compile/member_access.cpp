// What follows a dot: the attributes and methods of the model's classes, and the built-in ones.
#include <fmt/ranges.h>
#include <hawser/engine/text/strings.hpp>
#include "language/compile/routine_compiler.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

std::vector<Index> RoutineCompiler::classes_with(Type owner, const Expr& expr, Use use) const {
    if (owner.id != TypeId::element && owner.id != TypeId::any) return {};
    std::vector<Index> classes = symbols_.classes_with(owner.of, expr.name.key);
    if (use == Use::statement || !expr.operands.empty()) {
        std::erase_if(classes, [&](Index kind) { return symbols_.member_of(kind, expr.name.key).routine == no_index; });
    }
    return classes;
}

Operand RoutineCompiler::member(const Operand& owner, const Expr& expr, Use use) {
    const std::vector<Index> classes = classes_with(owner.type, expr, use);
    const Builtin* const builtin = symbols_.builtin_member(owner.type, expr.name.key);
    if (classes.empty()) {
        if (const auto array = indexed(expr, &owner)) return item(*array, expr);
        const Builtin* const conversion = builtin == nullptr ? symbols_.conversion_of(owner.type) : nullptr;
        if (conversion != nullptr && code_.registry.find(conversion->result, expr.name.key) != nullptr)
            return member(emit_builtin(*conversion, owner.span, {owner}), expr, use);
        if (builtin == nullptr) fail_no_member(owner, expr.name);
        return builtin_member(owner, expr, *builtin);
    }
    const bool is_certain = owner.type.id == TypeId::element && classes.front() == owner.type.of;
    const bool may_be_builtin =
        builtin != nullptr && (code_.registry[builtin->owner].constructor ||
                               (is_any_of(builtin->owner, TypeId::element, TypeId::set) && expr.operands.empty() &&
                                builtin->parameters.size() == builtin->optional));
    if (is_certain || !may_be_builtin) return own_member(owner, expr, classes);
    // X.Length, where only the run can show whether X is a set or a ship with an attribute Length.
    const Index name = symbols_.find_member_name(expr.name.key);
    Operand result = compute(Op::has_member, {}, expr.span, owner, {}, name);
    const Index has_own = emit(Op::jump_if, 0, result, {});
    move(result.at, builtin_member(owner, expr, *builtin));
    const Index done = emit(Op::jump, 0, {}, {});
    patch_jump(has_own);
    move(result.at, own_member(owner, expr, classes));
    patch_jump(done);
    if (use == Use::statement) result.type.id = TypeId::nothing;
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
    if (builtin.parameters.size() > builtin.optional && is_any_of(builtin.owner, TypeId::element, TypeId::set) &&
        is_any_of(builtin.parameters.front(), TypeId::element, TypeId::set))
        return membership_call(owner, expr, builtin);
    const bool controls =
        is_any_of(builtin.op, Op::start, Op::interrupt, Op::resume, Op::proceed, Op::cancel, Op::finish, Op::destroy);
    if (controls && owner.type.id == TypeId::element && code_.classes[owner.type.of].form != Class::Form::element) {
        throw CompileError(expr.name.span,
                           "a DEVS model runs from its Create to the end of the run, and hears "
                           "only messages; remove {}",
                           builtin.name);
    }
    if (builtin.op == Op::start && !symbols_.may_have_process(owner.type.of)) {
        throw CompileError(expr.span, "{0} has no process to start; write {0}.Process in the Process Section",
                           code_.classes[owner.type.of].name);
    }
    return call_builtin(builtin, expr, &owner);
}

// Job.Leave(JobQ) and JobQ.Remove(Job) are one instruction.
Operand RoutineCompiler::membership_call(const Operand& owner, const Expr& expr, const Builtin& builtin) {
    count_arguments(expr, builtin);
    bool of_set = builtin.owner == TypeId::set;
    const Operand partner = value(expr.operands.front());
    if (owner.type.id == TypeId::any && builtin.result == TypeId::element) of_set = partner.type.id == TypeId::element;
    const Operand& element = of_set ? partner : owner;
    const Operand& set = of_set ? owner : partner;
    require(element, {TypeId::element});
    require(set, {TypeId::set});
    if (builtin.op == Op::enter) {
        enter(expr, element, set, of_set ? &expr.operands.front() : expr.owner.get());
        return {0, {TypeId::nothing}, expr.span};
    }
    Operand result = emit_builtin(builtin, expr.span, {element, set});
    if (result.type.id == TypeId::element) result.type.of = set.type.of;
    return result;
}

void RoutineCompiler::fail_no_member(const Operand& owner, const Name& name) const {
    symbols_.skip_if_maybe_defined(name);
    const TypeId id = owner.type.id;
    const std::string written = quote(owner.span);
    if (is_builtin_object(id)) {
        const std::vector<std::string> words = code_.registry.names_of(id);
        const Builtin* const function = code_.registry.find(TypeId::nothing, name.key);
        const bool takes_object =
            function != nullptr && !function->parameters.empty() && is_builtin_object(function->parameters.front());
        throw CompileError(
            name.span, "{} has no {}{}", code_.describe(owner.type), name.text,
            takes_object || words.empty() ? how_to_change(id, written) : "; " + text::suggestion(name.text, words));
    }
    if (id != TypeId::element && id != TypeId::set && id != TypeId::any) {
        std::string_view advice = id == TypeId::plain ? "; give it a class where it is declared" : "";
        for (const BuiltinType& type : code_.registry.types()) {
            if (id == TypeId::plain && type.make &&
                code_.registry.find(*code_.registry.find_type(key_of(type.name)), name.key) != nullptr)
                advice = "; declare it as a Tally, TimeWeighted, Level or Resource";
        }
        throw CompileError(name.span, "{} is {}, so it has no attribute {}{}", written, code_.describe(owner.type),
                           name.text, advice);
    }
    if (id != TypeId::set && !symbols_.classes_with(owner.type.of, name.key).empty()) {
        throw CompileError(name.span, "{0} is an attribute, not a method; to change it, write {1}.{0} = ...", name.text,
                           written);
    }
    std::vector<std::string> names =
        id == TypeId::set ? std::vector<std::string>{} : symbols_.member_names_of(owner.type.of);
    if (id != TypeId::set) append(names, code_.registry.names_of(TypeId::element));
    if (id != TypeId::element) append(names, code_.registry.names_of(TypeId::set));
    append(names, code_.registry.names_of(TypeId::class_name));
    std::string subject =
        owner.type.of == root_class ? "no class has an" : code_.classes[owner.type.of].name + " has no";
    std::string advice = "declare it under the class in the Definition Section";
    if (id == TypeId::set) {
        subject = "a set has no";
        advice = symbols_.find_member_name(name.key) != no_index
                     ? fmt::format("take an element from it, as in {}.First.{}", written, name.text)
                     : "choose from Length, IsEmpty, First, Last, Add, Remove, MeanLength and MeanTime";
    } else if (name.key == "process") {
        advice = fmt::format("{}.Start begins its process", written);
    } else if (symbols_.is_alias(name.key) || code_.registry.is(TypeId::nothing, name.key, Op::move_to)) {
        advice = fmt::format("{} stands alone, since a process can only make itself wait", name.text);
    } else if (owner.span.begin == statement_.begin && written == code_.classes[owner.type.of].name) {
        advice += fmt::format(", or head a method with {}.{}: Method", written, name.text);
    }
    throw CompileError(name.span, "{} attribute {}{}", subject, name.text, advice_for(name, names, advice));
}

}  // namespace hawser::language
