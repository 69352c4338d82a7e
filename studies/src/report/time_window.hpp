// The part of a run that a report has room to draw step by step.
#pragma once

#include <algorithm>
#include <hawser/studies/experiment/recording.hpp>
#include <span>

namespace hawser::detail {

/// The limit for the timeline and the replay together, and for each diagram. An item takes about 30 bytes.
inline constexpr std::size_t most_drawn_items = 400'000;

struct TimeWindow {
    /// The whole recording if it fits, and else as much as fits from the end of the warm-up on.
    explicit TimeWindow(const Recording& recording) {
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

    [[nodiscard]] bool is_whole() const { return until == forever && from == -forever; }
    [[nodiscard]] bool overlaps(Time begin, Time end) const { return end >= from && begin <= until; }

    /// The steps within the window, and one more on either side. `steps` must be in order of time.
    template <class Step>
    [[nodiscard]] std::span<const Step> part_of(const std::vector<Step>& steps) const {
        std::size_t first = 0;
        while (first + 1 < steps.size() && steps[first + 1].time < from) ++first;
        std::size_t end = first;
        while (end < steps.size() && steps[end].time <= until) ++end;
        return {steps.data() + first, std::min(end + 1, steps.size()) - first};
    }

    Time from = -forever;
    Time until = forever;
};

}  // namespace hawser::detail
