// From the trace of claims on stretches: charts of place against time, as ports draw a berth plan.
#pragma once

#include <hawser/studies/experiment/recording.hpp>
#include <map>

namespace hawser::detail {

class PlaceCharts {
public:
    void record(const TraceEntry& entry) {
        if (!entry.data.position || !entry.data.quantity) return;
        if (stretches_.size() == most_charts && !stretches_.contains(entry.data.object)) return;
        Stretch& stretch = stretches_[entry.data.object];
        const double low = *entry.data.position;
        if (entry.action == Action::claim) {
            stretch.held.push_back({entry.time, forever, low, low + *entry.data.quantity, entry.subject});
            return;
        }
        // The nearest piece of this holder that begins at or below what is given back.
        auto piece = stretch.held.end();
        for (auto at = stretch.held.begin(); at != stretch.held.end(); ++at) {
            if (at->label == entry.subject && at->low <= low && (piece == stretch.held.end() || at->low > piece->low))
                piece = at;
        }
        if (piece == stretch.held.end()) return;
        stretch.end(*piece, entry.time);
        piece->from = entry.time;
        piece->high = low;
        if (piece->high == piece->low) stretch.held.erase(piece);
    }

    void restart() {
        for (auto& [name, stretch] : stretches_) stretch.past.clear();
    }

    void add_to(Recording& recording) {
        for (auto& [name, stretch] : stretches_) {
            for (const Piece& piece : stretch.held) stretch.end(piece, recording.end);
            std::ranges::stable_sort(stretch.past, {}, &Piece::from);
            if (stretch.past.size() >= most_pieces)
                recording.remark += "The chart of " + name + " shows the first 40,000 claims. ";
            if (!stretch.past.empty()) recording.place_charts.push_back({name, std::move(stretch.past)});
        }
    }

private:
    static constexpr std::size_t most_charts = 8;
    static constexpr std::size_t most_pieces = 40'000;
    using Piece = Recording::PlaceChart::Piece;

    struct Stretch {
        void end(Piece piece, Time until) {
            piece.until = until;
            if (until > piece.from && past.size() < most_pieces) past.push_back(std::move(piece));
        }

        std::vector<Piece> held;
        std::vector<Piece> past;
    };

    std::map<std::string, Stretch> stretches_;
};

}  // namespace hawser::detail
