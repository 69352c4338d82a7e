// Continuous quays, reassignment and a shared belt against an independent calculation in fixed time steps.
#include <fmt/format.h>
#include <random>
#include "support/import_port.hpp"
#include "support/sizes.hpp"

namespace {

using namespace support;

struct Crane {
    double rate;
    double low;
    double high;
    double closed_from;  // For 3 h.
    int ship = -1;
    double ready = 0;
};

struct Caller : Arrival {
    double position = -1;
    double berthed = -1;
    double finished = -1;
    int order = 0;
};

struct SteppedPort {
    static constexpr double tick = 0.001;
    static constexpr double departure = 1;

    double length;
    double gap;
    double setup;
    double belt;
    bool reassign;
    int most;
    std::vector<Crane> cranes{};
    std::vector<Caller> ships{};
    double now = 0;
    int called = 0;
    std::vector<double> events{};

    [[nodiscard]] bool is_closed(const Crane& crane) const {
        return now >= crane.closed_from && now < crane.closed_from + 3;
    }
    [[nodiscard]] bool is_free(const Crane& crane) const { return crane.ship < 0 && !is_closed(crane); }
    [[nodiscard]] int cranes_on(int ship) const {
        return static_cast<int>(std::ranges::count(cranes, ship, &Crane::ship));
    }
    [[nodiscard]] bool is_spare(const Crane& crane) const {
        return reassign && crane.ship >= 0 && cranes_on(crane.ship) > 1;
    }
    [[nodiscard]] Caller& ship_at(int ship) { return ships[static_cast<std::size_t>(ship)]; }
    static bool reaches(const Crane& crane, const Caller& ship, double position) {
        return crane.low <= position + (ship.length / 2) && position + (ship.length / 2) <= crane.high;
    }

    /// Tries every half metre.
    [[nodiscard]] double lowest_place(const Caller& ship, bool (SteppedPort::*is_usable)(const Crane&) const) const {
        for (int half = 0; (half / 2.0) + ship.length <= length; ++half) {
            const double at = half / 2.0;
            const auto is_in_the_way = [&](const Caller& other) {
                return other.position >= 0 && (other.finished < 0 || now < other.finished + departure) &&
                       at < other.position + other.length + gap && other.position < at + ship.length + gap;
            };
            if (std::ranges::none_of(ships, is_in_the_way) && std::ranges::any_of(cranes, [&](const Crane& crane) {
                    return (this->*is_usable)(crane) && reaches(crane, ship, at);
                }))
                return at;
        }
        return -1;
    }

    bool give_free_crane(int ship) {
        for (Crane& crane : cranes) {
            if (!is_free(crane) || !reaches(crane, ship_at(ship), ship_at(ship).position)) continue;
            crane.ship = ship;
            crane.ready = now + setup;
            return true;
        }
        return false;
    }

    bool free_a_crane(const Caller& ship, double position) {
        Crane* chosen = nullptr;
        const auto rank = [&](const Crane& crane) {
            return std::pair{cranes_on(crane.ship), ship_at(crane.ship).order};
        };
        for (Crane& crane : cranes) {
            if (is_spare(crane) && reaches(crane, ship, position) &&
                (chosen == nullptr || rank(crane) >= rank(*chosen)))
                chosen = &crane;
        }
        if (chosen != nullptr) chosen->ship = -1;
        return chosen != nullptr;
    }

    /// Makes one decision, if any is due.
    bool decide() {
        std::vector<int> working;
        for (int ship = 0; ship < std::ssize(ships); ++ship) {
            if (ship_at(ship).position >= 0 && ship_at(ship).finished < 0) working.push_back(ship);
        }
        std::ranges::sort(working, {}, [&](int ship) { return std::pair{cranes_on(ship), ship_at(ship).order}; });
        for (const int ship : working) {
            if (cranes_on(ship) == 0 && (give_free_crane(ship) || free_a_crane(ship_at(ship), ship_at(ship).position)))
                return true;
        }
        for (int number = 0; number < std::ssize(ships); ++number) {
            Caller& ship = ship_at(number);
            if (ship.time > now || ship.position >= 0) continue;
            ship.position = lowest_place(ship, &SteppedPort::is_free);
            if (ship.position >= 0) {
                ship.berthed = now;
                ship.order = ++called;
                while (cranes_on(number) < most && give_free_crane(number)) {
                }
                return true;
            }
            if (const double at = lowest_place(ship, &SteppedPort::is_spare); at >= 0) return free_a_crane(ship, at);
        }
        return reassign &&
               std::ranges::any_of(working, [&](int ship) { return cranes_on(ship) < most && give_free_crane(ship); });
    }

