// Gives each moving vehicle of the replay a lane of its own, so that none passes through another.
#pragma once

#include "bulk/views/visit_history.hpp"

namespace hawser::bulk {

/// When a vehicle that has been called is in a lane. In between, it lies at its place.
struct Voyage {
    struct Period {
        Time from;
        Time until;
    };

    Period in;
    Period out;
};

[[nodiscard]] Voyage voyage_of(const Terminal& terminal, const VisitHistory& history, Time end);

struct Passage {
    Time from;
    Time until;
    bool is_inward;
    const VisitHistory* history;
    std::size_t lane = 0;
};

struct Lanes {
    std::size_t count = 1;
    std::vector<Passage> passages{};
};

/// The result points into `histories`.
[[nodiscard]] Lanes lanes_of(const Terminal& terminal, const std::vector<VisitHistory>& histories, Side side, Time end);

}  // namespace hawser::bulk
