// The bulk terminals, and experiments on them.
#include <filesystem>
#include <hawser/experiments.hpp>
#include <hawser/terminal_models/bulk/model.hpp>
#include <hawser/terminal_models/open.hpp>
#include "bench.hpp"

namespace bench {

namespace {

using hawser::bulk::Formulation;

constexpr const char* coal_file = HAWSER_SOURCE_DIR "/examples/bulk/coal_export.toml";

Timed coal(Formulation formulation, const std::vector<hawser::Setting>& settings, hawser::Plan plan) {
    const hawser::Model model = hawser::scenario::open(coal_file, {settings, formulation});
    return whole([run = model.run, plan = std::move(plan)] { static_cast<void>(replicate(run, plan)); });
}

/// The time for each vehicle of the scenario's run, warm-up included.
Timed per_vehicle(const std::string& file, std::vector<hawser::Setting> settings) {
    const hawser::Plan plan{.replications = 16, .threads = 1};
    settings.push_back({"run.warmup", "0"});
    const hawser::Model model = hawser::scenario::open(file, {settings});
    const hawser::Results results = replicate(model.run, plan);
    const double vehicles =
        results.at("inbound_served").estimate().mean + results.at("outbound_served").estimate().mean;
    return [=] { return 1e4 * seconds([&] { static_cast<void>(replicate(model.run, plan)); }) / vehicles; };
}

void run_bulk() {
    const hawser::Plan sixteen{.replications = 16, .threads = 1};
    const Timed process = coal(Formulation::process, {}, sixteen);
    report("coal terminal, 16 runs on one thread", race(process, mm1_hand_loop), "M/M/1 hand loop");
    report("as devs", race(coal(Formulation::devs, {}, sixteen), process), "process", {3});
    report("as mixed", race(coal(Formulation::mixed, {}, sixteen), process), "process", {3});
    for (const auto& [name, file] : {std::pair{"with three rules that change nothing", "same_rules.pdl"},
                                     {"with a rule on the clock", "clock_rule.pdl"}}) {
        const std::string path = HAWSER_SOURCE_DIR "/tests/bench/programs/" + std::string{file};
        report(name, race(coal(Formulation::process, {{"terminal.rules", path}}, sixteen), process), "no rules", {2});
    }
    const std::string river = HAWSER_SOURCE_DIR "/examples/study/river_";
    report("the study's terminal with its rule, 16 runs of 10,000 vehicles",
           race(per_vehicle(river + "quay.toml",
                            {{"inbound.efficiency", "0.65"}, {"terminal.rules", river + "rules.pdl"}}),
                per_vehicle(coal_file, {})),
           "the coal terminal", {2});
    for (const auto& [name, formulation] : {std::pair{"process", Formulation::process}, {"devs", Formulation::devs}}) {
        for (const std::string density : {"1", "2"}) {
            const auto lasting = [&, chosen = formulation](const char* length) {
                return coal(chosen, {{"run.warmup", "0"}, {"run.length", length}, {"outbound.density_factor", density}},
                            {.replications = 2, .threads = 1});
            };
            report(std::string{"3,300 days, "} + name + (density == "2" ? ", twice the ships" : ""),
                   race(lasting("3300 days"), lasting("330 days")), "330 days", {11});
        }
    }
}

/// The most heap that a sweep of 10 x `points` runs holds at any time.
double sweep_bytes(int points, double& result_bytes) {
    hawser::Sweep sweep{{{"outbound.load_factor", {}}},
                        {.replications = 10, .threads = 1},
                        std::filesystem::temp_directory_path() / "hawser-bench-sweep"};
    for (int i = 0; i < points; ++i) sweep.factors[0].values.push_back(std::to_string(1 + (i * 1e-4)));
    std::filesystem::remove_all(sweep.folder);
    const std::size_t before = heap_bytes();
    std::size_t most = 0;
    sweep.plan.progress = [&](std::size_t, std::size_t) { most = std::max(most, heap_bytes()); };
    const auto at = [](std::vector<hawser::Setting> settings) {
        settings.insert(settings.end(), {{"run.length", "5 days"}, {"run.warmup", "0"}});
        return hawser::scenario::open(coal_file, {settings});
    };
    const hawser::SweepResults results = run_sweep(at, sweep);
    result_bytes = static_cast<double>(heap_bytes() - before);
    std::filesystem::remove_all(sweep.folder);
    return static_cast<double>(most - before);
}

void run_experiments() {
    report("64 coal runs on one thread",
           race(coal(Formulation::process, {}, {.replications = 64, .threads = 1}),
                coal(Formulation::process, {}, {.replications = 64, .threads = 2})),
           "two threads");
    double small_results = 0;
    double large_results = 0;
    const double small = sweep_bytes(30, small_results);
    const double large = sweep_bytes(300, large_results);
    report_figure("a sweep of 3,000 runs against one of 300", (large - small) / 1e6, "MB more at its peak");
    report_figure("its results", (large_results - small_results) / 1e6, "MB more");
}

const Group bulk_group{50, "bulk", run_bulk};
const Group experiments_group{60, "experiments", run_experiments};

}  // namespace

}  // namespace bench
