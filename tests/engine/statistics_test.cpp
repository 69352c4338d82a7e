#include <cmath>
#include <hawser/engine/statistics/estimate.hpp>
#include "support/script.hpp"

using namespace hawser;
using namespace support;

TEST_CASE("a tally's moments are right, also far from zero") {
    Tally tally;
    CHECK(tally.mean() == 0);
    for (const double value : {2, 4, 4, 4, 5, 5, 7, 9}) tally.add(1e9 + value);
    CHECK(tally.count() == 8);
    CHECK(tally.mean() == 1e9 + 5);
    CHECK(tally.variance() == near(32.0 / 7));
    CHECK(tally.min() == 1e9 + 2);
    CHECK(tally.max() == 1e9 + 9);
    CHECK_THROWS(tally.add(std::nan("")));
    CHECK(tally.count() == 8);
}

TEST_CASE("percentiles are exact for small whole numbers, and close for any") {
    Tally whole;
    for (int value = -49; value <= 50; ++value) whole.add(value);
    CHECK(whole.percentile(0) == -49);
    CHECK(whole.percentile(25) == -25);
    CHECK(whole.percentile(95) == 45);
    CHECK(whole.percentile(100) == 50);

    Tally spread;
    for (int i = 1; i <= 100'000; ++i) spread.add(std::exp(i / 5000.0));
    for (const double percent : {1.0, 50.0, 99.9})
        CHECK(spread.percentile(percent) == near(std::exp(percent / 5), 0.008));
    CHECK(error_of([] { static_cast<void>(Tally{Keep::moments}.percentile(50)); }) == Has{"keep_percentiles()"});
}

TEST_CASE_FIXTURE(World, "a time-weighted value counts each value as long as it holds, up to now") {
    TimeWeighted stock{sim, "stock", 10};
    stock.keep_histogram(0, 20, 2);
    sim.run_until(1);
    stock.set(30);
    stock.set(0);
    sim.run_until(4);
    stock.add(20);
    sim.run_until(10);
    CHECK(stock.mean() == 13);
    CHECK(stock.max() == 30);
    CHECK(stock.percentile(35) == 10);
    CHECK(stock.percentile(45) == 20);
    CHECK(stock.histogram().bins() == std::vector<double>{3, 1});
    CHECK(stock.histogram().above() == 6);

    sim.reset_statistics();
    sim.run_until(12);
    CHECK(stock.integral() == 40);
    CHECK(stock.min() == 20);
    CHECK(stock.percentile(1) == 20);
}

TEST_CASE_FIXTURE(World, "a tally in a simulation is reset, reported, and keeps a series on request") {
    Tally waits{sim, "waits"};
    waits.keep_series();
    waits.keep_histogram(0, 4, 4);
    waits.add(100);
    sim.reset_statistics();
    sim.run_until(2);
    waits.add(3);
    CHECK(waits.series() == std::vector<Observation>{{2, 3}});
    CHECK(sim.statistics().at("waits.max") == 3);
    CHECK(waits.histogram().text() == Has{"3 to 4            1 ####"});
    CHECK(error_of<InputError>([&] { static_cast<void>(sim.statistics().at("wait.mean")); }) == Has{"waits.mean?"});
}

TEST_CASE("intervals use Student's t") {
    // From the table: t(0.975, 4) = 2.776445. The sample variance is 2.5.
    const Estimate five = estimate({1, 2, 3, 4, 5});
    CHECK(five.mean == 3);
    CHECK(five.half_width.value() == near(2.776445 * std::sqrt(0.5), 1e-6));
    CHECK_FALSE(estimate({7}).half_width.has_value());
    CHECK(estimate({0.1, 0.1, 0.1}).half_width == 0);
}

TEST_CASE("the end of the warm-up empties a histogram") {
    Simulation sim;
    Tally waits{sim};
    waits.keep_histogram(0, 2, 2);
    waits.add(0.5);
    sim.reset_statistics();
    waits.add(1.5);
    CHECK(waits.histogram().bins() == std::vector<double>{0, 1});
}

TEST_CASE_FIXTURE(World, "percentiles go by nearest rank, and a value on the edge of a bin is in that bin") {
    Tally tally{sim};
    TimeWeighted level{sim};
    Histogram histogram{0, 1, 100};
    for (int i = 1; i <= 100; ++i) {
        tally.add(i);
        level.set(i);
        sim.run_until(i * 0.1);
        histogram.add((i - 1) / 100.0);
    }
    for (int percent = 1; percent <= 100; ++percent) {
        CHECK(tally.percentile(percent) == percent);
        CHECK(level.percentile(percent) == percent);
    }
    CHECK(histogram.bins() == std::vector<double>(100, 1));
}
