#include "language/run/vigil.hpp"

namespace hawser::language {

void Vigil::prepare() {
    static_cast<void>(interpreter_.wait_is_over(readings_));
    readings_are_fresh_ = true;
}

bool Vigil::over() {
    if (interpreter_.wait_is_over(readings_)) return true;
    subscribe();
    return false;
}

// After an interrupt the readings are stale, but the kernel then asks `over` anyway.
void Vigil::begin(detail::Wait& wait) {
    wait_ = &wait;
    if (interpreter_.awaited().polled) wait.poll();
    if (std::exchange(readings_are_fresh_, false)) subscribe();
}

void Vigil::end() {
    wait_ = nullptr;
    watches_.clear();
    kernel_.calendar.withdraw(*this);
    outlook_.follow(kernel_, false);
}

void Vigil::subscribe() {
    if (!interpreter_.awaited().polled) {
        watches_.clear();
        for (const Watchable* const watched : readings_.things) watches_.emplace_back(*watched);
        for (detail::Watch& watch : watches_) watch.begin(*this);
        return;
    }
    outlook_.follow(kernel_, readings_.bends);
    if (!on_calendar() || kernel_.calendar.entry_of(*this).time() != readings_.alarm) {
        kernel_.calendar.withdraw(*this);
        if (readings_.alarm != forever) kernel_.calendar.schedule(*this, readings_.alarm);
    }
}

std::string Vigil::describe(detail::Wording wording) const {
    return wording == detail::Wording::for_trace ? "a condition" : interpreter_.describe_wait();
}

}  // namespace hawser::language
