// Every kind of model on several threads. `./dev sanitize` also runs this under ThreadSanitizer.
#include <hawser/experiments.hpp>
#include <hawser/terminal_models/open.hpp>
#include "support/scratch.hpp"
#include "support/script.hpp"

using namespace hawser;
using namespace support;

namespace {

void check_on_threads(const ModelRun& model) {
    const Results one = replicate(model, {.replications = 6, .threads = 1});
    const Results many = replicate(model, {.replications = 6, .threads = 3});
    REQUIRE(!one.kpis().empty());
    for (const Kpi& kpi : one.kpis()) CHECK(many.at(kpi.name).values == kpi.values);
}

const std::vector<Setting> short_run{{"run.warmup", "0"}, {"run.length", "4 days"}};

}  // namespace

TEST_CASE("scenarios and PDL models give the same on any number of threads") {
    for (const auto formulation : {bulk::Formulation::process, bulk::Formulation::devs, bulk::Formulation::mixed}) {
        check_on_threads(scenario::open("examples/rail/coal_export_rail.toml", {short_run, formulation}).run);
    }
    check_on_threads(
        scenario::open("examples/container/automated_terminal.toml", {{{"ships.loads", "2"}, {"ships.unloads", "1"}}})
            .run);
    check_on_threads(scenario::open("examples/rail/crossing.toml").run);
    std::ostringstream written;
    check_on_threads(
        scenario::open("examples/pdl/job_shop.pdl", {.settings = {{"RunTime", "500"}}, .output = &written}).run);
}

TEST_CASE("so do fibers") {
    check_on_threads([](Simulation& sim) {
        Resource crane{sim, "crane"};
        for (int i = 0; i < 5; ++i) {
            sim.create<FiberScript>([&](FiberScript&) {
                   while (true) {
                       const Claim claim = await(crane.claim());
                       hold(sim.stream("work").exponential(1));
                   }
               })
                .start();
        }
        sim.run_until(200);
        return sim.statistics();
    });
}

TEST_CASE_FIXTURE(Scratch, "and sweeps") {
    const ModelAt model_at = [](std::vector<Setting> settings) {
        settings.insert(settings.end(), short_run.begin(), short_run.end());
        return scenario::open("examples/bulk/coal_export.toml", {settings});
    };
    for (const unsigned threads : {1U, 3U}) {
        const Sweep sweep{{Factor::parse("outbound.load_factor=1,1.1,1.2")},
                          {.replications = 4, .threads = threads},
                          folder / std::to_string(threads)};
        CHECK(run_sweep(model_at, sweep).failures.empty());
    }
    CHECK(read("1/results.csv") == read("3/results.csv"));
}
