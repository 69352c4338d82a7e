// Looks ahead for the conditions that rest on the clock in no straight way, as far as the next event. Its alarm is set
// only for a time at which one of them holds, so a condition that never will keeps no run going.
#pragma once

#include <hawser/engine/detail/kernel/kernel.hpp>

namespace hawser::language {

class Interpreter;

/// A waiting condition, as the lookout knows it.
class Outlook : public detail::ListLink<Outlook> {
public:
    explicit Outlook(Interpreter& waiting) : interpreter(waiting) {}

    /// After each computing of the condition, and when its wait ends.
    void follow(detail::Kernel& kernel, bool is_needed) {
        if (is_needed || listed()) [[unlikely]]
            tell_lookout(kernel, is_needed);
    }

    Interpreter& interpreter;

private:
    void tell_lookout(detail::Kernel& kernel, bool is_needed);

    class Lookout;
    Lookout* lookout_ = nullptr;
};

}  // namespace hawser::language
