#include <atomic>
#include <hawser/experiments.hpp>
#include "support/queueing.hpp"
#include "support/scratch.hpp"

using namespace hawser;
using namespace support;

namespace {

Figures noise(Simulation& sim) {
    Figures figures;
    figures.add("x", sim.stream("x").normal(10, 2));
    return figures;
}

struct Study : Scratch {
    std::atomic<int> runs = 0;
    std::string resolved = "model";
    bool fails = false;
    Sweep sweep{
        {Factor::parse("a=1,2"), Factor::parse("b = 10, =30")}, {.replications = 3, .threads = 2}, folder / "out"};

    SweepResults run() {
        return run_sweep(
            [this](const std::vector<Setting>& point) {
                const ModelRun model = [this, point](Simulation& sim) {
                    ++runs;
                    if (fails && point[0].value == "2" && point[1].value == "10" && sim.replication() == 1)
                        throw std::runtime_error("sank");
                    Figures figures;
                    figures.add("y",
                                noise(sim).at("x") + std::stod(point[0].value) + (point[1].value == "10" ? 0 : 100));
                    figures.add("unknown", std::nan(""));
                    return figures;
                };
                return Model{model, "Study", resolved};
            },
            sweep);
    }
    std::string refusal() {
        return error_of<InputError>([this] { run(); });
    }
};

}  // namespace

TEST_CASE("a replication depends on the seed and its number alone") {
    const std::vector<double> many = replicate(noise, {.replications = 200, .threads = 3}).at("x").values;
    CHECK(replicate(noise, {.replications = 200, .threads = 1}).at("x").values == many);
    CHECK(replicate(noise, {.replications = 1, .first = 7}).at("x").values[0] == many[7]);
    CHECK(replicate(noise, {.seed = 2}).at("x").values[0] != many[0]);
}

TEST_CASE("of several failing replications, the first is reported") {
    const ModelRun model = [](Simulation& sim) {
        return sim.replication() >= 5 ? throw std::runtime_error("at " + std::to_string(sim.replication()))
                                      : noise(sim);
    };
    CHECK(error_of<ReplicationError>(
              [&] { static_cast<void>(replicate(model, {.replications = 50, .threads = 4})); }) == "at 5");
}

TEST_CASE("the 95% intervals cover a known M/M/1 mean about 95% of the time") {
    const Distribution service = Distribution::exponential(1);
    const ModelRun model = [&](Simulation& sim) { return queueing(sim, 0.4, 1, service, 2000); };
    constexpr int studies = 400;
    int covered = 0;
    for (std::uint64_t seed = 1; seed <= studies; ++seed) {
        const Estimate wait =
            replicate(model, {.replications = 5, .seed = seed, .threads = 1}).at("queue.mean_time").estimate();
        covered += std::abs(wait.mean - (0.4 / 0.6)) <= wait.half_width.value() ? 1 : 0;
    }
    // 380 are expected, with a binomial deviation of 4.4.
    CHECK(covered >= 367);
    CHECK(covered <= 393);
}

TEST_CASE("replication stops at the first count whose interval is narrow enough") {
    const Results results = replicate(noise, {.threads = 3}, {"x", 0.02});
    std::vector<double> values = results.at("x").values;
    CHECK(values.size() > 250);  // Theory: (1.96 * 2 / 0.2)^2 = 384.
    CHECK(values.size() < 520);
    CHECK(estimate(values).half_width <= 0.02 * estimate(values).mean);
    values.pop_back();
    CHECK(estimate(values).half_width > 0.02 * estimate(values).mean);
    CHECK(replicate(noise, {}, {"x", 1e-9, false, 20}).warnings().at(0) == Has{"still wider than asked after 20"});
    CHECK(error_of<InputError>([] { static_cast<void>(replicate(noise, {}, {"z"})); }) == Has{"no KPI z"});
}

