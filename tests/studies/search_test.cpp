#include <sstream>
#include "support/checks.hpp"
#include "support/known_best.hpp"
#include "support/scratch.hpp"
#include "support/sizes.hpp"

using namespace hawser;
using namespace support;

namespace {

using Verdict = Ranking::Verdict;

std::string winner(const SearchResults& found) {
    return found.ranking.best ? found.designs.points.at(*found.ranking.best).label() : "none";
}

std::string as_json(const SearchResults& found) {
    std::ostringstream out;
    write_json(out, found);
    return out.str();
}

/// Designs 1 to 4, with a figure "f" that `value` gives.
SearchResults search_four(const std::function<double(int, Simulation&)>& value, const Goal& goal = {"f"},
                          std::size_t most = 500) {
    const auto at = [&](const std::vector<Setting>& settings) {
        return Model{[&value, design = std::stoi(settings.at(0).value)](Simulation& sim) {
            const double given = value(design, sim);
            Figures figures;
            figures.count_unobserved();
            figures.add_summary("f", given, given == 0 ? 0 : 1);
            return figures;
        }};
    };
    return run_search(at, {{Factor::parse("d=1..4")}, goal, {.replications = most, .threads = 1}});
}

}  // namespace

TEST_CASE("ranges count up to their end, with their unit") {
    using Values = std::vector<std::string>;
    CHECK(Factor::parse("k=-1..2,7").values == Values{"-1", "0", "1", "2", "7"});
    CHECK(Factor::parse("k=0.1..0.4:0.1").values == Values{"0.1", "0.2", "0.3", "0.4"});
    CHECK(Factor::parse("k=12..13:0.5 m").values == Values{"12 m", "12.5 m", "13 m"});
    CHECK(Factor::parse("k=10%..35%:10%").values == Values{"10%", "20%", "30%"});
    CHECK(Factor::parse("k=../a.csv,2025/../1.csv").values == Values{"../a.csv", "2025/../1.csv"});
    for (const char* const slip : {"k=4..1", "k=1..4:0", "k=1 m..4 km", "k=1..1e9", "k=0.7..0.9"})
        CHECK(error_of<InputError>([&] { Factor::parse(slip); }) == Has{"write it as in 1..4"});
}

TEST_CASE("a limit is a KPI, a sign and a number") {
    CHECK(Limit::parse(" wait_h <= 12 h").value == 12);
    CHECK(Limit::parse("use>=80%").value == 0.8);
    CHECK(Limit::parse("use>=80%").at_least);
    for (const char* const slip : {"wait_h<12", "wait_h=12", "wait_h<=2 days", "<=3"})
        CHECK(error_of<InputError>([&] { Limit::parse(slip); }) == Has{"KPI<=X"});
}

TEST_CASE("search finds the best of 100 designs, in a third of the runs of a sweep with the same guarantee") {
    const std::size_t seeds = cases(100, 2);
    std::size_t found = 0;
    std::size_t runs = 0;
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
        const SearchResults results =
            run_search(bowl, {ten_by_ten, {"cost"}, {.replications = 500, .seed = seed, .threads = 1}});
        found += winner(results) == "x=7, y=4" ? 1U : 0U;
        runs += results.runs;
    }
    MESSAGE("found in ", found, " of ", seeds, " seeds, with ", runs / seeds, " runs each");
    CHECK(100 * found >= 95 * seeds);
    // A sweep that is told the least gap, 0.5, gives the same 95% guarantee when that is h standard errors of a
    // difference, where the integral of Phi(x + h sqrt 2)^99 phi(x) is 0.95 (Bechhofer, 1954).
    constexpr double h = 3.04;
    const double sweep_runs = 100 * std::pow(h * 2 / 0.5, 2);
    CHECK(static_cast<double>(runs) / static_cast<double>(seeds) <= sweep_runs / 3);
}

