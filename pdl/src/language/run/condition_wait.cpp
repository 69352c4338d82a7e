#include "language/run/condition_wait.hpp"
#include "language/run/time_out.hpp"

namespace hawser::language {

namespace {

/// A ConditionWait cannot be moved, but a part of a larger wait must be.
struct ConditionPart : detail::ClauseBase {
    explicit ConditionPart(ConditionWait& own) : condition(&own) {}

    [[nodiscard]] bool over() const { return is_cut_short || condition->is_over_now(); }
    /// Called after `Resume` or a lost claim. The time has not run out then.
    void abandoned() { is_cut_short = true; }
    void begin(detail::Wait& wait) const {
        condition->prepare();
        condition->begin(wait);
    }
    void end() const { condition->end(); }
    void complete() const {}
    [[nodiscard]] std::string describe(detail::Wording wording) const { return condition->describe(wording); }

    ConditionWait* condition;
    bool is_cut_short = false;
};

}  // namespace

Process ConditionWait::wait_with_time_out() {
    detail::Control::set_site(interpreter_.actor, interpreter_.site());
    const bool is_met = co_await await_clause(interpreter_, ConditionPart{*this}, &interpreter_.operand(Side::c));
    interpreter_.result() = Value::boolean(is_met);
}

void ConditionWait::prepare() {
    static_cast<void>(interpreter_.wait_is_over(evaluation_));
    evaluation_is_fresh_ = true;
}

bool ConditionWait::over() {
    if (interpreter_.wait_is_over(evaluation_)) return true;
    subscribe();
    return false;
}

// After an interrupt the evaluation is out of date, but the kernel then asks `over` anyway.
void ConditionWait::begin(detail::Wait& wait) {
    wait_ = &wait;
    if (interpreter_.awaited().polled) wait.poll();
    if (std::exchange(evaluation_is_fresh_, false)) subscribe();
}

void ConditionWait::end() {
    wait_ = nullptr;
    watches_.clear();
    kernel_.calendar.withdraw(*this);
    clock_waiter_.follow(kernel_, false);
}

void ConditionWait::subscribe() {
    if (!interpreter_.awaited().polled) {
        watches_.clear();
        for (const Watchable* const watched : evaluation_.reads) watches_.emplace_back(*watched);
        for (detail::Watch& watch : watches_) watch.begin(*this);
        if (!evaluation_.reads_ramp && !on_calendar() && !clock_waiter_.listed()) return;
        if (evaluation_.is_nonlinear) wait_->poll();
    }
    clock_waiter_.follow(kernel_, evaluation_.is_nonlinear);
    if (!on_calendar() || kernel_.calendar.entry_of(*this).time() != evaluation_.alarm) {
        kernel_.calendar.withdraw(*this);
        if (evaluation_.alarm != forever) kernel_.calendar.schedule(*this, evaluation_.alarm);
    }
}

std::string ConditionWait::describe(detail::Wording wording) const {
    return wording == detail::Wording::for_trace ? "a condition" : interpreter_.describe_wait();
}

}  // namespace hawser::language