TEST_CASE("MSER-5 finds the end of a transient") {
    std::vector<double> values;
    values.reserve(200);
    for (int i = 0; i < 200; ++i) values.push_back(i < 40 ? i / 4.0 : 20 + (i / 5 % 2));
    CHECK(mser5(values) == 40);
    CHECK(mser5(std::vector<double>(100, 3.0)) == 0);

    // A backlog of 100 that shrinks by 0.5 per unit of time is gone at 200.
    const Model model{[](Simulation& sim) {
        Queue<Item> queue{sim, "backlog"};
        for (int i = 0; i < 100; ++i) sim.create<Item>().enter(queue);
        sim.create<Script>([&](Script&) -> Process {
               while (true) {
                   co_await advance(2);
                   co_await take(queue);
               }
           })
            .start();
        sim.run_until(1000);
        return Figures{};
    }};
    CHECK(suggest_warmup(model, {}).warmup() == 200);
}

TEST_CASE_FIXTURE(Study, "a sweep runs every combination on common random numbers") {
    const SweepResults results = run();
    REQUIRE(results.points.size() == 4);
    CHECK(results.points[1].label() == "a=1, b==30");
    CHECK(results.difference(3, "y").mean == near(101));
    CHECK(results.difference(3, "y").half_width.value() < 1e-12);
    CHECK(results.points[3].results.at("y").estimate().half_width.value() > 0.1);
    CHECK(read("out/results.csv").starts_with("point,a,b,replication,y,unknown\n1,1,10,1,"));
    CHECK(read("out/results.csv") == Has{",\n4,2,'=30,3,"});
    CHECK(read("out/manifest.json") == Has{"\"format\": 1"});
    CHECK(Factor::parse("k=normal(1, 2) h,[1,2]").values == std::vector<std::string>{"normal(1, 2) h", "[1,2]"});
}

TEST_CASE_FIXTURE(Study, "a sweep goes on from a log that is cut or damaged anywhere") {
    run();
    const std::string whole = read("out/results.csv");
    const std::string log = read("out/finished.log");
    for (std::size_t at = 0; at <= log.size(); at += 7) {
        std::string damaged = at % 2 == 0 ? log.substr(0, at) : log;
        if (at < damaged.size()) damaged[at] ^= 1;
        write("out/finished.log", damaged);
        std::filesystem::remove(folder / "out/results.csv");
        runs = 0;
        const std::size_t resumed = run().resumed;
        const auto lines = std::count(log.begin(), log.begin() + static_cast<std::ptrdiff_t>(at), '\n');
        REQUIRE(static_cast<long>(resumed) == std::max(0L, lines - 1));
        REQUIRE(static_cast<std::size_t>(runs) == 12 - resumed);
        REQUIRE(read("out/results.csv") == whole);
    }
}

