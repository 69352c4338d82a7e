// The instructions in the form that the fast path runs. A fused instruction includes the loads before it: it takes
// constants, global variables and Self's attributes from where they are.
#pragma once

#include "language/compile/bytecode.hpp"

namespace hawser::language {

class FastPath;
struct FusedInstruction;

/// Where a chain of handlers has ended.
struct ChainEnd {
    enum class Why : std::uint8_t { goes_on, waits, is_unusual };

    const FusedInstruction* at;
    Why why;
};

struct FusedInstruction {
    using Action = ChainEnd (*)(FastPath&, const FusedInstruction&);
    enum class Base : std::uint8_t { frame, constants, globals, own_attributes };
    struct Address {
        std::uint32_t offset = 0;  ///< In bytes.
        Base base = Base::frame;
    };
    /// The op of an instruction that has no quick form.
    static constexpr Op general = Op::trace_line;

    Op op = general;
    std::uint8_t length = 1;  ///< How many instructions it stands for.
    std::uint32_t a = 0;      ///< In bytes, in the frame.
    Address b{};
    Address c{};
    Index index = 0;  ///< For a jump, its units of work.
    const Instruction* last = nullptr;
    const FusedInstruction* next = nullptr;
    const FusedInstruction* target = nullptr;
    Action own = nullptr;
    Action then = nullptr;  ///< The handler of the next, unless the chain ends here.
    const Instruction* first = nullptr;
};

struct QuickForm {
    FusedInstruction::Action action = nullptr;  ///< Null if the instruction has no quick form.
    int loads = 0;                              ///< How many of `b` and `c` may be fused with their loads.
};
[[nodiscard]] QuickForm quick_form(const Code& code, const Instruction& one);

/// Gives one for each instruction, beginning at that instruction. So a run can change between the two forms anywhere.
[[nodiscard]] std::vector<FusedInstruction> fuse(const Code& code);

}  // namespace hawser::language
