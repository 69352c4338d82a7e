#include "language/run/positions.hpp"
#include "language/run/element_and_set_objects.hpp"

namespace hawser::language {

detail::Ramp Positions::coordinate(const Motion& motion, double Point::* axis) const {
    const double from = motion.from.*axis;
    const double goal = motion.goal.*axis;
    if (now_ >= motion.arrival) return {goal};
    return {from, (goal - from) / (motion.arrival - motion.since), motion.since, std::max(from, goal),
            std::min(from, goal)};
}

detail::Ramp Positions::coordinate(const Object& element, double Point::* axis) const {
    const auto found = motions_.find(&element);
    return found != motions_.end() ? coordinate(found->second, axis) : detail::Ramp{};
}

Point Positions::point_of(const Motion& motion) const {
    return {coordinate(motion, &Point::x).at(now_), coordinate(motion, &Point::y).at(now_)};
}

std::optional<Point> Positions::place_of(const Object& element) const {
    const auto found = motions_.find(&element);
    return found != motions_.end() && found->second.is_placed ? std::optional{point_of(found->second)} : std::nullopt;
}

Positions::Motion& Positions::motion_of(Object& element) {
    element.has_builtin_objects = true;  // So that `forget` is called.
    return motions_[&element];
}

void Positions::record(const Object& element, const Motion& motion) {
    if (picture && motion.is_placed) picture->add_pose(element, now_, point_of(motion), now_ < motion.arrival);
}

void Positions::change(Object& element, std::optional<Point> from, std::optional<Point> goal, Time arrival) {
    Motion& motion = motion_of(element);
    record(element, motion);
    const Point here = from.value_or(point_of(motion));
    motion = {here, goal.value_or(here), now_, arrival, true};
    record(element, motion);
}

void Positions::place(Object& element, Point at) {
    const Motion& motion = motion_of(element);
    change(element, at, now_ < motion.arrival ? motion.goal : at, motion.arrival);
}

void Positions::set_out(Object& element, Point goal, Time arrival) { change(element, {}, goal, arrival); }

void Positions::halt(Object& element) { change(element, {}, {}, now_); }

void Positions::change_appearance(Object& element, const std::function<void(Appearance&)>& change) {
    if (!picture) return;
    const Motion& motion = motion_of(element);
    record(element, motion);
    picture->change_appearance(element, change);
    record(element, motion);
}

void Positions::forget(const Object& element) {
    const auto motion = motions_.extract(&element);
    if (!motion || !picture) return;
    record(element, motion.mapped());
    picture->remove(element);
}

void Positions::restart_picture() {
    if (picture) picture->restart(now_);
    for (const auto& [element, motion] : motions_) record(*element, motion);
}

void Positions::add_picture_to(Scene& scene) {
    for (const auto& [element, motion] : motions_) record(*element, motion);
    if (picture) std::exchange(picture, std::nullopt)->put_above(scene, now_);
}

}  // namespace hawser::language
