#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <hawser/engine/kernel/kernel.hpp>
#include <hawser/engine/process/actor.hpp>
#include <hawser/engine/text/format.hpp>
#include <vector>

namespace hawser::detail {

constinit thread_local Kernel* running_kernel = nullptr;

void fail_here(std::string_view message, Site site) {
    if (running_kernel != nullptr) running_kernel->fail(message, site);
    throw ModelError(site.file != nullptr ? fmt::format("{}: {}", site.text(), message) : std::string{message});
}

/// Marks the kernel as running on this thread, for one call of run or step.
class Kernel::Scope : Pinned {
public:
    explicit Scope(Kernel& kernel) : kernel_(kernel), outer_(running_kernel) {
        if (kernel.running_) kernel.fail("the simulation is already running; a process can only stop() it");
        kernel.has_run_ = kernel.running_ = true;
        kernel.stopping_ = false;
        running_kernel = &kernel;
    }
    ~Scope() {
        kernel_.running_ = false;
        running_kernel = outer_;
    }

private:
    Kernel& kernel_;
    Kernel* outer_;
};

[[gnu::always_inline]] inline void Kernel::dispatch(CalendarItem& event) {
    if (event.is_actor_) [[likely]] {
        static_cast<Actor&>(event).run_process(*this);
    } else {
        event.on_due();
    }
}

[[gnu::always_inline]] inline bool Kernel::run_next(Time limit) {
    if (!conditions.idle()) {
        if (Wait* const wait = conditions.first_over()) {
            dispatch(*wait);
            return true;
        }
    }
    if (calendar.heap_empty()) [[unlikely]]
        return calendar.uses_foreign_list() && run_next_foreign(limit);
    const Time time = calendar.top_time();
    if (time > limit) [[unlikely]]
        return false;
    now = time;
    dispatch(calendar.pop());
    return true;
}

bool Kernel::run_next_foreign(Time limit) {
    const std::optional<Notice> notice = calendar.first();
    if (!notice || notice->time > limit) return false;
    if (notice->time < now) {
        fail(fmt::format("the event list gave an event of t={} only now; first() must give the smallest notice",
                         format_number(notice->time)));
    }
    now = notice->time;
    calendar.withdraw(*notice->event);
    dispatch(*notice->event);
    return true;
}

void Kernel::refuse_if_nested() const {
    if (outer != nullptr) fail("the simulation behind an adapter runs as a part of the outer one; run that instead");
}

bool Kernel::run(Time limit) {
    refuse_if_nested();
    const Scope scope{*this};
    limit = std::min(limit, std::numeric_limits<Time>::max());  // What is due at infinity never happens.
    try {
        for_all([](Kernel& kernel) {
            if (!kernel.observers.empty()) kernel.reach();
            for (Observer& observer : kernel.observers) observer.before_run();
        });
        if (stopping_) return false;
        while (run_next(limit)) {
            if (++events_ >= next_checkpoint_) [[unlikely]] {
                if (!checkpoint()) return false;
            }
        }
    } catch (...) {
        rethrow_located();
    }
    return true;
}

Kernel::Due Kernel::run_instant(Priority first) {
    const Scope scope{*this};
    try {
        for (Priority last = first;; last = {}) {
            if (Wait* const wait = conditions.idle() ? nullptr : conditions.first_over()) {
                dispatch(*wait);
            } else {
                const bool in_heap = !calendar.heap_empty();
                const Due due = in_heap ? Due{calendar.top_time(), calendar.top_priority()} : next_timed();
                if (due.time > now || due.priority.value > std::max(last.value, 0)) return due;
                if (in_heap) {
                    dispatch(calendar.pop());
                } else {
                    run_next_foreign(now);
                }
            }
            if (++events_ >= next_checkpoint_ && !checkpoint() && outer != nullptr) return next_due();
        }
    } catch (...) {
        rethrow_located();
    }
}

bool Kernel::step(Time limit) {
    refuse_if_nested();
    const Scope scope{*this};
    try {
        if (!run_next(std::min(limit, std::numeric_limits<Time>::max()))) return false;
        if (++events_ >= next_checkpoint_) checkpoint();
    } catch (...) {
        rethrow_located();
    }
    return true;
}

Kernel::Due Kernel::next_due() {
    if (!conditions.idle()) {
        try {
            if (Wait* const wait = conditions.first_over()) {
                wait->suspect();
                return {now, Priority{INT16_MIN}, false, wait->ticket()};
            }
        } catch (...) {
            rethrow_located();
        }
    }
    return next_timed();
}

Kernel::Due Kernel::next_timed() {
    const std::optional<Notice> first = calendar.first();
    return first ? Due{first->time, Calendar::priority_of(*first), true, first->order} : Due{forever, {}};
}

void Kernel::stop() {
    stopping_ = true;
    next_checkpoint_ = 0;
    if (outer != nullptr) outer->stop();
}

void Kernel::add_observer(Observer& observer) {
    observers.push_back(observer);
    belongings.push(observer);
    next_checkpoint_ = 0;
}

bool Kernel::checkpoint() {
    for (Observer& observer : observers) observer.after_event();
    check_clock_moves();
    constexpr std::uint64_t interval = 4096;
    next_checkpoint_ = observers.empty() ? events_ + std::min(interval, instant_limit) : 0;
    return !stopping_;
}

// Every element may act a few times at one instant, so large models get more room.
std::uint64_t Kernel::patience() const {
    constexpr std::uint64_t events_per_element = 10;
    std::uint64_t allowed = instant_limit;
    for ([[maybe_unused]] const Actor& actor : actors) allowed += events_per_element;
    return std::max(allowed, instant_limit);
}

void Kernel::check_clock_moves() {
    if (now != standstill_.time) {
        standstill_ = {now, events_, 0};
        return;
    }
    const std::uint64_t count = events_ - standstill_.since_event;
    if (count < instant_limit) return;
    if (standstill_.patience == 0) standstill_.patience = patience();
    if (count >= standstill_.patience) fail_zero_time_loop();
}

// Watches the loop go round a little longer, to see who takes part.
void Kernel::fail_zero_time_loop() {
    constexpr int sample_size = 200;
    constexpr std::size_t most_names = 6;
    const std::uint64_t count = events_ - standstill_.since_event;
    std::vector<std::string> names;
    for (int i = 0; i < sample_size; ++i) {
        const CalendarItem* next = nullptr;
        if (Wait* const wait = conditions.first_over()) {
            wait->suspect();
            next = wait;
        } else if (const auto first = calendar.first(); first && first->time == now) {
            next = first->event;
        }
        if (next == nullptr) break;
        std::string name = next->event_name();
        if (names.size() < most_names && std::find(names.begin(), names.end(), name) == names.end()) {
            names.push_back(std::move(name));
        }
        run_next(now);
        ++events_;
    }
    standstill_ = {};
    fail(
        fmt::format("zero-time loop: {} events have run without time passing, lately {}; let one of them take time, "
                    "or raise set_instant_limit() if this is meant",
                    count, fmt::join(names, ", ")));
}

void Kernel::check_spinning(std::uint64_t waits, Site site) {
    if (spin_.event != events_) spin_ = {events_, 0};
    spin_.waits += waits;
    constexpr std::uint64_t waits_per_event = 10;  // They are cheaper than events.
    if (spin_.waits / waits_per_event <= instant_limit) return;
    spin_ = {};
    fail(
        "zero-time loop: this wait is over each time that it begins, so the process never yields; change what it "
        "waits for, or let the loop take time",
        site);
}

Time Kernel::time_at(Time time, const char* what, Site site) const {
    if (std::isnan(time)) fail(fmt::format("{}() was given a time that is not a number (NaN)", what), site);
    if (time < *clock) {
        fail(fmt::format("{}({}) lies in the past; it takes an absolute time, such as now() + delay", what,
                         format_number(time)),
             site);
    }
    return time + 0.0;  // No negative zero: the calendar compares bits.
}

void Kernel::fail_delay(Time delay, const char* what, Site site) const {
    if (std::isnan(delay)) {
        fail(fmt::format("{}() was given a delay that is not a number (NaN); look for a division of 0 by 0", what),
             site);
    }
    fail(fmt::format("{}({}) has a negative delay; if it is sampled, use a distribution that stays above 0, such as "
                     "a truncated normal",
                     what, format_number(delay)),
         site);
}

void Kernel::fail_priority(Priority priority, Site site, std::string_view subject) const {
    fail(fmt::format("an event cannot have the priority {}; give one from {} to {}", priority.value, INT16_MIN,
                     INT16_MAX),
         site, subject);
}

std::string Kernel::locate(std::string_view message, Site site, std::string_view subject) const {
    std::string who{subject};
    if (who.empty() && current != nullptr) {
        who = current->name();
        if (site.file == nullptr) site = current->last_site();
    }
    if (who.empty() && conditions.examined() != nullptr) {
        who = conditions.examined()->event_name();
        site = {};
    }
    std::string text = "t=" + format_number(*clock);
    if (!who.empty()) text += " " + who;
    if (site.file != nullptr) text += " (" + site.text() + ")";
    return fmt::format("{}: {}", text, message);
}

void Kernel::fail(std::string_view message, Site site, std::string_view subject) const {
    throw ModelError(locate(message, site, subject));
}

void Kernel::blame(std::string_view subject, Site site) const {
    try {
        throw;
    } catch (const ModelError&) {
        throw;
    } catch (const std::exception& error) {
        std::throw_with_nested(ModelError(locate(error.what(), site, subject)));
    } catch (...) {
        std::throw_with_nested(ModelError(locate("an exception that is no std::exception", site, subject)));
    }
}

// Blames whoever was running, and leaves the kernel fit to go on.
void Kernel::rethrow_located() {
    try {
        blame({});
    } catch (...) {
        conditions.forget_examined();
        if (Actor* const failed = std::exchange(current, nullptr)) failed->end_after_failure();
        throw;
    }
}

void Kernel::trace(std::string subject, Action action, std::string detail, Site site) const {
    tracer->record({*clock, site, std::move(subject), action, std::move(detail)});
}

}  // namespace hawser::detail
