#include "language/run/wake_time_search.hpp"
#include <hawser/engine/text/strings.hpp>
#include "language/run/interpreter.hpp"

namespace hawser::language {

namespace {

/// Follows every path that the span leaves open. False is certain, and true is not.
bool may_be_over(Interpreter& waiting, Evaluation& evaluation, Interval span, std::size_t& effort,
                 std::vector<const Watchable*>* reads = nullptr) try {
    evaluation.over_interval = true;
    evaluation.forks.clear();
    for (std::size_t path = 0; path < Evaluation::most_paths; ++path) {
        ++effort;
        evaluation.forks_passed = 0;
        if (waiting.evaluate_condition(evaluation, span)) return true;
        if (reads != nullptr) reads->insert(reads->end(), evaluation.reads.begin(), evaluation.reads.end());
        std::vector<Evaluation::Fork>& forks = evaluation.forks;
        while (!forks.empty() && ++forks.back().taken == forks.back().ways) forks.pop_back();
        if (forks.empty()) return false;
    }
    return true;
} catch (const Evaluation::Undecided&) {
    constexpr std::size_t cost_of_throwing = 10;
    effort += cost_of_throwing;
    return true;
} catch (const ModelError&) {
    constexpr std::size_t cost_of_failing = 50;
    effort += cost_of_failing;
    return true;
}

// An error counts as the end of the wait, so that it is raised when that time has come.
bool is_over_at(Interpreter& waiting, Evaluation& evaluation, Time time) try {
    evaluation.over_interval = false;
    return waiting.evaluate_condition(evaluation, {std::nextafter(time, 0), time});
} catch (const ModelError&) {
    return true;
}

/// The first time up to the horizon at which the wait would be over if nothing else changed; or else `forever`.
/// It takes ever longer steps where the condition cannot hold, and halves a step where it may, down to one moment.
Time first_moment(Interpreter& waiting, Time horizon) {
    const std::uint64_t most_effort = std::max<std::uint64_t>(waiting.world.kernel.instant_limit, 50'000);
    constexpr std::size_t steps_between_looks = 16;
    constexpr int most_failures = 3;
    int& failures = waiting.world.failed_searches[waiting.instruction().index];
    if (failures == most_failures) return forever;
    Evaluation evaluation;
    std::size_t effort = 0;
    Time from = waiting.world.kernel.now;
    Time length = horizon == forever ? 1 : (horizon - from) / 2;
    for (std::size_t step = 0; from < horizon; ++step) {
        if (step % steps_between_looks == 0 && !may_be_over(waiting, evaluation, {from, horizon}, effort)) break;
        if (effort > most_effort) {
            ++failures;
            waiting.world.results.warn(
                waiting.spans().b,
                "no time was found at which this holds, nor that it never does, so this wait may end "
                "late or never; check that it can hold, as \">= 22 and < 6\" cannot, or write it so that it reads the "
                "clock only once");
            break;
        }
        const Time until = std::min(horizon, std::max(from + length, moment_after(from)));
        if (until == forever) break;
        length = until - from;
        const bool may = may_be_over(waiting, evaluation, {from, until}, effort);
        if (may && until != moment_after(from)) {
            length /= 3;
        } else if (may && is_over_at(waiting, evaluation, until)) {
            // By rounding, (Now + 6) mod 24 is 8 just before time 2. The wait must still tie with the events at 2.
            const std::optional<DateScale>& dates = waiting.world.model.dates;
            const std::optional<Time> second = dates ? dates->second_near(until) : std::nullopt;
            const Time round = second ? *second : text::to_number(fmt::format("{:.13g}", until)).value_or(until);
            return round > until && is_over_at(waiting, evaluation, round) ? round : until;
        } else {
            from = until;
            length *= 2;
        }
    }
    return forever;
}

}  // namespace

bool ends_with_time(Interpreter& waiting) {
    Evaluation evaluation;
    return is_over_at(waiting, evaluation, waiting.world.kernel.now) || first_moment(waiting, forever) != forever;
}

std::optional<std::vector<const Watchable*>> reads_while_unmet(Interpreter& waiting, Interval span) {
    Evaluation evaluation;
    std::size_t effort = 0;
    std::vector<const Watchable*> reads;
    evaluation.is_one_of_many = true;
    if (may_be_over(waiting, evaluation, span, effort, &reads) || evaluation.may_set_alarm) return std::nullopt;
    return reads;
}

void warn_if_time_never_comes(Interpreter& waiting) {
    if (!is_advance(waiting.instruction().op) || !waiting.awaited().on_clock_alone || waiting.awaited().limited) return;
    if (ends_with_time(waiting)) return;
    waiting.world.results.warn(
        waiting.spans().b,
        "a process waits here for a time that will never come; check its limits, and for an hour of each day "
        "write Now mod 24");
}

/// One search serves all models of a simulation. It is a wait that is examined last and never ends, so it sees the
/// calendar as it is when the clock is about to move.
class ClockWaiter::WakeTimeSearch final : public detail::OwnedBySimulation, public detail::Wait {
public:
    static WakeTimeSearch& of(detail::Kernel& kernel) {
        for (OwnedBySimulation& owned : kernel.owned_objects) {
            if (auto* const search = dynamic_cast<WakeTimeSearch*>(&owned)) return *search;
        }
        return *new WakeTimeSearch(kernel);
    }
    ~WakeTimeSearch() override {
        close();
        kernel_.calendar.withdraw(alarm_);
    }

