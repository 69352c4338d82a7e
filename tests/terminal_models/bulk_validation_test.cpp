// The coal terminal against Zhu, Zhou and Tian (2021), with the scenario as it is shipped.
#include <hawser/terminal_models/open.hpp>
#include <numeric>
#include "support/checks.hpp"

using namespace hawser;
using namespace support;

namespace {

Results coal(const std::vector<Setting>& settings) {
    const Model model = scenario::open("examples/bulk/coal_export.toml", {settings});
    return replicate(model.run, {model.replications, model.seed});
}

double mean(const Results& results, const std::string& kpi) { return results.at(kpi).estimate().mean; }

void check_case(const Results& results, double megatonnes, double ships,
                const std::vector<std::vector<double>>& percentages) {
    CHECK(std::abs((mean(results, "throughput_t") / 1e6 / megatonnes) - 1) < 0.015);
    CHECK(std::abs((mean(results, "outbound_served") / ships) - 1) < 0.015);
    const std::array<std::string, 4> kinds{"dumper", "stacker", "reclaimer", "ship_loader"};
    for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
        const std::string kpi = "utilisation." + kinds.at(kind);
        const std::vector<double>& published = percentages[kind];
        CAPTURE(kpi);
        CHECK(std::abs((100 * mean(results, kpi)) - (std::accumulate(published.begin(), published.end(), 0.0) /
                                                     static_cast<double>(published.size()))) < 2);
        for (std::size_t i = 0; published.size() > 1 && i < published.size(); ++i) {
            CHECK(std::abs((100 * mean(results, kpi + "." + std::to_string(i + 1))) - published[i]) < 3);
        }
    }
}

}  // namespace

TEST_CASE("the base case agrees with the paper and with the real year") {
    const Results results = coal({});
    CHECK(results.replications() == 16);
    check_case(results, 46.37, 1510, {{63.97}, {66.96}, {47.29}, {48.46}});
    CHECK(mean(results, "throughput_t") == near(46.77e6, 0.03));
    CHECK(mean(results, "outbound_served") == near(1529, 0.03));
}

TEST_CASE("shiploads x 1.2") {
    check_case(coal({{"outbound.load_factor", "1.2"}}), 50.20, 1425,
               {{80.91, 57.66}, {72.58, 72.49}, {42.34, 69.53, 41.61}, {59.49, 34.15, 63.20}});
}

TEST_CASE("ship density x 1.2") {
    check_case(coal({{"outbound.density_factor", "1.2"}}), 49.80, 1694,
               {{79.78, 59.63}, {71.84, 72.12}, {43.01, 66.93, 42.60}, {66.04, 46.77, 43.69}});
}

TEST_CASE("the base case settles") {
    const Results year = coal({});
    CHECK(std::ranges::max(year.at("outbound_wait_max_h").values) < 30 * 24);
    CHECK(std::ranges::max(year.at("outbound_waiting_end_longest_h").values) < 30 * 24);
    CHECK(year.warnings().empty());
    CHECK(mean(coal({{"run.length", "2640 days"}}), "outbound_wait_mean_h") < 1.3 * mean(year, "outbound_wait_mean_h"));
}
