#include "bulk/data/list_progress.hpp"
#include <fmt/format.h>
#include <algorithm>

namespace hawser::bulk {

void ListProgress::note(const Event& event) {
    const Side side = event.visit.side;
    if (!terminal_.sides[side].schedule) return;
    Count& count = counts_[side];
    if (event.kind == Event::Kind::arrive) ++count.arrived;
    if (event.kind == Event::Kind::finish) ++count.finished;
    const bool has_left = event.kind == (terminal_.uses_channel(side) ? Event::Kind::clear : Event::Kind::depart);
    if (!has_left && event.kind != Event::Kind::turned_away) return;
    ++count.gone;
    if (has_left) ++count.left;
    const std::optional<Time> measured = (*terminal_.sides[side].schedule)[event.visit.number - 1].measured.turnaround;
    if (has_left && measured && event.visit.arrival >= terminal_.warmup)
        count.turnaround_errors.add(event.time - event.visit.arrival - *measured);
    last_gone_ = std::max({last_gone_, event.time, event.visit.arrival});
    if (to_stop_ != nullptr && are_all_gone()) to_stop_->stop();
}

bool ListProgress::are_all_gone() const {
    return std::ranges::all_of(both_sides, [this](Side side) {
        return !terminal_.sides[side].schedule || counts_[side].gone == terminal_.sides[side].schedule->size();
    });
}

void ListProgress::run(Simulation& sim) {
    if (!terminal_.ends_with_lists) {
        sim.run_until(end());
        return;
    }
    // A call may wait for ever, as for cargo that never comes.
    constexpr Time patience = 365 * 24;
    const auto limit = [this] { return std::max(terminal_.warmup + terminal_.length, last_gone_) + patience; };
    to_stop_ = &sim;
    while (sim.now() < limit() && sim.run_until(limit()) != Ending::stopped) {
    }
    to_stop_ = nullptr;
    if (!are_all_gone()) {
        end_ = std::max(sim.now(), terminal_.warmup + 1);
        return;
    }
    end_ = last_gone_ > terminal_.warmup ? last_gone_ : terminal_.warmup + 1;
    sim.run_until(*end_);
}

// The warnings hold no figure of one run, so that replications are counted together.
void ListProgress::report(Figures& figures) const {
    Time mean_gap = 0;
    for (const Side side : both_sides) {
        const SideData& data = terminal_.sides[side];
        if (!data.schedule) continue;
        const auto listed = static_cast<double>(data.schedule->size());
        const std::string vehicles = data.words.vehicle + "s";
        figures.add(fmt::format("{}_listed", terminal_.key_of(side)), listed, vehicles);
        figures.add(fmt::format("{}_listed_finished", terminal_.key_of(side)),
                    static_cast<double>(counts_[side].finished), vehicles);
        if (listed == 0) continue;
        mean_gap = std::max(mean_gap, data.schedule->back().arrival / data.density_factor / listed);
        // A vehicle that has given up has a KPI of its own.
        if (std::max(counts_[side].finished, counts_[side].left) == counts_[side].arrived) continue;
        figures.warn(
            fmt::format("not all {0}s of {1}.schedule that arrived were finished, so their cargo is not counted; see "
                        "{1}_listed_finished{2}",
                        data.words.vehicle, terminal_.key_of(side),
                        terminal_.ends_with_lists
                            ? ". The run ended when none had left for a year, and its figures "
                              "count that year; look for what they wait for in vain, such as cargo, room or a repair"
                            : ", and set run.length = \"list\""));
    }
    if (terminal_.ends_with_lists) figures.add("run_length_h", length(), "h");
    const Time idle = end() - last_gone_;
    if (last_gone_ > terminal_.warmup && are_all_gone() && idle > std::max(length() / 10, 2 * mean_gap)) {
        figures.warn(
            fmt::format("the last listed call leaves long before the {:.4g} days of the run are over, so utilisation, "
                        "queues and the cost per year count time without calls; set run.length = \"list\"",
                        length() / 24));
    }
}

}  // namespace hawser::bulk
