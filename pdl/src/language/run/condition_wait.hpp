// The clause behind `Advance(condition)`. It watches what the condition read the last time that it was computed:
// while none of that changes, neither can the answer.
#pragma once

#include <hawser/pdl/detail/clauses/combined_clause.hpp>
#include "language/run/interpreter.hpp"
#include "language/run/wake_time_search.hpp"

namespace hawser::language {

class ConditionWait final : public detail::ClauseBase, detail::CalendarItem, detail::Watcher {
public:
    static constexpr bool always_completes = true;
    static constexpr bool acts = false;

    ConditionWait(Interpreter& interpreter, detail::Kernel& kernel) : interpreter_(interpreter), kernel_(kernel) {}

    /// The wait of `Within(t, until c)`.
    Process wait_with_time_out();
    /// Call it before the wait begins.
    void prepare();

    [[nodiscard]] bool over();
    /// As `over`, but it may also be called outside a wait.
    [[nodiscard]] bool is_over_now() { return wait_ != nullptr ? over() : interpreter_.wait_is_over(evaluation_); }
    void begin(detail::Wait& wait);
    void end();
    void complete() {}
    [[nodiscard]] std::string describe(detail::Wording wording) const;

private:
    void subscribe();
    /// The alarm: the clock has reached a time that the condition compares it with.
    void on_due() override { wait_->mark_for_check(); }
    [[nodiscard]] std::string event_name() const override { return wait_->event_name(); }
    [[nodiscard]] Site event_site() const override { return wait_->event_site(); }

    Interpreter& interpreter_;
    detail::Kernel& kernel_;
    Evaluation evaluation_;
    bool evaluation_is_fresh_ = false;
    std::vector<detail::Watch> watches_;
    ClockWaiter clock_waiter_{interpreter_};
};

}  // namespace hawser::language
