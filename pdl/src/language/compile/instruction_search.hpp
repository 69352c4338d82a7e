// Finds the instructions that pass a test, also in the methods that may be called.
#pragma once

#include <functional>
#include "language/compile/bytecode.hpp"

namespace hawser::language {

class InstructionSearch {
public:
    using Test = std::function<bool(const Instruction&)>;

    InstructionSearch(const Code& code, Test test);
    /// For the instructions that have one of these effects.
    InstructionSearch(const Code& code, Effects effects)
        : InstructionSearch(code, [effects](const Instruction& one) { return one.has(effects); }) {}

    /// The first instruction from `start` up to `end` that passes the test, or calls a method in which one may.
    [[nodiscard]] std::optional<Index> first_in(Index start, Index end) const;
    [[nodiscard]] std::optional<Index> first_in(const Routine& routine) const {
        return first_in(routine.start, routine.end);
    }

private:
    // The nodes of the call graph are the routines, and then the member names, which stand for all their methods.
    [[nodiscard]] Index node_of_name(Index name) const { return static_cast<Index>(code_.routines.size()) + name; }
    [[nodiscard]] std::optional<Index> callee_of(const Instruction& instruction) const;

    const Code& code_;
    Test test_;
    std::vector<bool> reaches_;
};

}  // namespace hawser::language
