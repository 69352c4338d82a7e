#include <fmt/format.h>
#include <hawser/terminal_models/detail/rail/vehicle.hpp>

namespace hawser::rail {

namespace {

/// Vehicles change segments only while no message is under way, or one could miss them.
constexpr Priority after_messages{1};
/// A follower whose stopping point is this near is told of every change.
constexpr double close = 200;

}  // namespace

Vehicle::Vehicle(const Surroundings& around, VehicleNumber number, Segment& source, Trip& trip)
    : around_(around), number_(number), trip_(trip), driver_(around.vehicle), segment_(&source),
      motion_{now() * around.time_unit}, motion_since_(now()) {
    constexpr std::size_t usual = 4;
    marks_.reserve(usual);
    outgoing_.reserve(usual);
    trip_.pieces.reserve(2 * usual);
    marks_.push_back({around.vehicle.spacing(), source.extent.index});
    trip_.pieces.push_back(motion_);
    couple();
    schedule();
}

void Vehicle::couple() {
    segment_->link(number_);
    parent()->connect(out_forward, segment_->in_forward);
    parent()->connect(out_backward, segment_->in_backward);
    parent()->connect(segment_->out_vehicles, in);
    driver_.enter(segment_->extent.index, segment_->extent.limit);
}

void Vehicle::move_to(Segment& next) {
    segment_->unlink(number_);
    next.parent()->adopt(*this);  // Also within one parent, it drops the old couplings.
    segment_ = &next;
    couple();
    if (const std::optional<double> dwell = next.draw_dwell()) dwell_ = *dwell;
    if (!next.detects()) return;
    outgoing_.push_back({.kind = Message::Kind::entered, .vehicle = number_});
    const Mark mark{next.extent.start + around_.vehicle.length, next.extent.index};
    marks_.insert(
        std::upper_bound(marks_.begin(), marks_.end(), mark, [](Mark a, Mark b) { return a.position < b.position; }),
        mark);
    if (next.next == nullptr) trip_.arrived = motion_.time;
}

void Vehicle::pass_marks() {
    outgoing_.push_back({.kind = Message::Kind::tail_passed, .vehicle = number_, .segment = marks_.front().segment});
    marks_.erase(marks_.begin());
    if (!marks_.empty() || segment_->next != nullptr) return;
    phase_ = Phase::gone;
    trip_.left = motion_.time;
    if (follower_close_)
        outgoing_.push_back(
            {.kind = Message::Kind::motion, .vehicle = number_ + 1, .searched_to = forever, .revision = ++revision_});
}

void Vehicle::note_acceleration() {
    if (motion_.acceleration == trip_.pieces.back().acceleration) return;
    if (trip_.pieces.back().time == motion_.time) trip_.pieces.pop_back();
    trip_.pieces.push_back(motion_);
    if (!follower_close_) return;
    outgoing_.push_back({.kind = Message::Kind::motion,
                         .leader_found = true,
                         .leader_close = true,
                         .vehicle = number_ + 1,
                         .leader = motion_,
                         .revision = ++revision_});
}

// Decides the next piece. Passing a boundary or a mark ends it too.
void Vehicle::drive(bool may_move_on) {
    while (true) {
        const Driver::Plan plan = driver_.plan(motion_);
        if (plan.must_ask) {
            phase_ = Phase::idle;
            planned_ = forever;
            outgoing_.push_back(driver_.request(number_, motion_));
            return;
        }
        const auto seconds_to = [&](double position) {
            if (position > plan.reach - tolerance) return forever;
            return position <= motion_.position + tolerance
                       ? 0
                       : time_to_cover(position - motion_.position, motion_.speed, motion_.acceleration);
        };
        const double to_boundary = segment_->next != nullptr ? seconds_to(segment_->next->extent.start) : forever;
        const double to_mark = marks_.empty() ? forever : seconds_to(marks_.front().position);
        if (may_move_on && to_mark == 0) {
            pass_marks();
            if (phase_ == Phase::gone) return;
            continue;
        }
        // What it has to say must leave from the segment that it is on.
        if (may_move_on && to_boundary == 0 && outgoing_.empty()) {
            move_to(*segment_->next);
            continue;
        }
        note_acceleration();
        planned_ = std::min({plan.seconds, to_boundary, to_mark});
        if (plan.at_stop != nullptr) {
            driver_.has_dwelt(*plan.at_stop);
            phase_ = Phase::dwell;
            planned_ = dwell_;
        } else if (plan.following) {
            phase_ = Phase::follow;
        } else if (motion_.speed == 0 && motion_.acceleration == 0) {
            phase_ = Phase::wait;
        } else {
            phase_ = plan.reach < motion_.stopping_point(around_.vehicle.braking) + tolerance
                         ? Phase::stop
                         : Phase::move_to_next_track;
        }
        return;
    }
}

void Vehicle::schedule() {
    if (outgoing_.empty()) {
        hold_until(motion_since_ + (planned_ / around_.time_unit), after_messages);
    } else {
        hold_for(0);
    }
}

// At the planned end the planned duration is used, which the clock may have rounded.
void Vehicle::catch_up() {
    if (now() == motion_since_ && planned_ > 0 && motion_since_ + (planned_ / around_.time_unit) > now()) return;
    const bool at_end = motion_since_ + (planned_ / around_.time_unit) <= now();
    const double seconds = at_end ? planned_ : (now() - motion_since_) * around_.time_unit;
    motion_ = motion_.after(seconds);
    motion_.time = now() * around_.time_unit;
    motion_since_ = now();
    planned_ -= seconds;
}

void Vehicle::output() const {
    for (const Message& message : outgoing_)
        (message.kind <= Message::Kind::entered ? out_forward : out_backward).send(message);
}

void Vehicle::internal() {
    if (!outgoing_.empty()) {
        outgoing_.clear();
        if (phase_ == Phase::gone) planned_ = 0;
    } else if (phase_ == Phase::gone) {
        segment_->unlink(number_);
        parent()->remove(*this);
        planned_ = forever;
    } else {
        catch_up();
        drive(true);
    }
    schedule();
}

void Vehicle::answer(Message request) {
    const VehicleType& type = around_.vehicle;
    request.leader_found = true;
    request.revision = revision_;
    request.leader = trip_.pieces.back().at(now() * around_.time_unit);
    if (phase_ == Phase::gone) request.leader.position = forever;
    follower_close_ = request.leader.stopping_point(type.braking) - type.spacing() - request.stopping_point < close;
    request.leader_close = follower_close_;
    outgoing_.push_back(request);
}

void Vehicle::external(Time /*elapsed*/) {
    bool news = false;
    for (const Message& message : in) {
        if (message.kind == Message::Kind::request) {
            if (message.vehicle == number_ + 1) answer(message);
        } else if (message.vehicle == number_) {
            driver_.hear(message);
            news = news || phase_ != Phase::idle || message.kind == Message::Kind::reply;
        }
    }
    if (news && phase_ != Phase::dwell && phase_ != Phase::gone) {
        catch_up();
        drive(false);
    }
    schedule();
}

std::string Vehicle::state() const {
    constexpr std::array names{"START", "IDLE", "MOVE_TO_NEXT_TRACK", "FOLLOW", "STOP", "DWELL", "WAIT", "GONE"};
    return fmt::format("{} at {:.1f} m, {:.2f} m/s", names.at(static_cast<std::size_t>(phase_)), motion_.position,
                       motion_.speed);
}

}  // namespace hawser::rail