TEST_CASE("the true best is not dropped, even where all others lie just behind it") {
    const auto level = [](const std::vector<Setting>& settings) {
        return Model{[own = settings.at(0).value](Simulation& sim) {
            Figures figures;
            figures.add("f", sim.stream(own).normal(own == "17" ? 10 : 10.001, 1));
            return figures;
        }};
    };
    const std::size_t seeds = cases(100, 1);
    std::size_t kept = 0;
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
        const Search search{{Factor::parse("d=1..30")}, {"f"}, {.replications = 100, .seed = seed, .threads = 1}};
        kept += run_search(level, search).ranking.verdicts.at(16) <= Verdict::close ? 1U : 0U;
    }
    CHECK(100 * kept >= 95 * seeds);
}

TEST_CASE("search finds the cheapest design that serves") {
    // A wait of at most 5.2 needs x + y >= 12, and x is the cheaper.
    const std::size_t seeds = cases(100, 2);
    std::size_t found = 0;
    for (std::uint64_t seed = 1; seed <= seeds; ++seed)
        found += winner(run_search(bowl, {ten_by_ten,
                                          {"price", false, {{"wait", 5.2}}},
                                          {.replications = 500, .seed = seed, .threads = 1}})) == "x=10, y=2"
                     ? 1U
                     : 0U;
    CHECK(100 * found >= 95 * seeds);
    const SearchResults none = run_search(bowl, {ten_by_ten, {"price", false, {{"wait", 0}}}});
    CHECK(as_json(none) == Has{"{\"format\":1,\"best\":null,\"runs\":"});
    CHECK(answer(none.designs, none.ranking) == Has{"None of the 100 designs meets the limits"});
}

TEST_CASE("what it cannot tell from the best is shown as close") {
    const auto noisy = [](int design, Simulation& sim) {
        return (design < 3 ? 10 : 20) + sim.stream(std::to_string(design)).normal(0, 1);
    };
    const SearchResults tied = search_four(noisy, {"f", true}, 60);
    CHECK(tied.ranking.verdicts[0] == Verdict::worse);
    CHECK(std::max(tied.ranking.verdicts[2], tied.ranking.verdicts[3]) == Verdict::close);
    CHECK(tied.designs.points[3].results.replications() == 60);
    CHECK(tied.ranking.certainty == Has{"More than 60 replications"});
    CHECK(search_four(noisy, {"f", true, {}, 0.2}).runs < 60);

    const SearchResults alike = search_four(
        [](int design, Simulation& sim) { return std::max(1, 3 - design) + sim.stream("s").uniform(0, 1); });
    CHECK(alike.ranking.verdicts == std::vector{Verdict::worse, Verdict::best, Verdict::close, Verdict::close});
    CHECK(alike.runs < 50);
}

TEST_CASE("a design that fails, or has nothing to show, does not win") {
    const SearchResults found = search_four([](int design, Simulation& sim) -> double {
        if (design == 2 && sim.replication() == 3) throw ModelError("stuck");
        return design - 1;
    });
    CHECK(found.ranking.verdicts == std::vector{Verdict::unobserved, Verdict::failed, Verdict::best, Verdict::worse});
    CHECK(error_of<InputError>([] { static_cast<void>(run_search(bowl, {ten_by_ten, {"cots"}})); }) ==
          Has{"did you mean cost?"});
}

TEST_CASE("a search is the same on threads and when it is resumed, also for another goal") {
    const Scratch scratch;
    Search search{ten_by_ten, {"cost"}, {.replications = 40, .threads = 1}};
    const SearchResults alone = run_search(bowl, search);
    search.plan.threads = 3;
    search.folder = scratch.path("kept");
    static_cast<void>(run_search(bowl, {ten_by_ten, {"wait"}, {.replications = 8}, search.folder}));
    search.goal = {"cost"};
    const SearchResults resumed = run_search(bowl, search);
    CHECK(as_json(resumed) == as_json(alone));
    CHECK(resumed.designs.resumed >= 500);
    CHECK(run_search(bowl, search).designs.resumed == alone.runs);
}

TEST_CASE("a sweep is ranked by its intervals") {
    const SweepResults sweep =
        run_sweep(bowl, {{Factor::parse("x=2,9,10"), Factor::parse("y=4")}, {.replications = 30}});
    const Ranking ranking = rank(sweep, {"price", false, {{"wait", 6}}});
    CHECK(ranking.verdicts == std::vector{Verdict::misses_limit, Verdict::best, Verdict::worse});
    CHECK(ranking.order == std::vector<std::size_t>{1, 2, 0});
    CHECK(usual_goal(sweep, {.criteria = {"none", "wait"}}).value().kpi == "wait");
}

