// The part of a run that a report has room to draw step by step.
#pragma once

#include <algorithm>
#include <hawser/studies/experiment/recording.hpp>
#include <span>

namespace hawser::detail {

/// Of the timeline and the replay together, and again of each diagram. One takes about 30 bytes.
inline constexpr std::size_t most_drawn_items = 400'000;

struct Window {
    /// All of the recording if that fits, and else as much as does from the end of the warm-up on.
    explicit Window(const Recording& recording);

    [[nodiscard]] bool is_whole() const { return until == forever && from == -forever; }
    [[nodiscard]] bool overlaps(Time begin, Time end) const { return end >= from && begin <= until; }

    /// Those within it and one on either side, of steps that are in order of time.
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
