// The instructions in the form that the fast path runs. A fused instruction includes the loads of its operands and the
// use of its result: it reads and writes constants, global variables and Self's attributes where they are.
#pragma once

#include "language/compile/bytecode.hpp"

namespace hawser::language {

class Interpreter;
class Signal;

struct FusedInstruction {
    /// Gives the instruction that begins the next chain, or null if the fast path has stopped.
    using Action = const FusedInstruction* (*)(Interpreter&, const FusedInstruction&);
    enum class Base : std::uint8_t { frame, constants, globals, own_attributes, clock };
    static constexpr std::size_t bases = 5;
    struct Address {
        std::uint32_t offset = 0;  ///< In bytes.
        Base base = Base::frame;
    };
    /// What becomes of the result.
    enum class Use : std::uint8_t { frame, global, own_attribute, test, delay };

    Action own = nullptr;
    Action then = nullptr;  ///< The handler of the next, unless the chain ends here.
    const FusedInstruction* next = nullptr;
    Address b{};
    Address c{};
    std::uint32_t a = 0;  ///< In bytes, from the base that goes with the Use.
    Index index = 0;

    // For a result that goes to a variable:
    bool admits_numbers = false;
    Index admitted_class = no_index;
    const Signal* signal = nullptr;  ///< Of a global variable.

    // For a jump, or a result that is tested. Without a target, the other outcome makes the process wait.
    bool goes_on_if = false;
    std::uint32_t work = 0;
    const FusedInstruction* target = nullptr;

    // In the unusual case, the general loop runs these instructions instead. Any that it repeats have no effect.
    const Instruction* first = nullptr;
    const Instruction* last = nullptr;
};

struct QuickForm {
    FusedInstruction::Action action = nullptr;  ///< Null if the instruction has no quick form with that Use.
    int loads = 0;                              ///< How many of `b` and `c` may be fused with their loads.
    bool gives = false;                         ///< It has a result, in `a`.
    bool is_pure = false;                       ///< It does nothing else.
};
[[nodiscard]] QuickForm quick_form(const Code& code, const Instruction& one,
                                   FusedInstruction::Use use = FusedInstruction::Use::frame);

/// The handler of an instruction that has no quick form.
const FusedInstruction* leave_to_interpreter(Interpreter& interpreter, const FusedInstruction& fused);

/// Gives one for each instruction, beginning at that instruction. So a run can change between the two forms anywhere.
/// Call it when the Parameters have their values.
[[nodiscard]] std::vector<FusedInstruction> fuse(World& world);

}  // namespace hawser::language
