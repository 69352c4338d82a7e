#include <fmt/ranges.h>
#include <hawser/terminal_models/detail/rail/vehicle.hpp>
#include "rail/route.hpp"

namespace hawser::rail {

Vehicle::Vehicle(const Surroundings& around, VehicleNumber number, Segment& source, Trip& trip)
    : route_(*static_cast<Source&>(source).route), time_unit_(around.time_unit), number_(number), trip_(trip),
      driver_(around.vehicle), motion_{now() * around.time_unit, route_.origin}, motion_since_(now()) {
    if (route_.vehicles.empty()) route_.complete();
    route_.vehicles.push_back(this);
    constexpr std::size_t usual = 12;
    trip_.pieces.reserve(usual);
    trip_.pieces.push_back(motion_);
    driver_.enter(0, route_.steps[0].limit);
    book_to_next_merge();
    schedule();
}

// Returns false if a DEVS round must pass before the next waypoint. Each sensor takes a round, to break tied calls.
bool Vehicle::pass_waypoints() {
    using Kind = Route::Waypoint::Kind;
    const std::vector<Route::Waypoint>& all = route_.waypoints;
    bool may_go_on = true;
    for (const double here = all[waypoint_].position; waypoint_ < all.size() && all[waypoint_].position == here;
         ++waypoint_) {
        const Route::Waypoint& point = all[waypoint_];
        const Route::Step& step = route_.steps[point.step];
        const bool of_head = point.kind == Kind::head_enters;
        if (of_head && !may_go_on) break;
        if (route_.has_crossing && (of_head ? step.segment->detects() : point.kind == Kind::tail_passes))
            may_go_on = false;
        if (point.kind != Kind::limit_ends && step.segment->heeds(of_head))
            passages_.push_back({step.segment, numbers_[step.stretch], of_head});
        if (!of_head) continue;
        step_ = point.step;
        dwell_ = step.segment->draw_dwell().value_or(dwell_);
        if (step_ + 1 == route_.steps.size()) trip_.arrived = motion_.time;
    }
    driver_.enter(step_, all[waypoint_ - 1].limit);
    if (waypoint_ < all.size()) return may_go_on;
    phase_ = Phase::gone;
    planned_ = 0;
    trip_.left = motion_.time;
    route_.vehicles[number_ - 1] = nullptr;
    tells_followers_ = !followers_.empty();
    return false;
}

void Vehicle::note_acceleration() {
    if (motion_.acceleration == trip_.pieces.back().acceleration) return;
    if (trip_.pieces.back().time == motion_.time) trip_.pieces.pop_back();
    trip_.pieces.push_back(motion_);
    tells_followers_ = !followers_.empty();
}

// Plans the next piece of motion, which ends at the next waypoint at the latest.
[[gnu::flatten, gnu::noinline]] void Vehicle::drive(bool may_move_on) {
    if (phase_ == Phase::start) look_ahead();
    if (may_move_on && ends_at_waypoint_) may_move_on = pass_waypoints();
    while (phase_ != Phase::gone) {
        const double to_clearing = forget_clear_leaders();
        const Driver::Plan plan = driver_.plan(motion_);
        if (plan.must_ask) {
            look_ahead();
            continue;
        }
        const double next = route_.waypoints[waypoint_].position;
        const double distance = next <= motion_.position + tolerance ? 0 : next - motion_.position;
        const double to_waypoint =
            next > plan.reach - tolerance ? forever : time_to_cover(distance, motion_.speed, motion_.acceleration);
        if (may_move_on && to_waypoint == 0) {
            may_move_on = pass_waypoints();
            continue;
        }
        note_acceleration();
        planned_ = std::min({plan.seconds, to_waypoint, to_clearing});
        ends_at_waypoint_ = to_waypoint < plan.seconds && to_waypoint < to_clearing && plan.at_stop == nullptr;
        if (plan.at_stop != nullptr) {
            driver_.has_dwelt(*plan.at_stop);
            phase_ = Phase::dwell;
            planned_ = dwell_;
        } else if (plan.following) {
            phase_ = Phase::follow;
        } else if (motion_.speed == 0 && motion_.acceleration == 0) {
            phase_ = Phase::wait;
        } else {
            phase_ = plan.reach < motion_.stopping_point(route_.type.braking) + tolerance ? Phase::stop
                                                                                          : Phase::move_to_next_track;
        }
        held_at_ = plan.held_at;
        held_behind_ = plan.held_behind;
        note_place_in_queue();
        suspects_lock_up_ = planned_ == forever && waits_without_end() && is_locked_up();
        return;
    }
}

Vehicle* Vehicle::blocker() const {
    if (phase_ != Phase::wait || planned_ != forever) return nullptr;
    if (held_at_ == nullptr) return held_behind_ < leaders_.size() ? leaders_[held_behind_].vehicle() : nullptr;
    const Route::Step& step = route_.steps[held_at_->segment];
    return step.segment->blocker(step.stretch < numbers_.size() ? numbers_[step.stretch] : 0);
}

void Vehicle::note_place_in_queue() {
    Vehicle* const leader = held_at_ == nullptr ? blocker() : nullptr;
    if (std::exchange(queued_behind_, leader) == leader || further_ahead_ == nullptr) return;
    for (std::vector<Vehicle*> stale{this}; !stale.empty();) {
        Vehicle& one = *stale.back();
        stale.pop_back();
        one.further_ahead_ = nullptr;
        for (const VehicleRef other : one.followers_) {
            Vehicle* const follower = other.vehicle();
            if (follower != nullptr && follower->further_ahead_ != nullptr && follower->queued_behind_ == &one)
                stale.push_back(follower);
        }
    }
}

// False if the chain of blockers has an end. Each walk halves the way for the next, so a long jam is passed quickly.
bool Vehicle::waits_without_end() {
    const auto shortcut_of = [](Vehicle& one) {
        return one.further_ahead_ = one.further_ahead_ != nullptr ? one.further_ahead_ : one.queued_behind_;
    };
    Vehicle* at = this;
    for (std::size_t steps = route_.vehicles.size() + 64; at != nullptr && steps > 0; --steps) {
        Vehicle* const next = shortcut_of(*at);
        if (next != nullptr && next->queued_behind_ != nullptr) at->further_ahead_ = shortcut_of(*next);
        at = next != nullptr ? at->further_ahead_ : at->blocker();
    }
    return at != nullptr;
}

// Whether the vehicle waits, through others, for itself. Floyd's cycle detection escapes a ring of other vehicles.
bool Vehicle::is_locked_up() const {
    const Vehicle* slow = this;
    bool slow_moves = false;
    for (const Vehicle* fast = blocker(); fast != nullptr; fast = fast->blocker()) {
        if (fast == slow || fast == this) return fast == this;
        if (std::exchange(slow_moves, !slow_moves)) slow = slow->blocker();
    }
    return false;
}

[[gnu::noinline]] void Vehicle::fail_locked_up() const {
    constexpr std::size_t most_named = 12;
    std::vector<std::string> waits;
    std::size_t count = 0;
    bool last_is_queued = false;
    for (const Vehicle* at = this; count == 0 || at != this; at = at->blocker(), ++count) {
        const bool is_queued = at->held_at_ == nullptr;
        if ((std::exchange(last_is_queued, is_queued) && is_queued) || waits.size() == most_named) continue;
        const std::string place = at->route_.steps[is_queued ? at->step_ : at->held_at_->segment].segment->path();
        waits.push_back(is_queued ? fmt::format("{} stands in a queue at {}", at->name(), place)
                                  : fmt::format("{} waits at {} for {}", at->name(), place, at->blocker()->name()));
    }
    fail(fmt::format(
        "the network has locked up, with {} vehicles in a ring that wait for each other: {}; make room for the queues, "
        "or run fewer vehicles. A run that ends just before this time can be replayed in a report",
        count, fmt::join(waits, ", ")));
}

// Vehicles move on only when the signals have settled, and a lock-up counts only when the vehicles have.
void Vehicle::schedule() {
    constexpr Priority after_messages{1};
    constexpr Priority after_vehicles{2};
    if (has_output()) {
        hold_for(0);
    } else if (suspects_lock_up_) {
        hold_for(0, after_vehicles);
    } else {
        hold_until(motion_since_ + (planned_ / time_unit_), after_messages);
    }
}

// At the planned end the planned duration is used, which the clock may have rounded.
inline void Vehicle::catch_up() {
    const bool at_end = motion_since_ + (planned_ / time_unit_) <= now();
    if (now() == motion_since_ && !at_end) return;
    const double seconds = at_end ? planned_ : (now() - motion_since_) * time_unit_;
    motion_ = motion_.after(seconds);
    motion_.time = now() * time_unit_;
    motion_since_ = now();
    planned_ -= seconds;
}

void Vehicle::output() const {
    for (const auto& [segment, number, of_head] : passages_) {
        const Message message{.kind = of_head ? Message::Kind::entered : Message::Kind::tail_passed, .vehicle = number};
        of_head ? out_forward.send_to(segment->in_forward, message)
                : out_backward.send_to(segment->in_backward, message);
    }
    if (!tells_followers_) return;
    for (const VehicleRef other : followers_) {
        if (Vehicle* const follower = other.vehicle())
            out_backward.send_to(follower->in, {.kind = Message::Kind::motion, .vehicle = other.number});
    }
}

[[gnu::flatten]] void Vehicle::internal() {
    if (has_output()) {
        passages_.clear();
        tells_followers_ = false;
    } else if (suspects_lock_up_) {
        if (is_locked_up()) fail_locked_up();
        suspects_lock_up_ = false;
    } else {
        catch_up();
        drive(true);
    }
    if (phase_ == Phase::gone && !has_output()) {
        parent()->remove(*this);
        planned_ = forever;
    }
    schedule();
}

void Vehicle::external(Time /*elapsed*/) {
    if (phase_ == Phase::gone) return;
    for (const Message& message : in) message.kind == Message::Kind::aspect ? hear_aspect(message) : hear_leaders();
    if (phase_ != Phase::dwell) {
        catch_up();
        drive(false);
    }
    schedule();
}

std::string Vehicle::state() const {
    constexpr std::array names{"START", "MOVE_TO_NEXT_TRACK", "FOLLOW", "STOP", "DWELL", "WAIT", "GONE"};
    return fmt::format("{} at {:.1f} m, {:.2f} m/s", names.at(static_cast<std::size_t>(phase_)), motion_.position,
                       motion_.speed);
}

}  // namespace hawser::rail
