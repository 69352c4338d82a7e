// Every kind of model on several threads. `./dev sanitize` also runs this under ThreadSanitizer.
#include <hawser/events.hpp>
#include <hawser/experiments.hpp>
#include <hawser/terminal_models/open.hpp>
#include <thread>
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

TEST_CASE(
    "threads hand events to a paced run: none is lost, each thread's keep their order, and the record repeats them") {
    constexpr int threads = 3;
    constexpr int each = 500;
    const auto noting_in = [](World& world, std::vector<int>& counts) {
        return [&world, &counts](const int& number) {
            world.note(std::to_string(number));
            int& count = counts[static_cast<std::size_t>(number / each)];
            count += count == number % each ? 1 : 0;
        };
    };
    World live;
    std::vector<int> counts(threads);
    Pace pace{live.sim, 1000};
    std::deque<Handover<int>> ways;
    std::vector<std::jthread> senders;
    senders.reserve(threads);
    for (int thread = 0; thread < threads; ++thread) {
        senders.emplace_back([&way = ways.emplace_back(pace, noting_in(live, counts)), thread] {
            for (int i = 0; i < each; ++i) {
                way.hand_in((thread * each) + i);
                if (i % 50 == 0) std::this_thread::sleep_for(std::chrono::milliseconds{1});
            }
            way.close();
        });
    }
    live.sim.run();
    CHECK(counts == std::vector(threads, each));

    World again;
    for (const Handover<int>& way : ways) replay(again.sim, way.record(), noting_in(again, counts));
    again.sim.run();
    CHECK((again.log == live.log));
}
