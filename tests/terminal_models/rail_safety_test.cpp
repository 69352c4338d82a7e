// Random lines and traffic, judged from the trajectories and the description alone.
#include <hawser/terminal_models/rail/model.hpp>
#include <map>
#include <random>
#include "support/checks.hpp"
#include "support/sizes.hpp"

using namespace hawser;
using namespace hawser::rail;

namespace {

constexpr double slop = 1e-4;

struct Dice {
    std::mt19937 random;
    bool round;  // Round numbers make ties.

    int below(int count) { return static_cast<int>(random() % static_cast<unsigned>(count)); }
    double between(double low, double high) {
        return low + ((high - low) * (round ? below(5) / 4.0 : below(1'000'000) / 1e6));
    }
    Track track() {
        Track track{below(3) == 0 ? between(2, 30) : between(40, 400)};
        if (below(3) == 0) track.speed_limit = between(3, 23);
        if (below(6) == 0) track.radius = between(25, 225);
        return track;
    }
};

Section random_section(Dice& dice, const std::string& name, int& next_intersection) {
    Section section{name, static_cast<Section::Kind>(dice.below(4))};
    if (dice.below(4) == 0) section.speed_limit = dice.between(4, 20);
    if (section.kind == Section::Kind::crossing) {
        section.tracks = {{dice.between(10, 90)}, {dice.between(10, 50)}};
        section.intersection = "x" + std::to_string(next_intersection++);
    } else if (section.kind != Section::Kind::stop) {
        for (int i = dice.below(dice.below(5) == 0 ? 12 : 2); i >= 0; --i) section.tracks.push_back(dice.track());
    }
    if (section.kind == Section::Kind::block) section.signalling = static_cast<Signalling>(dice.below(3));
    if (section.kind == Section::Kind::stop || section.signalling == Signalling::stop) {
        section.places = (section.kind == Section::Kind::stop ? 1 : 2) + dice.below(3);
        section.dwell = dice.round ? Distribution::constant(dice.between(0, 40)) : Distribution::uniform(1, 40);
    }
    section.caution_speed = dice.between(3, 11);
    return section;
}

Network random_network(unsigned seed) {
    Dice dice{std::mt19937{seed}, seed % 2 == 0};
    Network network{{dice.between(10, 90), dice.between(0.25, 1.25), dice.between(0.5, 1.5), dice.between(10, 26),
                     dice.between(1, 9)},
                    {},
                    seed % 3 == 0 ? 3600.0 : 1.0};
    for (int number = dice.below(2); number >= 0; --number) {
        Line& line = network.lines.emplace_back(Line{{}, dice.between(20, 420), !dice.round});
        int next_intersection = 0;
        for (int i = dice.below(7); i >= 0; --i)
            line.sections.push_back(
                random_section(dice, std::to_string(number) + "_" + std::to_string(i), next_intersection));
    }
    return network;
}

/// When the head is first beyond a position.
double passes(const Trip& trip, double position) {
    double early = trip.pieces[0].time;
    double late = trip.left;
    for (int i = 0; i < 50; ++i)
        (trip.at((early + late) / 2).position > position + slop ? late : early) = (early + late) / 2;
    return late;
}

class Inspector {
public:
    explicit Inspector(const VehicleType& type) : type_(type) {}

    void inspect(const Line& line, const LineLog& log) {
        for (std::size_t i = 0; i < log.trips.size(); ++i) {
            REQUIRE(log.trips[i].left < forever);
            check_smooth(log.trips[i]);
            if (i > 0) check_gap(log.trips[i - 1], log.trips[i]);
        }
        double position = 0;
        double limit = type_.max_speed;
        auto signal = log.signals.begin();
        for (const Section& section : line.sections) {
            const double start = position;
            for (const Track& track : section.tracks) {
                limit = track.speed_limit.value_or(section.speed_limit.value_or(limit));
                const double top = std::min({limit, type_.max_speed, std::sqrt(track.radius.value_or(forever))});
                for (const Trip& trip : log.trips) check_speed(trip, position, position + track.length, top);
                position += track.length;
            }
            if (section.places > 0) {
                limit = section.speed_limit.value_or(limit);
                check_dwell(log, section, position + type_.spacing(), position + (section.places * type_.spacing()));
                position += section.places * type_.spacing();
            }
            if (section.kind == Section::Kind::block) check_signal(log, *signal++, section, start, position);
            if (section.kind == Section::Kind::crossing)
                check_signal(log, *signal++, section, start + section.tracks[0].length, position);
        }
        for (auto& [name, stays] : exclusive_) {
            std::sort(stays.begin(), stays.end());
            for (std::size_t i = 1; i < stays.size(); ++i) REQUIRE(stays[i].first >= stays[i - 1].second - 0.05);
        }
    }

    double least_gap = forever;

private:
    void check_smooth(const Trip& trip) const {
        for (std::size_t i = 1; i < trip.pieces.size(); ++i) {
            const Motion& piece = trip.pieces[i];
            const Motion before = trip.pieces[i - 1].at(piece.time);
            REQUIRE(std::abs(before.position - piece.position) < slop);
            REQUIRE(std::abs(before.speed - piece.speed) < slop);
            REQUIRE((piece.acceleration == 0 || piece.acceleration == type_.acceleration ||
                     piece.acceleration == -type_.braking));
        }
    }

