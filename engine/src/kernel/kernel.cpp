// The event loop.
#include <algorithm>
#include <hawser/engine/detail/kernel/process.hpp>

namespace hawser::detail {

constinit thread_local Kernel* running_kernel = nullptr;

namespace {

Kernel::Due due_of(const Entry& entry) {
    if (entry.event == nullptr) return {forever, {}};
    return {entry.time(), entry.priority(), true, entry.order};
}

}  // namespace

Kernel::Kernel(Simulation& owner) : simulation(owner) {}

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
        kernel_.limit_ = -1;
        running_kernel = outer_;
    }

private:
    Kernel& kernel_;
    Kernel* outer_;
};

[[gnu::always_inline]] inline void Kernel::dispatch(CalendarItem& event) {
    if (event.is_process_) [[likely]] {
        run_process(static_cast<ProcessCore&>(event));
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
    CalendarItem* const event = calendar.pop_until(limit, now);
    if (event != nullptr) dispatch(*event);
    return event != nullptr;
}

void Frame::unhandled_exception() const {
    if (call != nullptr) {
        call->failure = std::current_exception();
        return;
    }
    try {
        throw;
    } catch (const Unwind&) {  // NOLINT(bugprone-empty-catch): finish() has done its work.
    }
}

// Calls and returns of sub-processes pass through this loop. A wait changes the status.
void Kernel::continue_process(ProcessCore& process) {
    while (process.status_ == Status::current && !process.has_returned()) process.resume_top();
    if (process.has_returned() || process.fate_ != ProcessCore::Fate::none) process.conclude_process(*this);
}

void Kernel::refuse_if_nested() const {
    if (outer != nullptr) fail("the simulation behind an adapter runs as a part of the outer one; run that instead");
}

bool Kernel::run(Time limit) {
    refuse_if_nested();
    const Scope scope{*this};
    limit_ = limit = std::min(limit, std::numeric_limits<Time>::max());  // What is due at infinity never happens.
    try {
        for_all([](Kernel& kernel) {
            if (!kernel.observers.empty()) kernel.sync_with_outer();
            for (Observer& observer : kernel.observers) observer.notify(Observer::When::before_run);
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
                const Entry& next = calendar.first();
                if (!(next.time() <= now) || next.priority().value > std::max(last.value, 0)) return due_of(next);
                dispatch(calendar.pop(next));
            }
            if (++events_ >= next_checkpoint_ && !checkpoint() && outer != nullptr) return next_due();
        }
    } catch (...) {
        rethrow_located();
    }
}

EventKey Kernel::run_before(const EventKey& horizon) {
    const Scope scope{*this};
    try {
        for (bool is_first = true;; is_first = false) {
            if (Wait* const wait = conditions.idle() ? nullptr : conditions.first_over()) {
                if (const EventKey key{now, *wait}; !is_first && !(key < horizon)) {
                    wait->mark_for_check();
                    return key;
                }
                dispatch(*wait);
            } else {
                const Entry& next = calendar.first();
                if (const EventKey key{next}; !(key < horizon) && (!is_first || next.event == nullptr)) return key;
                now = next.time();
                dispatch(calendar.pop(next));
            }
            if (++events_ >= next_checkpoint_ && !checkpoint()) return next_key();
        }
    } catch (...) {
        rethrow_located();
    }
}

bool Kernel::run_one(Time limit) {
    if (!run_next(limit)) return false;
    ++events_;
    return true;
}

bool Kernel::step() {
    refuse_if_nested();
    const Scope scope{*this};
    try {
        if (!run_one(std::numeric_limits<Time>::max())) return false;
        if (events_ >= next_checkpoint_) checkpoint();
    } catch (...) {
        rethrow_located();
    }
    return true;
}

Kernel::Due Kernel::next_due() {
    try {
        if (const Wait* const wait = conditions.peek()) return {now, Priority{INT16_MIN}, false, wait->ticket()};
    } catch (...) {
        rethrow_located();
    }
    return due_of(calendar.first());
}

EventKey Kernel::next_key() {
    try {
        if (const Wait* const wait = conditions.peek()) return {now, *wait};
    } catch (...) {
        rethrow_located();
    }
    return EventKey{calendar.first()};
}

void Kernel::stop() {
    stopping_ = true;
    next_checkpoint_ = 0;
    if (outer != nullptr) outer->stop();
}

void Kernel::add_observer(Observer& observer) {
    observers.push_back(observer);
    owned_objects.push(observer);
    next_checkpoint_ = 0;
}

bool Kernel::checkpoint() {
    for (Observer& observer : observers) observer.notify(Observer::When::after_event);
    check_clock_moves();
    if (memory_check) memory_check();
    constexpr std::uint64_t interval = 4096;
    next_checkpoint_ = observers.empty() ? events_ + std::min(interval, instant_limit) : 0;
    return !stopping_;
}

}  // namespace hawser::detail