TEST_CASE("a table shows the KPIs that are asked for, or a summary in words") {
    const Results results = replicate(bowl({{"x", "1"}, {"y", "1"}}).run, {});
    std::ostringstream out;
    write_table(out, results, {"pri", "c*t"});
    CHECK(out.str().find("price") < out.str().find("cost"));
    CHECK(out.str().find("wait") == std::string::npos);
    CHECK(error_of<InputError>([&] { write_table(out, results, {"wiat"}); }) ==
          Has{"no KPI matches wiat; did you mean wait?"});
    out.str("");
    write_summary(out, results,
                  {[](const std::string& name) { return name == "price" ? "What it costs" : ""; }, {{"price"}}});
    CHECK(out.str() == "               value\nWhat it costs     21\n");
}

// The few seeds that a Debug build has time for cannot show a rate of 95%.
TEST_CASE("the true best is not dropped where values are exponential" * doctest::skip(cases(1, 0) == 0)) {
    const auto exponential = [](int design, Simulation& sim) {
        return sim.stream(std::to_string(design)).exponential(1);
    };
    constexpr std::size_t seeds = 400;
    for (const bool by_limit : {false, true}) {
        const auto at = [&](const std::vector<Setting>& settings) {
            return Model{[&, design = std::stoi(settings.at(0).value)](Simulation& sim) {
                Figures figures;
                figures.add("f", design == 1 && !by_limit ? 0.99 : exponential(design, sim));
                figures.add("price", design);
                return figures;
            }};
        };
        const Goal goal = by_limit ? Goal{"price", false, {{"f", 0.99, true}}} : Goal{"f"};
        std::size_t kept = 0;
        for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
            const Search search{{Factor::parse("d=1..2")}, goal, {.replications = 500, .seed = seed, .threads = 1}};
            kept += run_search(at, search).ranking.verdicts.at(0) <= Verdict::close ? 1U : 0U;
        }
        MESSAGE("kept in ", kept, " of ", seeds, " seeds");
        CHECK(100 * kept >= 95 * seeds);
    }
}

TEST_CASE("nothing is concluded from failed runs") {
    for (const int failing : {1, 4}) {
        const SearchResults found = search_four([&](int design, Simulation& /*sim*/) -> double {
            if (design <= failing) throw ModelError("stuck");
            return design;
        });
        const std::string said = answer(found.designs, found.ranking) + found.ranking.certainty;
        CHECK(said.find("confidence") == std::string::npos);
        CHECK(said == Has{failing == 1 ? "Of 3 designs that ran" : "their runs failed"});
    }
}

TEST_CASE("a design is not the best by serving less") {
    const auto at = [](const std::vector<Setting>& settings) {
        return Model{[depth = std::stod(settings.at(0).value)](Simulation& /*sim*/) {
            Figures figures;
            figures.add("cost", depth);
            figures.add("lost", std::max(0.25, 3 - depth));
            return figures;
        }};
    };
    const SweepResults sweep = run_sweep(at, {{Factor::parse("depth=1..4")}, {.replications = 2}});
    const Glossary glossary{.criteria = {"cost"}, .losses = {"lost"}};
    const Ranking usual = rank(sweep, usual_goal(sweep, glossary).value());
    CHECK(usual.best == 2);
    CHECK(warning_of_losses(sweep, usual, glossary).empty());
    CHECK(warning_of_losses(sweep, rank(sweep, {"cost"}), glossary) == Has{"--subject-to \"lost<=0.3\""});
    CHECK(warning_of_losses(sweep, rank(sweep, {"cost", false, {{"lost", 1}}}), glossary).empty());
}

TEST_CASE("a share near 0 or 1 is not shown as that") {
    CHECK(format_figure(0.0004, "fraction", 0) == "0.040%");
    CHECK(format_figure(0.9996, "fraction", 0) == "99.960%");
    CHECK(format_figure(0.004, "fraction", 0) == "0.4%");
    CHECK(format_figure(1 - 1e-15, "fraction", 0) == "100.0%");
}
