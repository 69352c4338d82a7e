// The instructions once more, in the form that runs fastest. A stride is an instruction together with the loads before
// it: it takes constants, global variables and Self's attributes from where they are.
#pragma once

#include "language/compile/code.hpp"

namespace hawser::language {

class Hurry;
struct Stride;

/// Where a chain of strides has ended.
struct Halt {
    enum class Why : std::uint8_t { goes_on, waits, is_unusual };

    const Stride* at;
    Why why;
};

struct Stride {
    using Action = Halt (*)(Hurry&, const Stride&);
    enum class Base : std::uint8_t { frame, constants, globals, own_attributes };
    struct Address {
        std::uint32_t offset = 0;  ///< In bytes.
        Base base = Base::frame;
    };
    /// The op of a stride that has no quick form.
    static constexpr Op general = Op::mark;

    Op op = general;
    std::uint8_t length = 1;  ///< How many instructions it stands for.
    std::uint32_t a = 0;      ///< In bytes, in the frame.
    Address b{};
    Address c{};
    Index index = 0;  ///< Of a jump, the work that it counts as.
    const Instruction* last = nullptr;
    const Stride* next = nullptr;
    const Stride* target = nullptr;
    Action own = nullptr;
    Action then = nullptr;  ///< That of the next, unless the chain is long enough.
};

[[nodiscard]] Stride::Action action_of(Op op);

/// One for each instruction, which begins there. So a run can change between the two forms anywhere.
[[nodiscard]] std::vector<Stride> strides_of(const Code& code);

}  // namespace hawser::language
