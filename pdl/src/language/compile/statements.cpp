// Statements and blocks.

#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

using Kind = Statement::Kind;

void RoutineCompiler::begin_statement(Span span) {
    statement_ = span;
    top_ = floor_;
    candidates_.clear();
    scoped_temporaries_.clear();
    assigned_name_.clear();
}

void RoutineCompiler::block(const std::vector<Statement>& statements) {
    std::vector<Index> to_end_of_if;
    bool else_may_follow = false;
    for (std::size_t i = 0; i < statements.size(); ++i) {
        const Statement& statement = statements[i];
        begin_statement(statement.span);
        if (code_.marks_lines) emit(Op::trace_line, 0, {}, {});
        if (statement.kind == Kind::else_branch && !else_may_follow) {
            shared_.diagnostics.add(statement.span, "this Else follows no If; indent or number it like its If");
        }
        const bool branches = statement.kind == Kind::if_branch || statement.kind == Kind::else_branch;
        else_may_follow = (branches && statement.value) || statement.kind == Kind::broken;
        if (!branches) {
            shared_.diagnostics.attempt([&] { simple(statement); });
            clear_scoped_temporaries();
        } else {
            Index skip = no_index;
            if (statement.value) {
                shared_.diagnostics.attempt([&] {
                    const Operand holds = condition(*statement.value);
                    std::erase(scoped_temporaries_, holds.at);
                    clear_scoped_temporaries();
                    skip = emit(Op::jump_unless, 0, holds, {});
                    code_.branches.push_back(skip);
                });
            }
            block(statement.body);
            const bool goes_on = i + 1 < statements.size() && statements[i + 1].kind == Kind::else_branch;
            if (goes_on) to_end_of_if.push_back(emit(Op::jump, 0, {}, {}));
            if (skip != no_index) patch_jump(skip);
            if (goes_on) continue;
        }
        for (const Index jump : std::exchange(to_end_of_if, {})) patch_jump(jump);
    }
}

void RoutineCompiler::clear_scoped_temporaries() {
    for (const Register at : std::exchange(scoped_temporaries_, {})) move(at, constant({}, statement_));
}

void RoutineCompiler::simple(const Statement& statement) {
    switch (statement.kind) {
        case Kind::call:
            statement.target ? write_to(*statement.value, *statement.target) : call(*statement.value);
            break;
        case Kind::assign: assignment(statement); break;
        case Kind::declare:
            for (const Declaration& declared : statement.declarations) declare(declared);
            break;
        case Kind::loop: loop(statement); break;
        case Kind::for_each: for_each(statement); break;
        case Kind::count: count(statement); break;
        case Kind::return_value: return_statement(statement); break;
        case Kind::exit:
            if (loops_.empty()) throw CompileError(statement.span, "this stands in no loop; Finish ends a process");
            loops_.back().exits.push_back(emit(Op::jump, 0, {}, {}));
            break;
        default: block(statement.body);
    }
}

void RoutineCompiler::call(const Expr& expr) {
    if (expr.form == Expr::Form::name) {
        const std::string& key = expr.name.key;
        if (is_advance(expr)) {
            advance(expr);
            return;
        }
        const Index start = here();
        const Operand result = name(expr, Use::statement);
        const Instruction last = here() > start ? code_.instructions.back() : Instruction{Op::move};
        if (code_.registry[result.type.id].is_scoped && last.builtin != nullptr) {
            throw CompileError(expr.span, "{} ends at once unless a variable keeps it; write X = {}",
                               code_.describe(result.type), quote(expr.span));
        }
        const bool acts =
            last.has(Effects::waits) ||
            (last.has(Effects::changes) && is_any_of(last.op, Op::builtin, Op::transfer, Op::set_priority)) ||
            is_any_of(last.op, Op::call, Op::call_member, Op::read);
        if (result.type.id == TypeId::nothing || acts || code_.registry.find(TypeId::class_name, key) != nullptr) {
            return;
        }
    }
    throw CompileError(expr.span,
                       "this gives a value, but does nothing with it; assign it, as in X = " + quote(expr.span));
}

void RoutineCompiler::return_statement(const Statement& statement) {
    if (!statement.value) {
        emit(Op::return_value, 0, constant({}, statement.span), {});
        return;
    }
    if (!is_method_)
        throw CompileError(statement.value->span, "only a method has a result; a process ends with Finish");
    const Operand result = value(*statement.value);
    const Type type = code_.routines[routine_].result;
    require_fit(result, type, "the result");
    check_during_run(result, type);
    emit(Op::return_value, 0, result, {});
}

}  // namespace hawser::language