    void move_cargo() {
        std::vector<std::pair<double, std::size_t>> wanted;
        for (std::size_t ship = 0; ship < ships.size(); ++ship) {
            double rate = 0;
            for (const Crane& crane : cranes)
                rate += crane.ship == static_cast<int>(ship) && crane.ready <= now + (tick / 2) ? crane.rate : 0;
            if (rate > 0) wanted.emplace_back(rate, ship);
        }
        std::ranges::sort(wanted);
        double spare = belt;
        for (std::size_t i = 0; i < wanted.size(); ++i) {
            const double rate = std::min(wanted[i].first, spare / static_cast<double>(wanted.size() - i));
            spare -= rate;
            Caller& ship = ships[wanted[i].second];
            ship.tonnes -= rate * tick;
            if (ship.tonnes > 0) continue;
            ship.finished = now + tick;
            events.insert(events.end(), {ship.finished, ship.finished + departure});
            for (Crane& crane : cranes) crane.ship = crane.ship == static_cast<int>(wanted[i].second) ? -1 : crane.ship;
        }
    }

    void run() {
        for (const Caller& ship : ships) events.push_back(ship.time);
        for (const Crane& crane : cranes) events.insert(events.end(), {crane.closed_from, crane.closed_from + 3});
        for (int step = 0; std::ranges::count(ships, -1, &Caller::finished) > 0; ++step) {
            now = step * tick;
            for (Crane& crane : cranes) crane.ship = is_closed(crane) ? -1 : crane.ship;
            if (std::ranges::any_of(events, [&](double time) { return std::abs(now - time) < 1.5 * tick; })) {
                while (decide()) {
                }
            }
            move_cargo();
        }
    }

    /// The steps cannot tell which of two such events comes first.
    [[nodiscard]] bool has_near_tie() {
        std::ranges::sort(events);
        return std::ranges::adjacent_find(events, [](double a, double b) { return b - a < 20 * tick; }) != events.end();
    }
};

}  // namespace

TEST_CASE("quays, reassignment and a shared belt agree with a calculation in fixed steps") {
    const unsigned ports = cases(150, 6);
    unsigned compared = 0;
    for (unsigned seed = 0; seed < ports; ++seed) {
        CAPTURE(seed);
        std::mt19937 random{seed};
        const auto whole = [&](unsigned low, unsigned high) {
            return static_cast<double>(low + (random() % (high - low + 1)));
        };
        SteppedPort port{whole(400, 800),   whole(0, 25), whole(0, 2) / 2,
                         whole(1200, 5000), seed % 3 > 0, static_cast<int>(whole(1, 3))};
        std::string machines;
        std::string more = fmt::format("[[belts]]\nname = 'C'\nshared = true\nrate = '{} t/h'\n", port.belt);
        for (int number = 1, count = static_cast<int>(whole(2, 4)); number <= count; ++number) {
            const double low = number == 1 ? 0 : whole(0, 300);
            const Crane& crane =
                port.cranes.emplace_back(Crane{whole(600, 1500), low, number == 1 ? 800 : low + whole(150, 400),
                                               port.reassign ? whole(100, 3000) / 100 : 1000.0 + (4 * number)});
            machines += fmt::format("{{ rate = '{} t/h', setup = '{} h', reach = ['{} m', '{} m'], belts = 'C' }},",
                                    crane.rate, port.setup, crane.low, crane.high);
            more += fmt::format("[[closures]]\nmachines = 'ship_unloader.{}'\nfrom = '{} h'\nlength = '3 h'\n", number,
                                crane.closed_from);
        }
        std::vector<Arrival> ships;
        for (double time = 0; ships.size() < 8;) {
            ships.push_back({time += whole(5, 500) / 100, whole(2000, 14000), whole(90, 260)});
            port.ships.push_back({ships.back()});
        }
        const PortRun run{
            import_port(fmt::format("quays = [{{ length = '{} m', gap = '{} m' }}]\nmachines = [{}]\nreassign = {}\n"
                                    "machines_per_vehicle = {}\ndeparture = '1 h'",
                                    port.length, port.gap, machines, port.reassign, port.most),
                        ships, more)};
        port.run();
        if (port.has_near_tie()) continue;
        ++compared;
        for (std::uint32_t number = 1; const Caller& ship : port.ships) {
            CAPTURE(number);
            CHECK(run.job_of(number).position == ship.position);
            CHECK(std::abs(run.berths(number) - ship.berthed) < 0.015);
            CHECK(std::abs(run.finishes(number) - ship.finished) < 0.015);
            ++number;
        }
    }
    CHECK(2 * compared >= ports);
}
