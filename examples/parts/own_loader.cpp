// The coal terminal, in which the loader of the large berth has another process: it stops to shift between hatches.
// The five hatches and the half hour are invented.
#include <hawser/experiments.hpp>
#include <hawser/terminal_models/bulk/process/custom_parts.hpp>
#include <hawser/terminal_models/open.hpp>
#include <iostream>

using namespace hawser;

struct HatchLoader : port::Loader {
    using Loader::Loader;

    Process process() override {
        while (true) {
            port::Job& job = co_await next_job();
            const double per_hatch = job.turn_of(*this).tonnes / 5;
            co_await set_up();
            for (int hatch = 1; hatch <= 5; ++hatch) {
                if (hatch > 1) co_await pause(0.5);
                co_await handle(per_hatch);
            }
            job.done(*this);
        }
    }
};

int main() {
    const bulk::Terminal coal = scenario::open_bulk_terminal("examples/bulk/coal_export.toml");
    const auto as_built = [&](Simulation& sim) { return simulate_with(sim, coal, {}); };
    const auto by_hatch = [&](Simulation& sim) {
        return simulate_with(sim, coal, bulk::Replacements{}.machine<HatchLoader>("ship_loader.3"));
    };
    const ModelComparison comparison =
        compare_models({{"as built", as_built}, {"by hatch", by_hatch}}, {.replications = 8});
    const Estimate longer = comparison.difference(1, "outbound_wait_mean_h");
    std::printf("ships wait %.0f ± %.0f h longer\n", longer.mean, *longer.half_width);
}
