// The clause behind `Advance(condition)`. It watches what the condition read the last time that it was computed:
// while none of that changes, neither can the answer. If many processes wait for one condition, they form WaitGroups,
// and a condition on the clock is deferred in place of being computed after each event.
#pragma once

#include <hawser/pdl/detail/clauses/combined_clause.hpp>
#include "language/run/interpreter.hpp"
#include "language/run/wake_time_search.hpp"

namespace hawser::language {

class ConditionWait final : public detail::ClauseBase, detail::CalendarItem, detail::Watcher, ClockWaiter {
public:
    static constexpr bool always_completes = true;
    static constexpr bool acts = false;

    ConditionWait(Interpreter& waiting, detail::Kernel& kernel) : ClockWaiter(waiting), kernel_(kernel) {}

    /// The wait of `Within(t, until c)`.
    Process wait_with_time_out();
    /// Call it before the wait begins.
    void prepare();

    [[nodiscard]] bool over();
    /// As `over`, but it may also be called outside a wait.
    [[nodiscard]] bool is_over_now() { return wait_ != nullptr ? over() : interpreter.wait_is_over(evaluation_); }
    void begin(detail::Wait& wait);
    void end();
    void complete() {}
    [[nodiscard]] std::string describe(detail::Wording wording) const;

private:
    void subscribe();
    void follow_leader();
    void watch_reads();
    void set_alarm();
    void end_deferral(Time until, Time horizon) override;
    /// Gives a later time before which a condition that is not linear cannot hold; or else `until`.
    [[nodiscard]] Time look_ahead(Time until, Time horizon);
    /// The alarm: the clock has reached a time that the condition compares it with.
    void on_due() override { wait_->mark_for_check(); }
    [[nodiscard]] std::string event_name() const override { return wait_->event_name(); }
    [[nodiscard]] Site event_site() const override { return wait_->event_site(); }

    detail::Kernel& kernel_;
    Evaluation evaluation_;
    bool evaluation_is_fresh_ = false;
    std::vector<detail::Watch> watches_;
    std::forward_list<detail::Watch> later_watches_;  // For what the condition would read while it is deferred.
    std::size_t* waiting_ = nullptr;                  // The count of WaitGroups that includes this wait.
    WaitGroups::Place group_;
    Time step_ = 1;  // Of `look_ahead`.
    int steps_left_ = 0;
};

}  // namespace hawser::language
