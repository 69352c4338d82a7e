#include "language/compile/compiler.hpp"
#include "language/compile/routine_compiler.hpp"
#include "language/syntax/parser.hpp"

namespace hawser::language {

namespace {

bool changes_model(const Instruction& instruction) { return has_effect(instruction.op); }

bool reads_unwatchable(const Instruction& instruction) {
    const Op op = instruction.op;
    return op == Op::now || op == Op::time_in || op == Op::set_figure || op == Op::latest ||
           (op == Op::query && static_cast<Query>(instruction.index) > Query::exists);
}

/// Finds the instructions of some sort, also in the methods that may be called.
class Search {
public:
    using Test = bool (*)(const Instruction&);

    Search(const Code& code, Test test)
        : code_(code), test_(test), callers_(code.routines.size() + code.member_names.size()),
          reaches_(callers_.size()) {
        for (const Class& kind : code.classes) {
            for (Index name = 0; name < kind.members.size(); ++name) {
                const Index routine = kind.members[name].routine;
                if (routine != no_index) callers_[routine].push_back(node_of_name(name));
            }
        }
        std::vector<Index> pending;
        for (Index routine = 0; routine < code.routines.size(); ++routine) {
            for (Index at = code.routines[routine].start; at < code.routines[routine].end; ++at) {
                const Instruction& instruction = code.instructions[at];
                if (test(instruction)) pending.push_back(routine);
                if (const auto callee = callee_of(instruction)) callers_[*callee].push_back(routine);
            }
        }
        while (!pending.empty()) {
            const Index node = pending.back();
            pending.pop_back();
            if (reaches_[node]) continue;
            reaches_[node] = true;
            pending.insert(pending.end(), callers_[node].begin(), callers_[node].end());
        }
    }

    [[nodiscard]] std::optional<Index> first_in(const PureRange& range) const {
        for (Index at = range.start; at < range.end; ++at) {
            const auto callee = callee_of(code_.instructions[at]);
            if (callee ? reaches_[*callee] : test_(code_.instructions[at])) return at;
        }
        return std::nullopt;
    }

private:
    // The nodes of the call graph are the routines, and then the member names, which stand for all their methods.
    [[nodiscard]] Index node_of_name(Index name) const { return next_index(code_.routines) + name; }
    [[nodiscard]] std::optional<Index> callee_of(const Instruction& instruction) const {
        if (instruction.op == Op::call) return instruction.index;
        if (instruction.op == Op::call_member) return node_of_name(instruction.index);
        return std::nullopt;
    }

    const Code& code_;
    Test test_;
    std::vector<std::vector<Index>> callers_;
    std::vector<bool> reaches_;
};

void check_purity(Compilation& shared) {
    const Search effects{shared.code, changes_model};
    const Search unwatchable{shared.code, reads_unwatchable};
    for (const PureRange& range : shared.pure_ranges) {
        if (range.condition != no_index && unwatchable.first_in(range))
            shared.code.conditions[range.condition].polled = true;
        const auto culprit = effects.first_in(range);
        if (!culprit) continue;
        if (range.condition != no_index) shared.code.conditions[range.condition].pure = false;
        if (range.what.empty()) continue;
        const Span span = shared.code.written[*culprit].whole;
        shared.diagnostics.add(span, fmt::format("{} may only look at the model, but {} draws, reads, waits or changes "
                                                 "something; keep the result in a variable first",
                                                 range.what, shared.code.source.quote(span)));
    }
}

void check_announced_methods(const Compilation& shared, Index kind, const ClassText& text) {
    for (const Name& method : text.announced_methods) {
        const bool written = method.key == "process" || !shared.symbols.classes_with(kind, method.key).empty();
        if (written) continue;
        shared.diagnostics.attempt([&] {
            shared.symbols.give_up_if_doubtful(method);
            throw Mistake(method.span, fmt::format("this method is never written; add {}.{}: Method to the "
                                                   "Process Section",
                                                   text.name.text, method.text));
        });
    }
}

}  // namespace

Code compile(Source source) {
    Code code{std::move(source)};
    Diagnostics diagnostics{code.source};
    const ModelText model = parse(code.source, diagnostics);
    Symbols symbols{model, code, diagnostics};
    Compilation shared{code, symbols, diagnostics};

    RoutineCompiler{shared, code.set_parameters, main_class}.parameters(model.parameters);
    RoutineCompiler{shared, code.set_globals, main_class}.first_values(model.globals);
    RoutineCompiler{shared, code.report_kpis, main_class}.kpis(model.kpis);
    for (Index kind = 0; kind < code.classes.size(); ++kind) {
        const ClassText* const text = symbols.text_of(kind);
        if (text == nullptr) continue;
        check_announced_methods(shared, kind, *text);
        if (const Index routine = symbols.initialiser_of(kind); routine != no_index) {
            RoutineCompiler{shared, routine, kind}.first_values(text->attributes);
        }
    }
    for (const Symbols::Body& body : symbols.bodies())
        RoutineCompiler{shared, body.routine, body.owner}.body(*body.text);
    check_purity(shared);
    diagnostics.throw_if_any();
    return code;
}

}  // namespace hawser::language
