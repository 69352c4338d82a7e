// Schedule, Cancel, Send and Connect.

#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

std::pair<Index, std::vector<Operand>> RoutineCompiler::event_call(const Expr& expr, bool needs_arguments) {
    const std::string& key = expr.name.key;
    Operand owner = self(expr.span);
    Index routine = symbols_.member_of(owner_, key).routine;
    if (expr.form == Expr::Form::name && expr.owner) {
        owner = value(*expr.owner, {TypeId::element});
        const std::vector<Index> classes = symbols_.classes_with(owner.type.of, key);
        routine = classes.empty() ? no_index : symbols_.member_of(classes.front(), key).routine;
    } else if (routine == no_index) {
        owner = main_element(expr.span);
        routine = symbols_.find_global_method(key);
    }
    if (routine == no_index || code_.routines[routine].kind != Routine::Kind::event) {
        symbols_.skip_if_maybe_defined(expr.name);
        std::vector<std::string> events;
        for (const Routine& one : code_.routines) {
            if (one.kind == Routine::Kind::event) events.push_back(one.name);
        }
        std::string advice = fmt::format("head its statements with {}: Event", expr.name.text);
        if (routine == no_index && (!expr.name.given() || is_variable(key) || symbols_.find_class(key) != no_index))
            advice = "write Schedule(Arrival, Now + 5) for an Event; a process has X.Start(Now + 5) and X.Cancel";
        throw CompileError(expr.span, quote(expr.span) + " is no Event" + advice_for(expr.name, events, advice));
    }
    if (!needs_arguments && expr.operands.empty()) return {routine, list({owner})};
    return {routine, arguments_for(owner, expr, code_.routines[routine])};
}

Operand RoutineCompiler::schedule(const Expr& expr) {
    const auto [routine, operands] = event_call(expr.operands.front(), true);
    const std::size_t count = expr.operands.size();
    const Operand time =
        count > 1 ? value(expr.operands[1], {TypeId::number}) : compute(Op::now, {}, expr.span, {}, {});
    const Operand priority = count > 2 ? value(expr.operands[2], {TypeId::number}) : constant(0.0, expr.span);
    const Register when = list({time, priority}).front().at;
    code_.spans[emit(Op::schedule, when, operands.front(), {next_index(operands), {}, time.span}, routine)].whole =
        expr.span;
    return {0, {TypeId::nothing}, expr.span};
}

Operand RoutineCompiler::unschedule(const Expr& expr) {
    const auto [routine, operands] = event_call(expr.operands.front(), false);
    return compute_on(Op::unschedule, {TypeId::nothing}, expr.span, operands, routine);
}

Operand RoutineCompiler::send(const Expr& expr) {
    const Operand port = port_in(expr.operands.front());
    if (port.type.id == TypeId::input && expr.operands.front().is_word() &&
        symbols_.member_of(owner_, expr.operands.front().name.key).exists()) {
        throw CompileError(port.span, quote(port.span) + " is its own Input; send on an Output, and Connect that");
    }
    const Operand message = expr.operands.size() == 2 ? value(expr.operands.back()) : constant(true, expr.span);
    if (is_builtin_object(message.type.id)) require(message, {TypeId::plain});
    require_fit(message, port.type.item_type(), quote(port.span));
    return compute(Op::send, {TypeId::nothing}, expr.span, port, message);
}

Operand RoutineCompiler::connect(const Expr& expr) {
    const Operand from = port_in(expr.operands.front());
    const Operand to = port_in(expr.operands.back());
    if (!symbols_.may_be(from.type.item_type(), to.type.item_type())) {
        throw CompileError(expr.span, "{} carries {}, but {} takes {}; give both the same type", quote(from.span),
                           code_.describe(from.type.item_type()), quote(to.span), code_.describe(to.type.item_type()));
    }
    return compute(Op::connect, {TypeId::nothing}, expr.span, from, to);
}

Operand RoutineCompiler::port_in(const Expr& expr) {
    const Operand port = value(expr);
    if (is_port(port.type.id) || port.type.id == TypeId::any) return port;
    throw CompileError(expr.span, "this place needs a port, but {} is {}; name an Input or Output, as in Crane.Done",
                       quote(expr.span), code_.describe(port.type));
}

}  // namespace hawser::language
