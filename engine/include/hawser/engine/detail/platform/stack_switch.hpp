// The result of a switch between fiber stacks. After a switch the processor mispredicts every return, so the switching
// functions end in a jump, and their callers call `finish` inline.
#pragma once

namespace hawser::detail {

/// The saved stack pointer of a suspended stack.
struct StackTop;

struct [[nodiscard]] StackSwitch {
    StackTop* left;
    StackTop** kept_in;

    void finish() const { *kept_in = left; }
};

}  // namespace hawser::detail
