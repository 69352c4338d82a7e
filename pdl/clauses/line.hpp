// A line of waits for one thing. A change is told to the front of the line only, so it costs the same however many
// wait. Those that are interrupted step out, and later back into their old place.
#pragma once

#include <hawser/engine/statistics/statistic.hpp>
#include <hawser/pdl/clauses/advance.hpp>

namespace hawser::detail {

class Line;

/// A clause's place in a line.
class Place : public ListLink<Place> {
public:
    explicit Place(Line& line, Priority priority = {}) : line_(&line), priority_(priority) {}

    void go_ahead_of_equals() { served_before_ = true; }
    void join(Wait& wait);
    void step_out();

    /// Whether nobody is ahead of it, or would be if it joined now.
    [[nodiscard]] bool is_first() const;
    /// False once the line's owner has been destroyed under a waiting process, which then waits for ever.
    [[nodiscard]] bool line_exists() const { return wait_ == nullptr || listed(); }

private:
    friend Line;

    Line* line_;
    Wait* wait_ = nullptr;
    Priority priority_;
    bool served_before_ = false;
};

class Line : Pinned {
public:
    /// `length`, if given, follows the number of waits in the line.
    explicit Line(TimeWeighted* length = nullptr) : length_(length) {}

    /// Has the first in line look again, and the next too as long as they are picky.
    void notify() const {
        for (const Place& place : places_) {
            place.wait_->suspect();
            if (!place.wait_->picky()) break;
        }
    }

private:
    friend Place;

    List<Place> places_;
    TimeWeighted* length_;
};

inline void Place::join(Wait& wait) {
    wait_ = &wait;
    line_->places_.insert_sorted(*this, [](const Place& a, const Place& b) {
        if (a.priority_ != b.priority_) return a.priority_.value < b.priority_.value;
        return a.served_before_ != b.served_before_ ? a.served_before_ : a.wait_->ticket() < b.wait_->ticket();
    });
    if (line_->length_ != nullptr) line_->length_->add(1);
}

inline void Place::step_out() {
    if (!listed()) return;
    unlist();
    wait_ = nullptr;
    if (line_->length_ != nullptr) line_->length_->add(-1);
    line_->notify();
}

inline bool Place::is_first() const {
    const Place* const first = line_->places_.first();
    if (listed()) return first->wait_ == wait_;
    return first == nullptr || priority_.value < first->priority_.value;
}

/// The common part of the clauses that queue for something of an `Owner`.
template <class Owner>
class InLine : public Defaults {
public:
    void begin(Wait& wait) {
        if (!alive()) return;
        if (began_ < 0) began_ = running_kernel->now;
        place_.join(wait);
    }
    void end() { place_.step_out(); }
    [[nodiscard]] const Watchable* source() const { return owner_; }

protected:
    InLine(Owner& owner, Line& line, Priority priority = {}) : owner_(&owner), place_(line, priority) {}

    [[nodiscard]] bool alive() const { return place_.line_exists(); }
    [[nodiscard]] Time waited() const { return began_ < 0 ? 0 : running_kernel->now - began_; }
    [[nodiscard]] std::string owner_name() const { return alive() ? owner_->watched_name() : "something destroyed"; }

    Owner* owner_;
    Place place_;

private:
    Time began_ = -1;
};

}  // namespace hawser::detail
