#include "language/compile/instruction_search.hpp"

namespace hawser::language {

InstructionSearch::InstructionSearch(const Code& code, Test test)
    : code_(code), test_(std::move(test)), reaches_(code.routines.size() + code.member_names.size()) {
    std::vector<std::vector<Index>> callers(reaches_.size());
    for (const Class& kind : code.classes) {
        for (Index name = 0; name < kind.members.size(); ++name) {
            const Index routine = kind.members[name].routine;
            if (routine != no_index) callers[routine].push_back(node_of_name(name));
        }
    }
    std::vector<Index> pending;
    for (Index routine = 0; routine < code.routines.size(); ++routine) {
        for (Index at = code.routines[routine].start; at < code.routines[routine].end; ++at) {
            const Instruction& instruction = code.instructions[at];
            if (test_(instruction)) pending.push_back(routine);
            if (const auto callee = callee_of(instruction)) callers[*callee].push_back(routine);
        }
    }
    while (!pending.empty()) {
        const Index node = pending.back();
        pending.pop_back();
        if (reaches_[node]) continue;
        reaches_[node] = true;
        pending.insert(pending.end(), callers[node].begin(), callers[node].end());
    }
}

std::optional<Index> InstructionSearch::first_in(Index start, Index end) const {
    for (Index at = start; at < end; ++at) {
        const auto callee = callee_of(code_.instructions[at]);
        if (callee ? reaches_[*callee] : test_(code_.instructions[at])) return at;
    }
    return std::nullopt;
}

std::optional<Index> InstructionSearch::callee_of(const Instruction& instruction) const {
    if (instruction.op == Op::call) return instruction.index;
    if (instruction.op == Op::call_member) return node_of_name(instruction.index);
    return std::nullopt;
}

}  // namespace hawser::language