    void check_gap(const Trip& leader, const Trip& follower) {
        double least = forever;
        for (int step = 0; follower.pieces[0].time + (step * 0.25) < leader.left; ++step) {
            const double time = follower.pieces[0].time + (step * 0.25);
            least = std::min(least, leader.at(time).position - follower.at(time).position - type_.length);
        }
        REQUIRE(least > type_.safety_gap - slop);
        REQUIRE(least_distance(leader, follower, 0, 1e9) - type_.length <= least + slop);
        least_gap = std::min(least_gap, least);
    }

    static void check_speed(const Trip& trip, double from, double to, double top) {
        double fastest = std::max(trip.at(passes(trip, from)).speed, trip.at(passes(trip, to - (2 * slop))).speed);
        for (const Motion& piece : trip.pieces)
            fastest = std::max(fastest, piece.position > from && piece.position < to - slop ? piece.speed : 0);
        REQUIRE(fastest < top + slop);
    }

    static void check_dwell(const LineLog& log, const Section& section, double from, double to) {
        for (const Trip& trip : log.trips) {
            bool dwelt = section.dwell.least() == 0;
            for (std::size_t i = 0; i + 1 < trip.pieces.size(); ++i) {
                const Motion& piece = trip.pieces[i];
                dwelt = dwelt || (piece.speed == 0 && piece.acceleration == 0 && piece.position > from - slop &&
                                  piece.position < to + slop &&
                                  trip.pieces[i + 1].time - piece.time > section.dwell.least() - slop);
            }
            REQUIRE(dwelt);
        }
    }

    void check_signal(const LineLog& log, const SignalLog& signal, const Section& section, double from, double to) {
        // The signal drops to red as each vehicle passes, so what it showed before is what that vehicle saw.
        std::size_t passed = 0;
        for (std::size_t i = 1; i < signal.aspects.size(); ++i) {
            if (signal.aspects[i].second != Aspect::red) continue;
            const Trip& trip = log.trips.at(passed++);
            REQUIRE(std::abs(trip.at(signal.aspects[i].first).position - from) < slop);
            if (signal.aspects[i - 1].second == Aspect::yellow) check_speed(trip, from, to, section.caution_speed);
        }
        REQUIRE(passed == log.trips.size());
        const double held_to = section.signalling == Signalling::stop ? to - type_.spacing() : to;
        for (const Trip& trip : log.trips) {
            exclusive_[section.intersection.empty() ? section.name : section.intersection].emplace_back(
                passes(trip, from), passes(trip, held_to + type_.length - (2 * slop)));
        }
    }

    const VehicleType& type_;
    std::map<std::string, std::vector<std::pair<double, double>>> exclusive_;
};

}  // namespace

TEST_CASE("on random lines, up to well past capacity, all vehicles drive safely and none is lost") {
    const char* const wanted = std::getenv("HAWSER_RAIL_SEEDS");
    const unsigned seeds = wanted != nullptr ? static_cast<unsigned>(std::stoul(wanted)) : support::cases(300, 20);
    unsigned congested = 0;
    for (unsigned n = 0; n <= seeds; ++n) {
        constexpr unsigned aspect_overtakes_reply = 18'804;
        const unsigned seed = n == 0 ? aspect_overtakes_reply : n;
        CAPTURE(seed);
        Network network = random_network(seed);
        Journal journal;
        Simulation sim{seed};
        constexpr std::size_t vehicles = 16;
        std::vector<double> rates;
        rates.reserve(network.lines.size());
        for (Line& line : network.lines) rates.push_back(std::exchange(line.vehicles_per_hour, 0));
        auto& railway = devs::start<Railway>(sim, "railway", network, journal);
        for (std::size_t i = 0; i < rates.size(); ++i) {
            devs::Timetable<VehicleNumber> due;
            // Late in a long run, where the clock is coarse.
            double time = seed % 3 == 0 ? 3e7 : 0;
            while (due.size() < vehicles) {
                due.emplace_back(time / network.time_unit, 0);
                time += network.lines[i].random ? sim.stream("gaps").exponential(3600 / rates[i]) : 3600 / rates[i];
            }
            devs::connect(devs::start<devs::Source<VehicleNumber>>(sim, "traffic_" + std::to_string(i), due).out,
                          railway.lines[i].due);
        }
        sim.run();

        Inspector inspector{network.vehicle};
        for (std::size_t i = 0; i < network.lines.size(); ++i) {
            REQUIRE(journal.lines[i].trips.size() == vehicles);
            inspector.inspect(network.lines[i], journal.lines[i]);
        }
        const double reported = journal.figures(0, 1e9).at("gap_min_m");
        REQUIRE(reported > network.vehicle.safety_gap - slop);
        REQUIRE(reported <= inspector.least_gap + slop);
        congested += reported < network.vehicle.safety_gap + slop ? 1 : 0;
    }
    CHECK(congested > seeds / 2);
}
