#include "language/run/condition_wait.hpp"
#include <algorithm>
#include "language/run/time_out.hpp"

namespace hawser::language {

namespace {

/// So many waits for one condition are computed faster one by one.
constexpr std::size_t few = 8;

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
    detail::Control::set_site(interpreter.actor, interpreter.site());
    const bool is_met = co_await await_clause(interpreter, ConditionPart{*this}, &interpreter.operand(Side::c));
    interpreter.result() = Value::boolean(is_met);
}

void ConditionWait::prepare() {
    waiting_ = &interpreter.world.wait_groups.waiting[interpreter.instruction().index];
    evaluation_.is_one_of_many = *waiting_ >= few;
    static_cast<void>(interpreter.wait_is_over(evaluation_));
    evaluation_is_fresh_ = true;
}

bool ConditionWait::over() {
    evaluation_.is_one_of_many = *waiting_ > few;
    if (interpreter.wait_is_over(evaluation_)) return true;
    interpreter.world.slow_lines.count_evaluation(interpreter.position());
    subscribe();
    return false;
}

// After an interrupt the evaluation is out of date, but the kernel then asks `over` anyway.
void ConditionWait::begin(detail::Wait& wait) {
    wait_ = &wait;
    ++*waiting_;
    if (std::exchange(evaluation_is_fresh_, false)) subscribe();
}

void ConditionWait::end() {
    if (wait_ == nullptr) return;
    if (group_) interpreter.world.wait_groups.leave(group_, *wait_);
    --*waiting_;
    wait_ = nullptr;
    watches_.clear();
    later_watches_.clear();
    kernel_.calendar.withdraw(*this);
    follow(kernel_, false);
}

void ConditionWait::subscribe() {
    if (evaluation_.is_one_of_many || group_) [[unlikely]] {
        // An alarm has its own place among simultaneous events, which no leader can take over.
        WaitGroups& groups = interpreter.world.wait_groups;
        if (evaluation_.alarm != forever) {
            groups.leave(group_, *wait_);
        } else if (groups.join(group_, *wait_, interpreter)) {
            follow_leader();
            return;
        }
    }
    const Condition& condition = interpreter.awaited();
    // An alarm that moves by its last bit loses its place among simultaneous events. A deferred one would keep it.
    constexpr std::size_t few_that_round = 100;
    const bool can_defer = condition.reads_clock && !condition.polled && kernel_.outer == nullptr &&
                           evaluation_.is_one_of_many && (!evaluation_.rounds_alarm || *waiting_ > few_that_round);
    if (!can_defer && (condition.polled || condition.reads_clock || evaluation_.is_nonlinear)) {
        wait_->poll();
    } else {
        watch_reads();
    }
    if (can_defer) {
        constexpr int most_steps = 300;
        steps_left_ = most_steps;
        wait_->stop_polling();
        defer(kernel_, std::max(evaluation_.is_nonlinear ? 0 : evaluation_.steady_until, moment_after(kernel_.now)));
    } else {
        follow(kernel_, evaluation_.is_nonlinear);
    }
    if (evaluation_.alarm != forever || on_calendar()) set_alarm();
}

void ConditionWait::follow_leader() {
    evaluation_.reads.assign(interpreter.awaited().inputs->attributes.empty() ? 0 : 1, &interpreter.self().object());
    watch_reads();
    wait_->stop_polling();
    kernel_.calendar.withdraw(*this);
    follow(kernel_, false);
}

void ConditionWait::watch_reads() {
    // A leader must hear of its own inputs, also of those that this computation did not come to.
    if (group_ && !interpreter.awaited().inputs->attributes.empty()) evaluation_.add_read(interpreter.self().object());
    watches_.clear();
    later_watches_.clear();
    for (const Watchable* const watched : evaluation_.reads) watches_.emplace_back(*watched);
    for (detail::Watch& watch : watches_) watch.begin(*this);
}

void ConditionWait::set_alarm() {
    if (on_calendar() && kernel_.calendar.entry_of(*this).time() == evaluation_.alarm) return;
    kernel_.calendar.withdraw(*this);
    if (evaluation_.alarm != forever) kernel_.calendar.schedule(*this, evaluation_.alarm);
}

void ConditionWait::end_deferral(Time until, Time horizon) {
    if (const Time later = evaluation_.is_nonlinear ? look_ahead(until, horizon) : until; later > until) {
        defer(kernel_, later);
        return;
    }
    wait_->poll();
    follow(kernel_, evaluation_.is_nonlinear);
    // The alarm is set again from this instant, so that its rounding does not depend on the deferral.
    if (evaluation_.alarm != forever && evaluation_.span.high != kernel_.now) wait_->mark_for_check();
}

Time ConditionWait::look_ahead(Time until, Time horizon) {
    const Time from = std::nextafter(until, 0);
    const Time shortest = 1e-7 * std::max(1.0, until);
    step_ = std::max(step_, shortest);
    for (bool is_first = true; --steps_left_ > 0 && step_ >= shortest; is_first = false) {
        const bool tries_all = is_first && horizon == forever;
        const Time later = std::min(tries_all ? forever : until + step_, evaluation_.steady_until);
        if (later <= until) break;
        const auto reads = reads_while_unmet(interpreter, {from, later});
        if (!tries_all) step_ *= reads ? 2 : 0.25;
        if (!reads) continue;
        for (const Watchable* const watched : *reads) {
            if (std::ranges::count(evaluation_.reads, watched) > 0) continue;
            evaluation_.reads.push_back(watched);
            later_watches_.emplace_front(*watched).begin(*this);
        }
        return later;
    }
    return until;
}

std::string ConditionWait::describe(detail::Wording wording) const {
    return wording == detail::Wording::for_trace ? "a condition" : interpreter.describe_wait();
}

}  // namespace hawser::language
