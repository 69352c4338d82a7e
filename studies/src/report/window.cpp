#include "report/window.hpp"
#include <algorithm>

namespace hawser::detail {

Window::Window(const Recording& recording) {
    std::vector<Time> times;
    const auto add = [&](const auto& items, auto time) {
        for (const auto& item : items) times.push_back(item.*time);
    };
    const Scene& scene = recording.scene;
    for (const Recording::Lane& lane : recording.lanes) add(lane.spans, &Recording::Span::from);
    for (const Scene::Sprite& sprite : scene.sprites) add(sprite.poses, &Scene::Pose::time);
    for (const Scene::Gauge& gauge : scene.gauges) add(gauge.shares, &Observation::time);
    for (const Scene::Wave& wave : scene.waves) add(wave.turns, &Observation::time);
    for (const Scene::Row& row : scene.rows) add(row.tokens, &Scene::Row::Token::from);
    if (times.size() <= most_drawn_items) return;
    from = recording.warmup;
    std::erase_if(times, [this](Time time) { return time < from; });
    if (times.size() <= most_drawn_items) return;
    const auto last = times.begin() + most_drawn_items;
    std::nth_element(times.begin(), last, times.end());
    until = *last;
}

}  // namespace hawser::detail
