// The end of a switch between two stacks. After one, the processor foresees no return from a function rightly. So the
// functions that switch end in a jump, and their callers do inline the one thing that is left.
#pragma once

namespace hawser::detail {

/// Where a stack has stopped.
struct StackTop;

struct [[nodiscard]] Landing {
    StackTop* left;
    StackTop** kept_in;

    void land() const { *kept_in = left; }
};

}  // namespace hawser::detail