TEST_CASE_FIXTURE(Study, "a folder of another experiment is refused and left as it is") {
    run();
    const std::string before = read("out/results.csv") + read("out/finished.log");
    SUBCASE("seed") { sweep.plan.seed = 2; }
    SUBCASE("replications") { sweep.plan.replications = 4; }
    SUBCASE("values") { sweep.factors[0].values[1] = "3"; }
    SUBCASE("model") { resolved = "changed"; }
    SUBCASE("no manifest") { std::filesystem::remove(folder / "out/manifest.json"); }
    SUBCASE("damaged manifest") { write("out/manifest.json", std::string(100'000, '[')); }
    CHECK(refusal() == Has{"choose another folder"});
    CHECK(read("out/results.csv") + read("out/finished.log") == before);
}

TEST_CASE_FIXTURE(Study, "a failing replication is reported, the others are kept, and it is tried again") {
    fails = true;
    const SweepResults results = run();
    REQUIRE(results.failures.size() == 1);
    CHECK(results.failures[0].point == 2);
    CHECK(results.failures[0].replication == 1);
    CHECK(results.difference(2, "y").mean == near(1));
    const std::string csv = read("out/results.csv");
    CHECK(std::count(csv.begin(), csv.end(), '\n') == 12);
    fails = false;
    CHECK(run().resumed == 11);
}

TEST_CASE("figures are written for people, and the bar shows the time left") {
    CHECK(format_figure(46512340.4, "t", 46512340.4) == "46,512,340");
    CHECK(format_figure(-3.14159, "", 3.14159) == "-3.142");
    CHECK(format_figure(0.0123, "", 120.5) == "0.0");
    CHECK(format_figure(0.4846, "fraction", 1) == "48.5%");
    std::ostringstream out;
    ProgressBar{out, std::chrono::seconds{0}}(5, 10);
    CHECK(out.str() == Has{"[###############...............] 5 of 10 runs, 0:00:00 left"});
}

TEST_CASE("any model gets a timeline and queue charts from its trace") {
    const Recording recording = record({[](Simulation& sim) {
                                           Queue<Item> queue{sim, "quay"};
                                           auto& crane = sim.create<Script>([&](Script&) -> Process {
                                               co_await advance(4);
                                               co_await take(queue);
                                               co_await take(queue);
                                           });
                                           crane.start();
                                           crane.interrupt(1);
                                           crane.proceed(2);
                                           sim.create<Item>().enter(queue);
                                           sim.run_until(9);
                                           return Figures{};
                                       }},
                                       1);
    std::string spans;
    for (const Recording::Span& span : recording.lanes.at(0).spans)
        spans += std::to_string(static_cast<int>(span.activity)) + "-" + format_number(span.until) + " ";
    CHECK(spans == "4-1 5-2 4-5 1-9 ");
    CHECK(recording.series.at(0).steps == std::vector<Observation>{{0, 1}, {5, 0}});
    CHECK(recording.samples.at(0).values == std::vector{5.0});
}

TEST_CASE("a replication without observations is left out of a mean, also when it comes from a folder") {
    bool as_released = false;
    const Model model{[&](Simulation& sim) {
        Tally waits{sim, "waits"};
        const Queue<> unused{sim, "unused"};
        if (sim.replication() % 2 == 1) waits.add(static_cast<double>(sim.replication()));
        Figures figures = sim.statistics();
        if (as_released) figures.count_unobserved();
        return figures;
    }};
    SUBCASE("left out") {}
    SUBCASE("or counted, with a warning") { as_released = true; }
    const Scratch scratch;
    for (const std::size_t resumed : {0U, 5U}) {
        const SweepResults all = run_sweep([&](auto&) -> const Model& { return model; }, {{}, {5}, scratch.folder});
        const Results& results = all.points.at(0).results;
        CHECK(all.resumed == resumed);
        CHECK(results.at("waits.mean").estimate().mean == near(as_released ? 0.8 : 2));
        CHECK(results.at("waits.count").estimate().mean == near(0.4));
        CHECK(results.at("unused.mean_time").values == std::vector<double>(5, 0));
        CHECK(results.warnings().size() == (as_released ? 1 : 0));
        if (as_released) CHECK(results.warnings()[0] == Has{"count as 0 in the mean of waits.mean, waits.min"});
    }
}

TEST_CASE("equal values do not pass for precise") {
    const auto with_chance = [](double chance, double usual) {
        return [=](Simulation& sim) {
            Figures figures;
            figures.add("x", usual + (sim.stream("storm").uniform() < chance ? 1 : 0));
            return figures;
        };
    };
    // Theory: (1.96 / 0.2)^2 * 0.98 / 0.02 = 4,700.
    const Results rare = replicate(with_chance(0.02, 0), {}, {"x", 0.2});
    CHECK(rare.at("x").estimate().mean == near(0.02, 0.3));
    CHECK(rare.warnings().empty());
    CHECK(Precision{"x", 0.2}.is_met_by(rare));
    CHECK_FALSE(Precision{"x", 0.2}.is_met_by(replicate(with_chance(0, 0), {.replications = 5})));
    for (const double usual : {0.0, 0.1}) {
        const Results never = replicate(with_chance(0, usual), {}, {"x", 0.2});
        CHECK(never.replications() == 300);
        CHECK(never.warnings().at(0) == Has{"in all 300 replications"});
    }
}

TEST_CASE("a sweep does not mix two versions of a model") {
    int version = 0;
    const auto model_at = [&](const std::vector<Setting>& /*point*/) {
        return Model{[&](Simulation& sim) { return ++version, noise(sim); }, "Study", std::to_string(version)};
    };
    const SweepResults results = run_sweep(model_at, {{Factor::parse("a=1,2")}, {.threads = 1}});
    REQUIRE(results.failures.size() == 1);
    CHECK(results.failures[0].point == 1);
    CHECK(results.failures[0].cause == Has{"changed since the sweep began"});
}

TEST_CASE("an escaped quote does not end a value of a factor") {
    CHECK(Factor::parse(R"(title="a\",b","c\\",d)").values == std::vector<std::string>{R"("a\",b")", R"("c\\")", "d"});
}
