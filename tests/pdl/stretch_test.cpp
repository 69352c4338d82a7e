// Stretches, against hand calculations and a plain search on a grid of whole metres.
#include <fmt/format.h>
#include <hawser/experiments.hpp>
#include <hawser/pdl/resources/stretch.hpp>
#include <support/script.hpp>

namespace stretch_test {

using namespace hawser;
using support::Has;
using support::Script;

struct Harbour : support::World {
    Stretch quay{sim, "quay", 600};

    /// Notes "name=position" when it berths, and again when it leaves.
    Script& ship(const std::string& name, Time arrival, Time stay, Request request, Between marks = {}) {
        return spawn(
            [=, this](Script&) -> Process {
                const Claim place = co_await quay.claim(request, marks);
                note(name + "=" + format_number(place.position()));
                co_await advance(stay);
                note(name + (place.lost() ? " lost" : " left " + format_number(place.position())));
            },
            arrival);
    }
};

TEST_CASE_FIXTURE(Harbour, "a claim needs one piece, takes the lowest, and holds up those behind it") {
    ship("a", 0, 2, {200});
    ship("b", 0, 9, {200});
    ship("long", 3, 1, {300});  // 400 are free, in two pieces.
    ship("short", 4, 1, {100});
    ship("urgent", 5, 1, {150, -1}, {100, 600});
    sim.run();
    CHECK(log ==
          "a=0@0 b=200@0 a left 0@2 urgent=400@5 urgent left 400@6 b left 200@9 long=0@9 short=300@9 "
          "long left 0@10 short left 300@10 ");
    CHECK(quay.utilisation() == support::near((400 + 1800 + 150 + 400) / 6000.0));
}

TEST_CASE_FIXTURE(Harbour, "a pre-emption takes only the claims in its way, which come back to their places") {
    ship("a", 0, 10, {200, 1});
    ship("b", 0, 10, {200, 2});
    ship("c", 0, 10, {200, 3});
    ship("urgent", 1, 2, {150, 0, true}, {0, 400});
    sim.run();
    CHECK(log == Has{"urgent=200@1 urgent left 200@3 a left 0@10 c left 400@10 b left 200@12 "});
    CHECK(quay.preemptions() == 1);
}

TEST_CASE_FIXTURE(Harbour, "an outage closes the high end") {
    ship("a", 0, 10, {300});
    ship("b", 0, 10, {200});
    spawn(
        [&](Script&) -> Process {
            const Resource::Outage works = quay.take_away(150);
            co_await advance(4);
        },
        1);
    sim.run();
    CHECK(log == Has{"a left 0@10 b left 300@14 "});
}

TEST_CASE_FIXTURE(Harbour, "joint requests with different marks do not wait for each other") {
    Resource tugs{sim, "tugs", 2};
    ship("a", 0, 10, {300});
    ship("b", 0, 2, {300});
    for (const double low : {0, 300}) {
        spawn([&, low](Script&) -> Process {
            auto [place, tug] = co_await when_all(quay.claim(300, {low, low + 300}), tugs.claim());
            note(format_number(place.position()));
            co_await advance(1);
        });
    }
    sim.run();
    CHECK(log == Has{"300@2 a left 0@10 0@10 "});
}

TEST_CASE("lengths that add up but for rounding fit") {
    support::World world;
    Stretch quay{world.sim, "quay", 0.3};
    world.spawn([&](Script&) -> Process {
        std::array<Claim, 3> claims;
        for (Claim& claim : claims) claim = co_await quay.claim(0.1);
        world.note(format_number(claims[2].position()));
        co_await advance(1);
    });
    world.sim.run();
    CHECK(world.log == "0.2@0 ");
}

TEST_CASE_FIXTURE(Harbour, "a claim that can never fit is an error") {
    SUBCASE("length") {
        ship("a", 0, 1, {601});
        CHECK(failure() == Has{"a claim of 601 on quay is longer than that stretch, which has 600; claim less"});
    }
    SUBCASE("marks") {
        ship("a", 0, 1, {250}, {400, 900});
        CHECK(failure() == Has{"does not fit between 400 and 900; give marks from 0 to 600"});
    }
}

TEST_CASE_FIXTURE(Harbour, "random ships get the place that a search metre by metre finds") {
    std::vector<bool> taken(600);
    int berthed = 0;
    Stream draws = sim.stream("ships");
    for (int i = 0; i < 2000; ++i) {
        const std::int64_t length = draws.uniform_int(20, 250);
        const std::int64_t low = draws.uniform_int(0, 1) * draws.uniform_int(0, 600 - length);
        spawn(
            [&, length, low](Script&) -> Process {
                const Claim place = co_await quay.claim(static_cast<double>(length), {static_cast<double>(low)});
                const auto first = std::search_n(taken.begin() + low, taken.end(), length, false);
                REQUIRE(place.position() == static_cast<double>(first - taken.begin()));
                std::fill_n(first, length, true);
                co_await advance(draws.exponential(2));
                std::fill_n(first, length, false);
                ++berthed;
            },
            i);
    }
    sim.run();
    CHECK(berthed == 2000);
    CHECK(quay.waiting_times().mean() > 0.1);
}

TEST_CASE("a recording has a chart of place against time") {
    const Model model{[](Simulation& sim) {
        Stretch quay{sim, "quay", 600};
        start_process(sim, [&]() -> Process {
            Claim first = co_await quay.claim(250, {100});
            const Claim second = co_await quay.claim(100);
            co_await advance(2);
            first.release_part(50);
            co_await advance(3);
        });
        sim.run_until(4);
        CHECK(sim.snapshot().resources.first.at(0).holders.first.at(0) == Has{"(200) at 100"});
        return Figures{};
    }};
    const Recording recording = record(model, 1);
    REQUIRE(recording.place_charts.size() == 1);
    std::string pieces;
    for (const auto& piece : recording.place_charts[0].pieces)
        pieces += fmt::format("{}-{} from {} to {}; ", piece.low, piece.high, piece.from, piece.until);
    CHECK(pieces == "100-350 from 0 to 2; 0-100 from 0 to 4; 100-300 from 2 to 4; ");
}

}  // namespace stretch_test
