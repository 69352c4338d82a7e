// Tide, channel and tugs against a calculation that only looks at the clock, minute by minute; and the index that adds
// up waits against one that visits every vehicle.
#include <fmt/format.h>
#include <hawser/terminal_models/detail/port/vehicle_search_tree.hpp>
#include <map>
#include <numbers>
#include <random>
#include "support/bulk.hpp"
#include "support/sizes.hpp"

using namespace hawser;
using namespace hawser::bulk;
using namespace support;
using port::VehicleSearchTree;

namespace {

/// In minutes. The tide's turns lie on whole hours, and a ship needs a level that half a cosine passes at a third, a
/// half or two thirds of its way. So every event lies on a whole minute, and the two must agree exactly.
struct Harbour {
    struct Ship {
        int arrival;
        int work;
        double laden;
        double ballast;
        int ready = 0;
        std::array<int, 2> sets_out{-1, -1};
        std::array<int, 3> lacked{};  // Tide, channel and tugs, on its way in.
    };

    std::vector<int> turns;  // High water first: 2 m, and -2 m.
    int transit;
    bool one_way;
    int tugs;
    int closed_from;
    int closed_until;
    std::vector<Ship> ships;

    [[nodiscard]] double level(double minute) const {
        std::size_t i = 0;
        while (turns.at(i + 1) <= minute) ++i;
        return (i % 2 == 0 ? 2 : -2) * std::cos(std::numbers::pi * (minute - turns[i]) / (turns[i + 1] - turns[i]));
    }
    [[nodiscard]] bool floats(double from, double draught) const {
        for (int passed = 0; passed <= transit; passed += 5) {
            if (10 + level(from + passed) < draught + 0.5 - 1e-9) return false;
        }
        return true;
    }
    /// 0 for the tide, 1 for the channel, 2 for a tug, and 3 for nothing.
    [[nodiscard]] std::size_t lack(const Ship& ship, std::size_t way, double minute) const {
        std::array<int, 2> under_way{};
        for (const Ship& other : ships) {
            for (const std::size_t leg : {0U, 1U})
                under_way.at(leg) += other.sets_out.at(leg) >= 0 && minute < other.sets_out.at(leg) + transit ? 1 : 0;
        }
        if (!floats(minute, way == 0 ? ship.laden : ship.ballast)) return 0;
        if ((minute >= closed_from && minute < closed_until) || (one_way && under_way.at(1 - way) > 0)) return 1;
        return under_way[0] + under_way[1] >= tugs ? 2 : 3;
    }

    void step(int minute) {
        std::vector<std::tuple<int, bool, Ship*>> waiting;
        for (Ship& ship : ships) {
            if (ship.sets_out[0] < 0) ship.ready = ship.arrival;
            if (ship.sets_out[1] < 0 && ship.ready <= minute)
                waiting.emplace_back(ship.ready, ship.sets_out[0] < 0, &ship);
        }
        std::ranges::sort(waiting);
        for (const auto& [since, comes, ship] : waiting) {
            if (lack(*ship, comes ? 0 : 1, minute) < 3) continue;
            ship->sets_out.at(comes ? 0 : 1) = minute;
            ship->ready = minute + transit + ship->work;
        }
        for (const auto& [since, comes, ship] : waiting) {
            if (ship->sets_out[0] < 0) ++ship->lacked.at(lack(*ship, 0, minute + 0.5));
        }
    }
};

constexpr int days = 6;

// All times are quarters of an hour, which doubles hold exactly.
Harbour random_harbour(unsigned seed) {
    std::mt19937 random{seed};
    const auto from = [&](int low, int high) {
        return low + static_cast<int>(random() % static_cast<unsigned>(high - low + 1));
    };
    Harbour harbour{{-60 * from(0, 5)}, 15 * from(0, 7), from(0, 1) == 1, from(1, 3), 15 * from(0, 100), 0, {}};
    harbour.closed_until = harbour.closed_from + (15 * from(1, 30));
    while (harbour.turns.back() < (days + 1) * 1440)
        harbour.turns.push_back(harbour.turns.back() + (seed % 2 == 0 ? 360 : 180 * from(2, 3)));
    for (int arrival = 0; harbour.ships.size() < 8; arrival += 15 * from(0, 16))
        harbour.ships.push_back({arrival, 15 * from(1, 20), 7.5 + from(0, 3), 7.5 + from(0, 2)});
    return harbour;
}

Terminal terminal_of(const Harbour& harbour, bool by_period) {
    Terminal terminal = small_with(
        {{"terminal.kind", "transshipment"},
         {"run.length", fmt::format("{} days", days)},
         {"yard.grid", "1000 t"},
         {"yard.stackers.1.count", "8"},
         {"inbound",
          "{interval = '1 h', load = '1 t', berths = [{count = 8}], machines = [{rate = '1000 t/h', count = 8}]}"}});
    std::vector<Tide::Turn> table;
    table.reserve(harbour.turns.size());
    for (const int turn : harbour.turns) table.push_back({turn / 60.0, table.size() % 2 == 0 ? 2.0 : -2.0});
    terminal.channel = {harbour.transit / 60.0,
                        10,
                        0.5,
                        harbour.one_way,
                        static_cast<double>(harbour.tugs),
                        by_period ? Tide{12, 4, table[2].time} : Tide{table}};
    terminal.closures.push_back(
        {{the_channel}, harbour.closed_from / 60.0, (harbour.closed_until - harbour.closed_from) / 60.0});
    std::vector<Call>& calls = terminal.sides.inbound.schedule.emplace();
    for (const Harbour::Ship& ship : harbour.ships)
        calls.push_back({"", ship.arrival / 60.0, 0, from_tonnes(ship.work / 0.06), {}, ship.laden, ship.ballast});
    return terminal;
}

}  // namespace

