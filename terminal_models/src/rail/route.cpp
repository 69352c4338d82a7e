#include "rail/route.hpp"
#include <set>

namespace hawser::rail {

std::shared_ptr<Route> Route::laid_by_hand(const Surroundings& around, Segment& source) {
    auto route = std::make_shared<Route>(around, 0, false);
    route->join(std::make_shared<Link>(), 0);
    for (Segment* segment = &source; segment != nullptr; segment = segment->next)
        route->add(*segment, segment->extent.start, segment->extent.limit, forever);
    return route;
}

void Route::join(std::shared_ptr<Link> link, double position) {
    if (!stretches.empty()) stretches.back().end = position;
    stretches.push_back({std::move(link), static_cast<std::uint32_t>(steps.size()), position});
}

void Route::add(Segment& segment, double start, double limit, double limit_to_tail) {
    Stretch& stretch = stretches.back();
    segment.link_ = stretch.link.get();
    if (auto* const merge = dynamic_cast<Merge*>(&segment)) {
        stretch.merge = merge;
        stretch.hold = {Feature::Kind::signal, stretch.first_step, start - type.safety_gap, start, forever};
        origin = std::min(origin, stretch.hold.position);
    }
    steps.push_back({&segment, start, limit, limit_to_tail, static_cast<std::uint32_t>(stretches.size() - 1)});
}

void Route::place_features(std::uint32_t index) {
    Step& step = steps[index];
    if (index > 0 && step.limit < steps[index - 1].limit)
        step.features.push_back({Feature::Kind::limit, index, step.start, 0, step.limit});
    const double offset = step.start - step.segment->extent.start;
    for (const Feature& own : step.segment->features_) {
        const double tail = own.kind == Feature::Kind::signal && caution_to_tail_ ? type.length : 0;
        step.features.push_back({own.kind, index, own.position + offset, own.until + offset + tail, own.speed});
    }
}

void Route::complete() {
    using Kind = Waypoint::Kind;
    waypoints.push_back({origin + type.spacing(), Kind::tail_passes, 0});
    for (std::uint32_t index = 1; index < steps.size(); ++index) {
        const Step& step = steps[index];
        place_features(index);
        waypoints.push_back({step.start, Kind::head_enters, index});
        if (step.segment->heeds(false) || (has_crossing && step.segment->detects()) || index + 1 == steps.size())
            waypoints.push_back({step.start + type.length, Kind::tail_passes, index});
        if (steps[index - 1].limit_to_tail < step.limit_to_tail)
            waypoints.push_back({step.start + type.length, Kind::limit_ends, index - 1});
    }
    std::ranges::sort(waypoints, {}, [](const Waypoint& at) { return std::tuple{at.position, at.kind, at.step}; });
    set_limits();
}

void Route::set_limits() {
    std::multiset<double> under_the_tail{forever};
    double at_head = steps[0].limit;
    for (Waypoint& point : waypoints) {
        const Step& step = steps[point.step];
        if (point.kind == Waypoint::Kind::limit_ends) under_the_tail.erase(under_the_tail.find(step.limit_to_tail));
        if (point.kind == Waypoint::Kind::head_enters) {
            at_head = step.limit;
            if (const double left = steps[point.step - 1].limit_to_tail; left < step.limit_to_tail)
                under_the_tail.insert(left);
        }
        point.limit = std::min(at_head, *under_the_tail.begin());
    }
}

}  // namespace hawser::rail
