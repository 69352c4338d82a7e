// Finds and checks the methods of a model that C++ code calls as rules.
#include "language/compile/routine_compiler.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

namespace {

// A rule may leave out its last arguments.
void check_heading(const Compilation& shared, const RuleDeclaration& rule, const Routine& method) {
    bool fits = method.kind == Routine::Kind::method && method.arguments.size() <= rule.parameters.size();
    for (std::size_t i = 0; fits && i < method.arguments.size(); ++i) {
        const Type given = shared.symbols.type_of(rule.parameters[i]);
        const Type declared = method.arguments[i].type;
        fits = shared.symbols.may_be(given, declared) && shared.code.is_a(given.of, declared.of);
    }
    if (!fits)
        throw CompileError(method.span, "the library calls this rule; write its heading as {}: Method", rule.usage);
}

}  // namespace

void compile_rules(Compilation& shared) {
    for (const RuleDeclaration& rule : shared.code.registry.rules) {
        const Index owner = shared.symbols.type_of(rule.owner).of;
        for (const Symbols::Body& body : shared.symbols.bodies()) {
            const Index kind = shared.code.routines[body.routine].owner;
            if (body.text->name.key != key_of(rule.name) || (kind != root_class && !shared.code.is_a(kind, owner)))
                continue;
            shared.diagnostics.attempt([&] {
                check_heading(shared, rule, shared.code.routines[body.routine]);
                RoutineCompiler{shared, shared.symbols.add_routine(rule.name), main_class}.rule_test(rule,
                                                                                                     body.routine);
            });
        }
    }
}

}  // namespace hawser::language
