#include <hawser/terminal_models/detail/rail/driver.hpp>

namespace hawser::rail {

namespace {

constexpr double speed_tolerance = 1e-6;
/// A follower that has fallen this far behind asks again, so that the leader stops telling it.
constexpr double far_behind = 600;

}  // namespace

Message Driver::request(VehicleNumber own, const Motion& now) const {
    return {.vehicle = own,
            .segment = next_unknown_,
            .stopping_point = now.stopping_point(type_.braking),
            .known_to = known_to_};
}

void Driver::hear_of_leader(const Message& message) {
    revision_ = std::max(revision_, message.revision);
    leader_ = message.leader;
    leader_close_ = message.leader_close;
    leader_drew_away_ = false;
    matching_ = matching_ && leader_close_;
    clear_to_ = leader_close_ ? forever
                              : (message.leader_found ? leader_.stopping_point(type_.braking) : message.searched_to) -
                                    type_.spacing();
}

void Driver::hear(const Message& message) {
    if (message.kind == Message::Kind::aspect) {
        early_aspects_.emplace_back(message.segment, message.aspects[0]);
        note_aspects();
        return;
    }
    if (!message.leader_found || message.revision >= revision_) hear_of_leader(message);
    if (message.kind != Message::Kind::reply) return;
    for (std::size_t i = 0; i < message.count; ++i) ahead_.push_back({message.features.at(i), message.aspects.at(i)});
    next_unknown_ = message.segment;
    known_to_ = message.known_to;
    note_aspects();
}

void Driver::note_aspects() {
    for (const auto& [segment, aspect] : early_aspects_) {
        for (Known& known : ahead_) {
            if (known.feature->kind == Feature::Kind::signal && known.feature->segment == segment)
                known.aspect = aspect;
        }
    }
    std::erase_if(early_aspects_, [&](const auto& early) { return early.first < next_unknown_; });
}

void Driver::enter(std::uint32_t segment, double limit) {
    limit_ = limit;
    std::erase_if(ahead_, [&](const Known& known) {
        const Feature& feature = *known.feature;
        if (feature.segment > segment || feature.kind == Feature::Kind::stop) return false;
        if (feature.kind == Feature::Kind::signal && known.aspect == Aspect::yellow) {
            caution_speed_ = feature.speed;
            caution_until_ = feature.until;
        }
        return true;
    });
}

void Driver::has_dwelt(const Feature& stop) {
    std::erase_if(ahead_, [&](const Known& known) { return known.feature == &stop; });
    matching_ = false;
}

Driver::Target Driver::tightest(const Motion& now, double leader_bound, Plan& plan) const {
    Target best{leader_bound, leader_bound, 0};
    plan.reach = leader_bound;
    for (const auto& [feature, aspect] : ahead_) {
        Target target{0, feature->position, feature->speed};
        if (feature->kind == Feature::Kind::stop) {
            target = {0, feature->until, 0};
            if (plan.at_stop == nullptr && now.position >= feature->position - tolerance) plan.at_stop = feature;
        } else if (feature->kind == Feature::Kind::signal && aspect != Aspect::yellow) {
            target.speed = aspect == Aspect::red ? 0 : forever;
        }
        if (target.speed == 0) plan.reach = std::min(plan.reach, target.position);
        if (target.speed > 0 && target.position <= now.position + tolerance) continue;
        target.key = target.position + (target.speed * target.speed / (2 * type_.braking));
        if (target.key < best.key) best = target;
    }
    return best;
}

// The stopping point moves (1 + acceleration / braking) times as fast as the vehicle.
double Driver::seconds_until_stopping_point(const Motion& motion, double point) const {
    if (motion.acceleration < 0) return forever;
    const double distance =
        (point - motion.stopping_point(type_.braking)) / (1 + (motion.acceleration / type_.braking));
    return time_to_cover(distance, motion.speed, motion.acceleration);
}

// Behind a leader that moves on: when the stopping points have closed up, brake to its speed, and then keep that.
void Driver::follow(Motion& now, const Motion& leader, Plan& plan) {
    const double slack = leader.stopping_point(type_.braking) - type_.spacing() - now.stopping_point(type_.braking);
    const double excess = now.speed - leader.speed;
    matching_ = (matching_ || slack <= tolerance) && excess >= -speed_tolerance;
    if (matching_ && excess > speed_tolerance) {
        now.acceleration = -type_.braking;
        plan.seconds = excess / (type_.braking + leader.acceleration);
    } else if (matching_ && now.acceleration >= leader.acceleration) {
        now.acceleration = leader.acceleration;
    } else {
        matching_ = false;
        const double own = 1 + (now.acceleration / type_.braking);
        const double other = 1 + (leader.acceleration / type_.braking);
        const double speed = (own * now.speed) - (other * leader.speed);
        const double acceleration = (own * now.acceleration) - (other * leader.acceleration);
        if (now.acceleration >= 0) plan.seconds = time_to_cover(std::max(slack, tolerance / 2), speed, acceleration);
    }
    plan.following = matching_;
}

Driver::Plan Driver::plan(Motion& now) {
    Plan plan;
    const Motion leader = leader_close_ ? leader_.at(now.time) : Motion{};
    const bool leader_moves_on =
        leader_close_ && (leader.acceleration > 0 || (leader.acceleration == 0 && leader.speed > 0));
    const double leader_bound = leader_close_ ? leader.stopping_point(type_.braking) - type_.spacing() : forever;
    const Target target = tightest(now, leader_moves_on ? forever : leader_bound, plan);

    const bool cautious = now.position < caution_until_ - tolerance;
    const double limit = std::min(limit_, cautious ? caution_speed_ : forever);
    if (now.speed > limit - speed_tolerance) now.speed = limit;
    if (now.speed < speed_tolerance) now.speed = 0;
    const double stopping_point = now.stopping_point(type_.braking);

    const double horizon = std::min(known_to_, clear_to_);
    const bool horizon_matters = horizon < plan.reach - tolerance;
    plan.must_ask =
        (horizon_matters && stopping_point >= horizon - tolerance) ||
        (leader_close_ && leader_bound - stopping_point > far_behind && !std::exchange(leader_drew_away_, true));
    if (plan.must_ask) return plan;

    if (stopping_point >= target.key - tolerance) {
        now.acceleration = now.speed > target.speed ? -type_.braking : 0;
    } else {
        now.acceleration = now.speed < limit ? type_.acceleration : 0;
    }
    matching_ = matching_ && leader_moves_on;
    if (leader_moves_on) follow(now, leader, plan);

    if (now.acceleration < 0) {
        const double down_to = stopping_point >= target.key - tolerance ? target.speed : 0;
        plan.seconds = std::min(plan.seconds, (now.speed - down_to) / type_.braking);
    } else if (now.speed > 0 || now.acceleration > 0) {
        plan.seconds = std::min(
            {plan.seconds, seconds_until_stopping_point(now, std::min(target.key, horizon_matters ? horizon : forever)),
             now.acceleration > 0 ? (limit - now.speed) / now.acceleration : forever});
    }
    if (now.speed > 0 || now.acceleration > 0) plan.at_stop = nullptr;
    return plan;
}

}  // namespace hawser::rail
