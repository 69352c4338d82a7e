#include "devs/coordinator.hpp"
#include <fmt/ranges.h>
#include <algorithm>
#include <array>
#include <hawser/engine/devs/coupled.hpp>

namespace hawser::devs {

std::uint64_t transitions(const Component& component) {
    const detail::Coordinator* const coordinator = detail::Coordinator::of(component);
    return coordinator != nullptr ? coordinator->transitions : 0;
}

namespace detail {

namespace {

using hawser::detail::Entry;

constexpr Priority at_once{INT16_MIN};
constexpr std::uint64_t rounds_between_checks = 16;

/// Visits the atomics in order, and prefetches ahead, since a large round may not fit the cache.
template <class Atomics, class Visit>
[[gnu::always_inline]] inline void visit_all(const Atomics& atomics, Visit visit) {
    constexpr std::ptrdiff_t lead = 12;
    constexpr std::size_t lines = 7;
    for (auto at = atomics.begin(), end = atomics.end(); at != end; ++at) {
        if (end - at > lead) [[unlikely]] {
            for (std::size_t line = 0; line < lines; ++line)
                hawser::detail::prefetch(reinterpret_cast<const std::byte*>(at[lead]) +
                                         (line * hawser::detail::cache_line));
        }
        visit(**at);
    }
}

}  // namespace

Coordinator& make_coordinator(Simulation& sim, Protocol protocol) {
    hawser::detail::Kernel& kernel = hawser::detail::kernel_of(sim);
    auto* const coordinator = new Coordinator(kernel, protocol);
    kernel.owned_objects.push(*coordinator);
    return *coordinator;
}

void give_root(Coordinator& coordinator, std::unique_ptr<Component> root) { coordinator.root = std::move(root); }

Coordinator::~Coordinator() {
    kernel.calendar.withdraw(*this);
    for (auto* const list : {&next_round_, &receivers_, &admitted_}) list->clear();
    removed_.clear();
    root.reset();
}

void Coordinator::admit(Atomic& atomic) {
    ++atomics_;
    admitted_.push_back(&atomic);
    if (!in_round_) schedule_round_from_outside(at_once);
}

void Coordinator::schedule_round_from_outside(Priority priority) {
    kernel.sync_with_outer();
    schedule_round({kernel.now, priority});
}

void Coordinator::note_input_slow(Atomic& atomic) {
    receivers_.push_back(&atomic);
    if (in_round_) return;
    if (kernel.probe) [[unlikely]]
        note_outside_sender(atomic);
    schedule_round_from_outside({});
}

void Coordinator::forget(Atomic& atomic) {
    --atomics_;
    flush_next_round();
    agenda_.withdraw(atomic);
    std::erase(admitted_, &atomic);
    std::erase(receivers_, &atomic);
}

void Coordinator::remove(Component& component) {
    if (!in_round_) {
        delete &component;
    } else if (std::find(removed_.begin(), removed_.end(), &component) == removed_.end()) {
        removed_.push_back(&component);
    }
}

void Coordinator::spare(const Component& component) { std::erase(removed_, &component); }

void Coordinator::flush_next_round() {
    for (Atomic* const atomic : next_round_) agenda_.schedule(*atomic, kernel.now);
    next_round_.clear();
}

// Only moves the round earlier: a round that comes too soon finds nothing to do.
void Coordinator::schedule_round(Due due) {
    if (due.time == forever || kernel.closing || by_hand_) return;
    if (on_calendar()) {
        const Entry& known = kernel.calendar.entry_of(*this);
        if (known.time() < due.time || (known.time() == due.time && known.priority().value <= due.priority.value))
            return;
        kernel.calendar.withdraw(*this);
    }
    kernel.calendar.schedule(*this, due.time, due.priority);
}

[[gnu::always_inline]] inline Coordinator::Due Coordinator::next_due() {
    const bool busy = !next_round_.empty() || !receivers_.empty();
    if (busy && agenda_.surely_later_than(kernel.now)) return {kernel.now, {}};
    if (const Entry& first = agenda_.first(); first.event != nullptr) {
        if (!busy || (first.time() == kernel.now && first.priority().value < 0))
            return {first.time(), first.priority()};
    }
    return {busy ? kernel.now : forever, {}};
}

void Coordinator::refuse_time_advance(const Atomic& atomic) {
    atomic.fail(fmt::format("its time advance is {}; it must be 0 or more, or hawser::forever", atomic.ta()));
}

[[gnu::always_inline]] inline void Coordinator::schedule(Atomic& atomic) {
    const Time time = atomic.keeps_time_ ? static_cast<Timed&>(atomic).due_ : atomic.next_time();
    if (atomic.time_spent_ && time == kernel.now) [[unlikely]] {
        atomic.fail("internal() did not say when it is due again; call hold_for(), hold_until() or passivate() in it");
    } else if (time == kernel.now && atomic.priority_ == Priority{}) {
        next_round_.push_back(&atomic);
    } else if (!(time >= kernel.now)) [[unlikely]] {
        refuse_time_advance(atomic);
    } else if (time != forever) {
        if (!hawser::detail::Calendar::takes(atomic.priority_)) [[unlikely]]
            kernel.check_priority(atomic.priority_, {}, atomic.path());
        agenda_.schedule(atomic, time, atomic.priority_);
    }
}

void Coordinator::reschedule(Atomic& atomic) {
    if (!failure_.empty() || std::find(admitted_.begin(), admitted_.end(), &atomic) != admitted_.end()) return;
    kernel.sync_with_outer();
    flush_next_round();
    agenda_.withdraw(atomic);
    schedule(atomic);
    if (admitted_.empty()) kernel.calendar.withdraw(*this);
    schedule_round(next_due());
}

void reschedule(Atomic& atomic) { Coordinator::of(atomic)->reschedule(atomic); }

// An atomic that is due, but gets input first, has had exactly its time advance. Subtracting could give a bit more.
inline Time Coordinator::elapsed_for(const Atomic& atomic) const {
    if (atomic.on_calendar() && agenda_.entry_of(atomic).time() == kernel.now && !atomic.keeps_time_) [[unlikely]] {
        if (const Time advance = atomic.ta(); atomic.last_time_ + advance == kernel.now) return advance;
    }
    return kernel.now - atomic.last_time_;
}

[[gnu::always_inline]] inline void Coordinator::transition(Atomic& atomic, Action kind, Time elapsed) {
    acting_ = &atomic;
    if (kind != Action::external) atomic.time_spent_ = atomic.keeps_time_;
    if (kind == Action::internal) {
        atomic.internal();
    } else if (kind == Action::confluent) {
        atomic.confluent();
    } else {
        atomic.external(elapsed);
    }
    for (Port* port = std::exchange(atomic.filled_ports_, nullptr); port != nullptr; port = port->next_filled_) {
        port->clear_bag();
    }
    atomic.last_time_ = kernel.now;
    schedule(atomic);
    if (phase.traced) [[unlikely]]
        trace(atomic, kind);
}

void Coordinator::apply_changes() {
    while (!removed_.empty()) {
        const Component* const component = removed_.back();
        removed_.pop_back();
        delete component;
    }
    for (Atomic* const atomic : std::exchange(admitted_, {})) {
        acting_ = atomic;
        schedule(*atomic);
    }
    acting_ = nullptr;
}

[[gnu::always_inline]] inline const Entry* Coordinator::due_on_agenda(const Due& due) {
    if (agenda_.surely_later_than(kernel.now)) return nullptr;
    const Entry& first = agenda_.first();
    return first.time() == kernel.now && first.priority() == due.priority ? &first : nullptr;
}

// Null unless exactly one atomic is imminent and none has input. A null result may leave an atomic in `imminent_`.
[[gnu::always_inline]] inline Atomic* Coordinator::take_single_imminent(const Due& due) {
    if (!receivers_.empty()) return nullptr;
    const Entry* const first = due_on_agenda(due);
    if (first == nullptr && next_round_.size() == 1) {
        Atomic* const atomic = next_round_.back();
        next_round_.clear();
        return atomic;
    }
    if (first == nullptr || !next_round_.empty()) return nullptr;
    auto* const atomic = &static_cast<Atomic&>(agenda_.pop(*first));
    if (due_on_agenda(due) == nullptr) return atomic;
    imminent_.push_back(atomic);
    return nullptr;
}

void Coordinator::gather_imminent(const Due& due) {
    const bool classic = protocol_ == Protocol::classic;
    if (!next_round_.empty() && (classic || due.priority != Priority{})) flush_next_round();
    if (classic && !receivers_.empty()) return;  // Input from outside is an event of its own.
    if (!next_round_.empty()) imminent_.swap(next_round_);
    while (const Entry* const first = due_on_agenda(due))
        imminent_.push_back(&static_cast<Atomic&>(agenda_.pop(*first)));
    if (classic && imminent_.size() > 1) select_one();
    for (Atomic* const atomic : imminent_) atomic->imminent_ = true;
    if (!receivers_.empty()) std::erase_if(receivers_, [](const Atomic* atomic) { return atomic->imminent_; });
}

void Coordinator::select_one() {
    std::unordered_set<const Component*> holding;
    for (const Component* component : imminent_) {
        while (component != nullptr && holding.insert(component).second) component = component->parent();
    }
    Component* chosen = root.get();
    while (const auto* const coupled = dynamic_cast<const Coupled*>(chosen)) {
        std::vector<Component*> candidates = coupled->components();
        std::erase_if(candidates, [&](const Component* component) { return !holding.contains(component); });
        chosen = candidates.size() == 1 ? candidates.front() : coupled->select(candidates);
        if (std::find(candidates.begin(), candidates.end(), chosen) == candidates.end()) {
            coupled->fail("select() must return one of the components that it is given");
        }
    }
    for (Atomic* const atomic : imminent_) {
        if (atomic != chosen) agenda_.schedule(*atomic, kernel.now, atomic->priority_);
    }
    imminent_.assign(1, static_cast<Atomic*>(chosen));
}

template <class Atomics>
[[gnu::always_inline]] inline void Coordinator::give_output(const Atomics& imminent) {
    phase.sending = true;
    visit_all(imminent, [&](const Atomic& atomic) {
        acting_ = &atomic;
        atomic.output();
    });
    phase.sending = false;
}

template <class Atomics>
[[gnu::always_inline]] inline void Coordinator::make_transitions(const Atomics& imminent) {
    visit_all(imminent, [&](Atomic& atomic) {
        atomic.imminent_ = false;
        transition(atomic, atomic.filled_ports_ != nullptr ? Action::confluent : Action::internal);
    });
    for (Atomic* const atomic : receivers_) {
        const Time elapsed = elapsed_for(*atomic);
        agenda_.withdraw(*atomic);
        transition(*atomic, Action::external, elapsed);
    }
    transitions += imminent.size() + receivers_.size();
    receivers_.clear();
}

[[gnu::always_inline]] inline void Coordinator::run_round(const Due& due) {
    if (Atomic* const atomic = take_single_imminent(due)) [[likely]] {  // The usual round needs no lists.
        atomic->imminent_ = true;
        give_output(std::array{atomic});
        make_transitions(std::array{atomic});
        return;
    }
    gather_imminent(due);
    if (!kernel.probe || !give_output_in_other_order(due.priority)) give_output(imminent_);
    make_transitions(imminent_);
    imminent_.clear();
}

void Coordinator::refuse_if_failed() const {
    if (failure_.empty()) return;
    kernel.fail(fmt::format("it cannot go on, since a round was broken off in {}; run a new simulation, or catch the "
                            "exception inside the model",
                            failure_),
                {}, root ? root->path() : "a DEVS model");
}

template <class Step>
void Coordinator::guarded(Step step) {
    if (!failure_.empty()) [[unlikely]] {
        schedule_round({kernel.now, at_once});
        refuse_if_failed();
    }
    in_round_ = true;
    phase.traced = kernel.tracer != nullptr;
    try {
        step();
        acting_ = nullptr;
    } catch (...) {
        // Some atomics have made their transitions and others not, so every later run fails too.
        phase.sending = false;
        failure_ = acting_ != nullptr ? acting_->path() : event_name();
        schedule_round({kernel.now, at_once});
        kernel.rethrow_as_model_error(failure_);
    }
    in_round_ = false;
}

void Coordinator::on_due() {
    Due due = next_due();
    guarded([&] {
        do {
            if (admitted_.empty()) run_round(due);
            if (!admitted_.empty() || !removed_.empty()) [[unlikely]]
                apply_changes();
            acting_ = nullptr;
            if (++rounds_ % rounds_between_checks == 0) [[unlikely]]
                check_zero_time_loop();
            due = next_due();
            phase.traced = kernel.tracer != nullptr;
        } while (!on_calendar() && kernel.try_skip_to(due.time));
    });
    schedule_round(due);
}

void Coordinator::hand_over() {
    by_hand_ = true;
    kernel.calendar.withdraw(*this);
    for (Port& port : root->ports_) port.role_ = Role::bag;
}

void Coordinator::output_by_hand() {
    for (Port& port : root->ports_) {
        if (!port.is_input()) port.clear_bag();
    }
    guarded([&] {
        gather_imminent(next_due());
        give_output(imminent_);
    });
    for (Port& port : root->ports_) {
        if (!port.is_input()) port.pass_bag_on();
    }
}

Time Coordinator::transitions_by_hand(bool with_input) {
    flush_next_round();
    for (Port& port : root->ports_) {
        if (!with_input || !port.is_input()) continue;
        port.pass_bag_on();
        port.clear_bag();
    }
    guarded([&] {
        make_transitions(imminent_);
        imminent_.clear();
        apply_changes();
    });
    return next_due().time;
}

// The kernel's check counts a round as one event, and would be slow to notice a loop of many atomics.
void Coordinator::check_zero_time_loop() {
    if (instant_.time != kernel.now) instant_ = {kernel.now, 0, transitions};
    instant_.rounds += rounds_between_checks;
    constexpr std::uint64_t rounds_per_atomic = 10;
    constexpr std::uint64_t share_of_limit = 100;
    if (instant_.rounds < (kernel.instant_limit / share_of_limit) + (rounds_per_atomic * atomics_) ||
        transitions - instant_.transitions_before < kernel.instant_limit) {
        return;
    }
    kernel.fail(fmt::format(
        "zero-time loop: {} rounds of transitions without time passing, lately of {}; give one of "
        "them a time advance above 0{}",
        instant_.rounds, event_name(), kernel.either(", or raise set_instant_limit() if this is meant", "")));
}

std::string Coordinator::event_name() const {
    constexpr std::size_t most = 4;
    std::vector<std::string> paths;
    for (std::size_t i = 0; i < std::min(most, next_round_.size()); ++i) paths.push_back(next_round_[i]->path());
    if (!paths.empty()) return fmt::format("{}", fmt::join(paths, ", "));
    if (const CalendarItem* const first = agenda_.first().event) return first->event_name();
    return root ? root->path() : "a DEVS model";
}

Site Coordinator::event_site() const {
    const CalendarItem* const first = next_round_.empty() ? agenda_.first().event : next_round_.front();
    return first != nullptr ? first->event_site() : Site{};
}

[[gnu::cold]] void Coordinator::trace(const Atomic& atomic, Action kind) const {
    kernel.trace(atomic.path(), kind, {.time = atomic.next_time(), .text = atomic.state()}, {});
}

}  // namespace detail

}  // namespace hawser::devs