TEST_CASE("the level follows a cosine between high and low water") {
    const Tide regular{12, 4, 3};
    CHECK(regular.level(3) == doctest::Approx(2));
    CHECK(regular.level(5) == doctest::Approx(1));  // 2 cos 60°
    CHECK(regular.level(-3) == doctest::Approx(-2));
    CHECK(regular.level(125) == doctest::Approx(1));

    const Tide tabled{std::vector<Tide::Turn>{{0, 1}, {6, 5}, {10, 3}}};
    CHECK(tabled.level(2) == doctest::Approx(2));  // 3 - 2 cos 60°
    CHECK(tabled.level(8) == doctest::Approx(4));
}

TEST_CASE("tide, channel and tugs agree with a calculation in fixed steps") {
    std::array<int, 3> lacked{};
    for (unsigned seed = 1; seed <= cases(300, 10); ++seed) {
        CAPTURE(seed);
        Harbour harbour = random_harbour(seed);
        const BulkRun run{terminal_of(harbour, seed % 2 == 0), static_cast<Formulation>(seed % 3)};
        for (int minute = 0; minute < days * 1440; ++minute) harbour.step(minute);
        REQUIRE(run.figures.at("inbound_served") == 8);
        for (const Event& event : run.log.events) {
            if (event.kind != Event::Kind::berth && event.kind != Event::Kind::depart) continue;
            CHECK(event.time * 60 ==
                  harbour.ships.at(event.visit.number - 1).sets_out.at(event.kind == Event::Kind::berth ? 0 : 1));
        }
        for (const auto& [time, order] : run.log.orders) {
            for (std::size_t i = 0; i < 3 && order.kind == Order::Kind::set_out; ++i) {
                const int minutes = harbour.ships.at(order.job->visit.number - 1).lacked.at(i);
                CHECK(order.job->waits[all_lacks.at(4 + i)] * 60 == doctest::Approx(minutes));
                lacked.at(i) += minutes;
            }
        }
    }
    CHECK(std::ranges::min(lacked) > 100);
}

TEST_CASE("a wait index adds up what a visit to every vehicle does") {
    std::mt19937 random{7};
    VehicleSearchTree index;
    VehicleSearchTree::Availability availability;
    std::map<std::uint32_t, std::pair<Kilograms, Waits>> waiting;
    Time now = 0;
    for (std::uint32_t step = 0; step < cases(20'000, 2000); ++step) {
        const auto load = static_cast<Kilograms>(1 + (random() % 50));
        const auto first = std::ranges::find_if(waiting, [&](const auto& one) { return one.second.first <= load; });
        const VehicleSearchTree::Slot slot = index.first_up_to(load);
        REQUIRE((first == waiting.end() ? slot == VehicleSearchTree::nobody : index.key(slot).order == first->first));
        if (random() % 100 < (step % 2000 < 700 ? 70 : 20)) {
            index.add({load, step}, now);
            waiting[step].first = load;
        } else if (first != waiting.end()) {
            REQUIRE((index.remove(index.key(slot), now) == first->second.second));
            waiting.erase(first);
        }
        if (random() % 2 == 0) availability.in_storage = static_cast<Kilograms>(random() % 60);
        availability = {availability.in_storage, all_lacks.at(1 + (random() % 3)),
                        std::min(availability.in_storage, load)};
        index.set_availability(availability, now);
        const Time passes = static_cast<double>(random() % 3) / 4;
        for (auto& [order, one] : waiting) {
            const Lack lack = availability.at_quay == Lack::turn && one.first > availability.within_reach
                                  ? Lack::machine
                                  : availability.at_quay;
            one.second[one.first > availability.in_storage ? Lack::stock : lack] += passes;
        }
        now += passes;
    }
}
