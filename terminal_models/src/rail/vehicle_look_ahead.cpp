// How a rail vehicle looks ahead for features and leaders. The vehicle reads them within its own transition, where
// LIBROS-II passes a request from segment to segment.
#include <hawser/terminal_models/detail/rail/vehicle.hpp>
#include "rail/route.hpp"

namespace hawser::rail {

Vehicle* Vehicle::VehicleRef::vehicle() const { return route->vehicles[number - 1]; }

void Vehicle::book_to_next_merge() {
    awaits_merge_ = false;
    do {
        const auto stretch = static_cast<std::uint32_t>(numbers_.size());
        std::vector<Link::Booking>& bookings = route_.stretches[stretch].link->bookings;
        if (!bookings.empty()) note_leader(stretch);
        bookings.push_back({&route_, number_, stretch});
        numbers_.push_back(static_cast<VehicleNumber>(bookings.size()));
    } while (numbers_.size() < route_.stretches.size() && route_.stretches[numbers_.size()].merge == nullptr);
}

// A leader of the same line leads from source to sink. Any other leads until its tail is a safety gap past the link,
// but not past a merge: the follower could be admitted there while vehicles that are not admitted hold it up.
void Vehicle::note_leader(std::uint32_t stretch) {
    const auto [route, number, its_stretch] = route_.stretches[stretch].link->bookings.back();
    const bool same_line = route == &route_;
    if (route->vehicles[number - 1] == nullptr || (same_line && stretch > 0)) return;
    const Route::Stretch& its = route->stretches[its_stretch];
    double clearance = route->type.safety_gap;
    for (std::size_t next = route_.stretches.size() - 1; next > stretch && !same_line; --next) {
        if (route_.stretches[next].merge != nullptr)
            clearance = std::min(clearance, route_.stretches[next].start - route_.stretches[stretch].end);
    }
    const Leader leader{{route, number},
                        &route->log.trips[number - 1],
                        route_.stretches[stretch].start - its.start,
                        same_line ? forever : its.end + route->type.length + clearance};
    if (!same_line)
        route_.log.followings.push_back(
            {number_ - 1, route->line, number - 1, leader.offset, now() * time_unit_, leader.until - tolerance});
    for (Leader& known : leaders_) {
        if (known.trip != leader.trip || std::abs(known.offset - leader.offset) > tolerance) continue;
        known.until = leader.until;
        return;
    }
    leaders_.push_back(leader);
}

void Vehicle::set_close(Leader& leader, bool is_close) {
    Vehicle* const other = leader.vehicle();
    if (std::exchange(leader.is_close, is_close) == is_close || other == nullptr) return;
    const VehicleRef self{&route_, number_};
    if (is_close) {
        other->followers_.push_back(self);
    } else {
        other->followers_.erase(std::find(other->followers_.begin(), other->followers_.end(), self));
    }
}

double Vehicle::forget_clear_leaders() {
    double seconds = forever;
    for (std::size_t which = leaders_.size(); which-- > 0;) {
        Leader& leader = leaders_[which];
        bool is_clear = leader.trip->left != forever;
        if (!is_clear && leader.until != forever) {
            const Motion its = leader.trip->pieces.back().at(motion_.time);
            is_clear = its.position >= leader.until - tolerance;
            if (!is_clear && leader.is_close)
                seconds = std::min(seconds, time_to_cover(leader.until - its.position, its.speed, its.acceleration));
        }
        if (!is_clear) continue;
        if (leader.is_close || leaders_.size() > 1) driver_.forget_leader(which);  // A last bound is rechecked.
        set_close(leader, false);
        leaders_.erase(leaders_.begin() + static_cast<std::ptrdiff_t>(which));
    }
    return seconds;
}

// A vehicle calls the merge when its stopping point reaches the holding point, and nothing else stops the vehicle.
void Vehicle::approach_merge(Message& reply) {
    if (awaits_merge_ || numbers_.size() == route_.stretches.size()) return;
    const Route::Stretch& next = route_.stretches[numbers_.size()];
    const bool knows_the_way =
        reply.segment == next.first_step || route_.steps[reply.segment].start > next.hold.position + tolerance;
    if (!knows_the_way || reply.stopping_point < next.hold.position - tolerance) return;
    if (next.merge->call(*this)) {
        book_to_next_merge();
        static_cast<void>(forget_clear_leaders());
        return;
    }
    awaits_merge_ = true;
    reply.aspects[0] = Aspect::red;
    reply.features[0] = &next.hold;
    reply.count = 1;
}

// A vehicle knows nothing beyond a merge that has not admitted it.
void Vehicle::gather_features(Message& reply) const {
    const bool has_merge = numbers_.size() < route_.stretches.size();
    const std::size_t unbooked = has_merge ? route_.stretches[numbers_.size()].first_step : route_.steps.size();
    constexpr double sight = 500;  // How far beyond its stopping point a vehicle looks.
    const double wanted = reply.stopping_point + route_.type.spacing() + sight;
    double nearest_leader = forever;
    for (const Leader& leader : leaders_)
        nearest_leader = std::min(nearest_leader, leader.trip->pieces.back().at(motion_.time).position + leader.offset);
    double known_to = reply.segment < route_.steps.size() ? route_.steps[reply.segment].start : forever;
    for (std::uint32_t index = step_;; ++index) {
        const Route::Step& step = route_.steps[index];
        reply.searched_to = route_.end_of(index);
        if (reply.segment == index && index < unbooked &&
            reply.count + step.features.size() <= Message::most_features) {
            for (const Feature& feature : step.features) {
                reply.aspects.at(reply.count) = route_.aspect_for(index, numbers_[step.stretch]);
                reply.features.at(reply.count++) = &feature;
            }
            ++reply.segment;
            known_to = reply.searched_to;
        }
        // Beyond the vehicle ahead only features matter, and those may be known already.
        const bool past_leader = nearest_leader <= reply.searched_to + tolerance;
        if (std::max(reply.searched_to, past_leader ? known_to + (sight / 2) : 0) >= wanted) break;
    }
    reply.known_to = std::min(known_to, has_merge ? route_.stretches[numbers_.size()].hold.position : forever);
}

void Vehicle::describe_leader(std::size_t which, Message& message, const Motion& motion) const {
    message.which_leader = static_cast<std::uint32_t>(which);
    message.leader_type = &leaders_[which].route->type;
    message.leader = motion;
    message.leader.position += leaders_[which].offset;
}

[[gnu::noinline]] void Vehicle::look_ahead() {
    Message reply = driver_.request(number_, motion_);
    reply.kind = Message::Kind::reply;
    if (phase_ == Phase::start) static_cast<void>(forget_clear_leaders());
    approach_merge(reply);
    gather_features(reply);
    if (leaders_.empty()) driver_.hear(reply);
    for (std::size_t which = 0; which < leaders_.size(); ++which) {
        Leader& leader = leaders_[which];
        const VehicleType& its = leader.route->type;
        describe_leader(which, reply, leader.trip->pieces.back().at(motion_.time));
        const double bound = reply.leader.stopping_point(std::max(its.braking, route_.type.braking)) -
                             (its.length + route_.type.safety_gap);
        constexpr double close = 200;  // A follower whose stopping point is this near is told of every change.
        reply.leader_close = bound - reply.stopping_point < close;
        reply.leader_found = reply.leader_close || leader.route != &route_ || leaders_.size() > 1 ||
                             reply.leader.position <= reply.searched_to + tolerance;
        if (reply.leader_found) set_close(leader, reply.leader_close);
        driver_.hear(reply);
        reply.kind = Message::Kind::motion;
    }
}

void Vehicle::hear_leaders() {
    Message message{.kind = Message::Kind::motion, .leader_found = true, .leader_close = true};
    for (std::size_t which = 0; which < leaders_.size(); ++which) {
        if (!leaders_[which].is_close) continue;
        describe_leader(which, message, leaders_[which].trip->pieces.back());
        driver_.hear(message);
    }
}

// The sender gives its index in the network, but the driver knows segments by their index on this line.
void Vehicle::hear_aspect(Message message) {
    const auto is_sender = [&](const Route::Step& step) { return step.segment->extent.index == message.segment; };
    const auto sender = std::find_if(route_.steps.begin() + step_, route_.steps.end(), is_sender);
    message.segment = static_cast<std::uint32_t>(sender - route_.steps.begin());
    if (awaits_merge_ && message.segment == route_.stretches[numbers_.size()].first_step) book_to_next_merge();
    driver_.hear(message);
}

}  // namespace hawser::rail
