// Finds what each condition takes from its own process. Processes that agree in that get the same answer.
#include <algorithm>
#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

namespace {

bool is_call(const Instruction& one) { return is_any_of(one.op, Op::call, Op::call_member); }

std::vector<Register> registers_read_by(const Code& code, const Condition& condition) {
    std::set<Register> read{code.instructions[condition.end].b};
    for (Index at = condition.start; at < condition.end; ++at) {
        const Instruction& one = code.instructions[at];
        read.insert(one.b);
        if (!is_call(one) && one.op != Op::latest && (one.builtin == nullptr || !takes_list(*one.builtin)))
            read.insert(one.c);
    }
    for (Index at = condition.start; at < condition.end; ++at) read.erase(code.instructions[at].a);
    read.erase(0);
    const Register frame_size = code.routine_at(condition.end).frame_size;
    return {read.begin(), read.lower_bound(frame_size)};
}

/// Follows Self through a condition and the methods that it may call.
class SelfUse {
public:
    explicit SelfUse(const Compilation& shared) : shared_(shared), code_(shared.code) {}

    /// False if the instructions do more with Self than read its attributes, or are too many to look at.
    bool reads_only_attributes(Index start, Index end) {
        for (Index at = start; at < end; ++at) {
            const Instruction& one = code_.instructions[at];
            if (--steps_left_ < 0) return false;
            if (!shared_.uses_of_self.contains(at)) continue;
            if (one.op == Op::get_attribute) {
                attributes.insert(one.index);
            } else if (const Instruction* const call = call_on(at, end); call == nullptr || !follow(*call)) {
                return false;
            }
        }
        return true;
    }

    std::set<Index> attributes;

private:
    /// The call for whose Self this instruction is the `move`, or null.
    [[nodiscard]] const Instruction* call_on(Index at, Index end) const {
        const Instruction& move = code_.instructions[at];
        if (move.op != Op::move) return nullptr;
        for (Index next = at + 1; next < end && code_.instructions[next].a != move.a; ++next) {
            const Instruction& one = code_.instructions[next];
            if (one.b == move.a) return is_call(one) ? &one : nullptr;
        }
        return nullptr;
    }
    bool follow(const Instruction& call) {
        if (call.op == Op::call) return follow(call.index);
        attributes.insert(call.index);
        return std::ranges::all_of(code_.classes,
                                   [&](const Class& kind) { return follow(kind.members[call.index].routine); });
    }
    bool follow(Index routine) {
        return routine == no_index || !visited_.insert(routine).second ||
               reads_only_attributes(code_.routines[routine].start, code_.routines[routine].end);
    }

    const Compilation& shared_;
    const Code& code_;
    std::set<Index> visited_;
    int steps_left_ = 1000;
};

}  // namespace

void find_condition_inputs(Compilation& shared) {
    for (Condition& condition : shared.code.conditions) {
        SelfUse use{shared};
        if (!condition.pure || shared.uses_of_self.contains(condition.end) ||
            !use.reads_only_attributes(condition.start, condition.end))
            continue;
        condition.inputs = {registers_read_by(shared.code, condition), {use.attributes.begin(), use.attributes.end()}};
    }
}

}  // namespace hawser::language