    detail::List<ClockWaiter> waiters;
    std::multimap<Time, ClockWaiter*> deferred;

private:
    /// After any event, the conditions on the clock are computed again.
    struct Alarm final : detail::CalendarItem {
        void on_due() override {}
        [[nodiscard]] std::string event_name() const override { return "a condition on the clock"; }
    };

    explicit WakeTimeSearch(detail::Kernel& kernel) : kernel_(kernel) {
        kernel.owned_objects.push(*this);
        constexpr std::uint64_t last_ticket = std::uint64_t{1} << 47U;
        const std::uint64_t tickets = kernel.conditions.tickets();
        kernel.conditions.continue_from(last_ticket);
        open(kernel.conditions);
        kernel.conditions.continue_from(tickets);
    }

    bool over() override {
        kernel_.calendar.withdraw(alarm_);
        const detail::Entry next = kernel_.calendar.first();
        const Time horizon = next.event != nullptr ? next.time() : forever;
        Time first = horizon;
        const auto search = [&](const ClockWaiter& waiter) {
            if (first > kernel_.now && kernel_.events() <= waiter.last_event)
                first = std::min(first, first_moment(waiter.interpreter, first));
        };
        for (const ClockWaiter& waiter : waiters) search(waiter);
        while (!deferred.empty() && deferred.begin()->first <= first && deferred.begin()->first != forever) {
            const auto [until, waiter] = *deferred.begin();
            deferred.erase(*std::exchange(waiter->deferral_, std::nullopt));
            waiter->end_deferral(until, first);
            if (waiter->listed()) search(*waiter);
        }
        if (deferred.empty() && !kernel_.conditions.checking()) stop_polling();
        if (first < horizon) kernel_.calendar.schedule(alarm_, first);
        return false;
    }
    void on_due() override {}
    [[nodiscard]] std::string description() const override { return alarm_.event_name(); }
    [[nodiscard]] std::string event_name() const override { return alarm_.event_name(); }

    detail::Kernel& kernel_;
    Alarm alarm_;
};

void ClockWaiter::update_search(detail::Kernel& kernel, bool is_needed) {
    detail::Kernel& outermost = kernel.outermost();
    if (!is_needed) unlist();
    // A search that is gone has taken its deferrals with it.
    if (const auto deferral = std::exchange(deferral_, std::nullopt); deferral && !outermost.closing)
        search_->deferred.erase(*deferral);
    if (outermost.closing) return;
    if (search_ == nullptr) search_ = &WakeTimeSearch::of(outermost);
    if (is_needed && !listed()) search_->waiters.push_back(*this);
    search_->mark_for_check();
}

void ClockWaiter::defer(detail::Kernel& kernel, Time until) {
    update_search(kernel, false);
    deferral_ = search_->deferred.emplace(until, this);
    search_->poll();
}

}  // namespace hawser::language
