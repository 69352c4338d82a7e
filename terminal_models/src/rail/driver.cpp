#include <hawser/terminal_models/detail/rail/driver.hpp>

namespace hawser::rail {

namespace {

constexpr double speed_tolerance = 1e-6;
/// A follower that has closed up on a leader with better brakes holds back until it has this much room again.
constexpr double room_to_regain = 5;

}  // namespace

Message Driver::request(VehicleNumber own, const Motion& now) const {
    return {.vehicle = own,
            .segment = next_unknown_,
            .stopping_point = now.stopping_point(type_.braking),
            .known_to = known_to_};
}

void Driver::hear_of_leader(const Message& message) {
    if (message.which_leader >= leaders_.size()) leaders_.resize(message.which_leader + 1);
    Leader& leader = leaders_[message.which_leader];
    if (message.leader_found && message.revision < leader.revision) return;
    const VehicleType& its = message.leader_type != nullptr ? *message.leader_type : type_;
    leader.told = message.leader;
    leader.spacing = its.length + type_.safety_gap;
    leader.braking = std::max(its.braking, type_.braking);
    leader.revision = std::max(leader.revision, message.revision);
    leader.close = message.leader_close;
    leader.drew_away = false;
    leader.matching = leader.matching && leader.close;
    leader.clear_to =
        (message.leader_found ? leader.told.stopping_point(leader.braking) : message.searched_to) - leader.spacing;
}

void Driver::forget_leader(std::size_t which) {
    if (which < leaders_.size()) leaders_.erase(leaders_.begin() + static_cast<std::ptrdiff_t>(which));
}

void Driver::hear(const Message& message) {
    if (message.kind == Message::Kind::aspect) {
        for (Known& known : ahead_) {
            if (known.feature->kind == Feature::Kind::signal && known.feature->segment == message.segment)
                known.aspect = message.aspects[0];
        }
        return;
    }
    hear_of_leader(message);
    if (message.kind != Message::Kind::reply) return;
    for (std::size_t i = 0; i < message.count; ++i) ahead_.push_back({message.features.at(i), message.aspects.at(i)});
    next_unknown_ = message.segment;
    known_to_ = message.known_to;
}

void Driver::enter(std::uint32_t segment, double limit) {
    limit_ = limit;
    std::erase_if(ahead_, [&](const Known& known) {
        const Feature& feature = *known.feature;
        if (feature.segment > segment || feature.kind == Feature::Kind::stop) return false;
        if (feature.kind == Feature::Kind::signal && known.aspect == Aspect::yellow) cautions_.push_back(&feature);
        return true;
    });
}

void Driver::has_dwelt(const Feature& stop) {
    std::erase_if(ahead_, [&](const Known& known) { return known.feature == &stop; });
    for (Leader& leader : leaders_) leader.matching = false;
}

Driver::Target Driver::tightest(const Motion& now, Plan& plan) const {
    Target best{plan.reach, plan.reach, 0};
    for (const auto& [feature, aspect] : ahead_) {
        Target target{0, feature->position, feature->speed};
        if (feature->kind == Feature::Kind::stop) {
            target = {0, feature->until, 0};
            if (plan.at_stop == nullptr && now.position >= feature->position - tolerance) plan.at_stop = feature;
        } else if (feature->kind == Feature::Kind::signal && aspect != Aspect::yellow) {
            target.speed = aspect == Aspect::red ? 0 : forever;
        }
        if (target.speed == 0 && target.position < plan.reach) {
            plan.reach = target.position;
            plan.held_at = feature;
        }
        if (target.speed > 0 && target.position <= now.position + tolerance) continue;
        target.key = target.position + (target.speed * target.speed / (2 * type_.braking));
        if (target.key < best.key) best = target;
    }
    return best;
}

// The stopping point moves (1 + acceleration / braking) times as fast as the vehicle.
double Driver::seconds_until_stopping_point(const Motion& motion, double point) const {
    if (motion.acceleration <= -type_.braking) return forever;
    const double distance =
        (point - motion.stopping_point(type_.braking)) / (1 + (motion.acceleration / type_.braking));
    return time_to_cover(distance, motion.speed, motion.acceleration);
}

// A leader whose stopping point stands still sets the reach. Returns the nearest bound of the distant leaders.
double Driver::look_at_leaders(const Motion& now, Plan& plan) {
    double horizon = forever;
    for (std::size_t which = 0; which < leaders_.size(); ++which) {
        Leader& leader = leaders_[which];
        leader.moves_on = false;
        if (!leader.close) {
            horizon = std::min(horizon, leader.clear_to);
            continue;
        }
        leader.now = leader.told.at(now.time);
        const double bound = leader.now.stopping_point(leader.braking) - leader.spacing;
        leader.slack = bound - now.stopping_point(type_.braking);
        leader.moves_on =
            leader.now.acceleration > 0 || (leader.now.speed > 0 && leader.now.acceleration > -leader.braking);
        constexpr double far_behind = 600;  // The follower then asks again, so that the leader stops reporting.
        if (leader.slack > far_behind && !std::exchange(leader.drew_away, true)) plan.must_ask = true;
        if (leader.moves_on || bound >= plan.reach) continue;
        plan.reach = bound;
        plan.held_behind = which;
    }
    return horizon;
}

// Behind a leader with better brakes, a follower can run out of room without being faster.
bool Driver::lags(const Motion& now, const Leader& leader, double braking) {
    const double excess = now.speed - leader.now.speed;
    return leader.braking > braking && excess <= speed_tolerance &&
           (excess < -speed_tolerance || leader.now.acceleration > 0);
}

// When the stopping points have closed up, the follower brakes to the leader's speed, and then copies the leader.
double Driver::most_acceleration(const Motion& now, Leader& leader) const {
    const double excess = now.speed - leader.now.speed;
    leader.matching =
        leader.moves_on && (leader.matching || leader.slack <= tolerance) &&
        (lags(now, leader, type_.braking) ? leader.slack < room_to_regain - tolerance : excess >= -speed_tolerance);
    if (!leader.matching) return forever;
    if (excess > speed_tolerance) return -type_.braking;
    const double its = leader.now.acceleration;
    return its > 0 ? its * (type_.braking / leader.braking) : std::max(its, now.speed > 0 ? -type_.braking : 0);
}

// The time until the follower's way of following changes, or until the follower closes up.
double Driver::seconds_behind(const Motion& now, const Leader& leader) const {
    const double excess = now.speed - leader.now.speed;
    if (leader.matching && excess > speed_tolerance) {
        const double slowing = type_.braking + leader.now.acceleration;
        return slowing > 0 ? excess / slowing : forever;
    }
    const double own = 1 + (now.acceleration / type_.braking);
    const double other = 1 + (leader.now.acceleration / leader.braking);
    const double speed = (own * now.speed) - (other * leader.now.speed);
    const double acceleration = (own * now.acceleration) - (other * leader.now.acceleration);
    if (!leader.matching)
        return own > 0 ? time_to_cover(std::max(leader.slack, tolerance / 2), speed, acceleration) : forever;
    return lags(now, leader, type_.braking) ? time_to_cover(room_to_regain - leader.slack, -speed, -acceleration)
                                            : forever;
}

void Driver::follow(Motion& now, Plan& plan) {
    if (leaders_.empty() || (leaders_.size() == 1 && !leaders_[0].close)) return;
    for (Leader& leader : leaders_) now.acceleration = std::min(now.acceleration, most_acceleration(now, leader));
    for (Leader& leader : leaders_) {
        if (!leader.moves_on) continue;
        leader.matching = leader.matching && most_acceleration(now, leader) == now.acceleration;
        plan.following = plan.following || leader.matching;
        plan.seconds = std::min(plan.seconds, seconds_behind(now, leader));
    }
}

Driver::Plan Driver::plan(Motion& now) {
    double limit = limit_;
    if (!cautions_.empty() && now.position >= cautions_.front()->until - tolerance) cautions_.erase(cautions_.begin());
    for (const Feature* const signal : cautions_) {
        if (now.position < signal->until - tolerance) limit = std::min(limit, signal->speed);
    }
    if (now.speed > limit - speed_tolerance) now.speed = limit;
    if (now.speed < speed_tolerance) now.speed = 0;
    const double stopping_point = now.stopping_point(type_.braking);

    Plan plan;
    double horizon = std::min(known_to_, look_at_leaders(now, plan));
    const Target target = tightest(now, plan);
    if (horizon >= plan.reach - tolerance) horizon = forever;
    plan.must_ask = plan.must_ask || stopping_point >= horizon - tolerance;
    if (plan.must_ask) return plan;

    const bool at_key = stopping_point >= target.key - tolerance;
    if (at_key) {
        now.acceleration = now.speed > target.speed ? -type_.braking : 0;
    } else {
        now.acceleration = now.speed < limit ? type_.acceleration : 0;
    }
    follow(now, plan);

    if (now.speed == 0 && now.acceleration == 0) return plan;
    plan.at_stop = nullptr;
    plan.seconds = std::min(plan.seconds, seconds_until_stopping_point(now, std::min(target.key, horizon)));
    if (now.acceleration != 0) {
        const double goal = now.acceleration > 0 ? limit : (at_key && now.speed > target.speed ? target.speed : 0);
        plan.seconds = std::min(plan.seconds, (goal - now.speed) / now.acceleration);
    }
    return plan;
}

}  // namespace hawser::rail
