// What the stack member measures, and its KPIs.
#pragma once

#include <deque>
#include <hawser/events.hpp>
#include <hawser/terminal_models/container/terminal.hpp>

namespace hawser::container {

class StackStatistics {
public:
    StackStatistics(Simulation& sim, const Terminal& terminal)
        : inbound(sim, {}, Keep::moments), outbound(sim, {}, Keep::moments), sim_(sim), terminal_(terminal) {
        if (from_ > 0)
            schedule_at(sim, from_, [&sim] { sim.reset_statistics(); }, {"end of warm-up", Priority{INT16_MIN}});
    }

    /// The handler of empties comes last.
    TimeWeighted& add_crane() { return busy_.emplace_back(sim_, "", 0, Keep::moments); }
    void count_stock(int more_exports, int more_imports) {
        (more_exports != 0 ? exports_ : imports_).add(more_exports + more_imports);
        all_.add(more_exports + more_imports);
    }
    void count_import_fetched() { fetched_ += sim_.now() >= from_ ? 1U : 0U; }
    void count_rehandle() { rehandles_ += sim_.now() >= from_ ? 1 : 0; }
    void end_averages() { averages_ = Averages{utilisations(), occupancies()}; }

    [[nodiscard]] Figures figures_of_cranes() const {
        Figures figures;
        figures.count_unobserved();
        figures.add_summary("stack_response_inbound_s", inbound.mean(), inbound.count(), "s");
        figures.add_summary("stack_response_outbound_s", outbound.mean(), outbound.count(), "s");
        figures.add(averages_ ? averages_->utilisations : utilisations());
        return figures;
    }

    [[nodiscard]] Figures figures_of_stock() const {
        Figures figures = averages_ ? averages_->occupancies : occupancies();
        if (!terminal_.gate) return figures;
        figures.add("rehandles", rehandles_, "moves");
        figures.add_summary("rehandles_per_import", rehandles_ / std::max(1.0, static_cast<double>(fetched_)),
                            fetched_);
        return figures;
    }

    Tally inbound;
    Tally outbound;

private:
    struct Averages {
        Figures utilisations;
        Figures occupancies;
    };

    [[nodiscard]] Figures utilisations() const {
        double sum = 0;
        for (std::size_t lane = 0; lane + 1 < busy_.size(); ++lane) sum += busy_[lane].mean();
        Figures figures;
        figures.add("utilisation.stacking_crane", sum / terminal_.stack.lanes, "fraction");
        figures.add("utilisation.empty_handler", busy_.back().mean(), "fraction");
        return figures;
    }

    [[nodiscard]] Figures occupancies() const {
        const Terminal::Stack& stack = terminal_.stack;
        Figures figures;
        const auto add = [&](const std::string& name, const TimeWeighted& stock, int slots_per_lane) {
            const double slots = static_cast<double>(slots_per_lane) * stack.lanes;
            figures.add(name + "_occupancy_mean", stock.mean() / slots, "fraction");
            figures.add(name + "_occupancy_max", stock.max() / slots, "fraction");
        };
        add("stack", all_, stack.import_room() + stack.export_room());
        add("import", imports_, stack.import_room());
        add("export", exports_, stack.export_room());
        return figures;
    }

    Simulation& sim_;
    const Terminal& terminal_;
    Time from_ = terminal_.measured_from();
    std::deque<TimeWeighted> busy_;
    TimeWeighted imports_{sim_, {}, 0, Keep::moments};
    TimeWeighted exports_{sim_, {}, 0, Keep::moments};
    TimeWeighted all_{sim_, {}, 0, Keep::moments};
    double rehandles_ = 0;
    std::uint64_t fetched_ = 0;
    std::optional<Averages> averages_;
};

}  // namespace hawser::container
