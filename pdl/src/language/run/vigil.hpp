// The clause behind `Advance(condition)`. It watches what the condition read the last time that it was computed:
// while none of that changes, neither can the answer.
#pragma once

#include "language/run/interpreter.hpp"
#include "language/run/lookout.hpp"

namespace hawser::language {

class Vigil final : public detail::Defaults, detail::CalendarItem, detail::Watcher {
public:
    static constexpr bool always_completes = true;
    static constexpr bool acts = false;

    Vigil(Interpreter& interpreter, detail::Kernel& kernel) : interpreter_(interpreter), kernel_(kernel) {}

    /// Before the wait begins.
    void prepare();

    [[nodiscard]] bool over();
    /// The same, also outside a wait.
    [[nodiscard]] bool is_over_now() { return wait_ != nullptr ? over() : interpreter_.wait_is_over(readings_); }
    void begin(detail::Wait& wait);
    void end();
    void complete() {}
    [[nodiscard]] std::string describe(detail::Wording wording) const;

private:
    void subscribe();
    /// The alarm: the clock has reached a time that the condition compares it with.
    void on_due() override { wait_->suspect(); }
    [[nodiscard]] std::string event_name() const override { return wait_->event_name(); }
    [[nodiscard]] Site event_site() const override { return wait_->event_site(); }

    Interpreter& interpreter_;
    detail::Kernel& kernel_;
    Readings readings_;
    bool readings_are_fresh_ = false;
    std::vector<detail::Watch> watches_;
    Outlook outlook_{interpreter_};
};

}  // namespace hawser::language
