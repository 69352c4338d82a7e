// Random networks and traffic, judged from the trajectories and the description alone.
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

VehicleType random_type(Dice& dice) {
    return {dice.between(10, 90), dice.between(0.25, 1.25), dice.between(0.5, 1.5), dice.between(10, 26),
            dice.below(4) == 0 ? dice.between(20, 100) : dice.between(1, 9)};
}

/// Lines that at most cross, in one order.
void add_separate_lines(Dice& dice, Network& network) {
    for (int number = dice.below(2); number >= 0; --number) {
        Line& line = network.lines.emplace_back(Line{{}, dice.between(20, 420), !dice.round});
        int next_intersection = 0;
        for (int i = dice.below(7); i >= 0; --i)
            line.sections.push_back(
                random_section(dice, std::to_string(number) + "_" + std::to_string(i), next_intersection));
    }
}

/// Each line takes some sections of one pool. In the pool's order, and without crossing each other, they cannot lock
/// up.
void add_shared_lines(Dice& dice, Network& network, bool may_lock) {
    std::vector<Section> pool;
    int next_intersection = 0;
    for (int i = dice.below(8); i >= 0; --i) {
        if (may_lock) next_intersection = dice.below(2);
        pool.push_back(random_section(dice, "shared_" + std::to_string(i), next_intersection));
        pool.back().shared = true;
    }
    for (int number = 1 + dice.below(4); number >= 0; --number) {
        Line& line = network.lines.emplace_back(Line{{}, dice.between(20, 420), !dice.round});
        if (dice.below(4) > 0) line.vehicle = random_type(dice);
        if (dice.below(5) > 0)
            line.sections.push_back({.name = "own_" + std::to_string(number), .tracks = {dice.track()}});
        if (may_lock) std::rotate(pool.begin(), pool.begin() + dice.below(static_cast<int>(pool.size())), pool.end());
        for (const Section& section : pool) {
            if (dice.below(3) > 0 || line.sections.empty()) line.sections.push_back(section);
        }
    }
}

/// When the head is first beyond a position.
double passes(const Trip& trip, double position) {
    const auto beyond = std::find_if(trip.pieces.begin() + 1, trip.pieces.end(),
                                     [&](const Motion& piece) { return piece.position > position + slop; });
    double early = (beyond - 1)->time;
    double late = beyond != trip.pieces.end() ? beyond->time : trip.left;
    for (int i = 0; i < 40; ++i)
        ((beyond - 1)->at((early + late) / 2).position > position + slop ? late : early) = (early + late) / 2;
    return late;
}

class Inspector {
public:
    explicit Inspector(const Network& network) : network_(network) {
        for (const Line& line : network.lines) {
            has_types_ = has_types_ || line.vehicle.has_value();
            for (const Section& section : line.sections)
                places_[section.name] = std::max(places_[section.name], type_of(line).spacing());
        }
    }

    void inspect(const Line& line, const LineLog& log) {
        const VehicleType& type = type_of(line);
        for (const Trip& trip : log.trips) {
            REQUIRE(trip.left < forever);
            check_smooth(trip, type);
        }
        double position = 0;
        double limit = type.max_speed;
        auto signal = log.signals.begin();
        std::string before = "the source of line " + std::to_string(++lines_);
        for (const Section& section : line.sections) {
            const double start = position;
            for (const Track& track : section.tracks) {
                limit = track.speed_limit.value_or(section.speed_limit.value_or(limit));
                const double top = std::min({limit, type.max_speed, std::sqrt(track.radius.value_or(forever))});
                for (const Trip& trip : log.trips)
                    check_speed(trip, position, position + track.length + type.length, top);
                position += track.length;
            }
            if (section.places > 0) {
                limit = section.speed_limit.value_or(limit);
                check_dwell(log, section, position + places_[section.name],
                            position + (section.places * places_[section.name]));
                position += section.places * places_[section.name];
            }
            if (section.kind == Section::Kind::block) check_signal(log, type, *signal++, section, start, position);
            if (section.kind == Section::Kind::crossing)
                check_signal(log, type, *signal++, section, start + section.tracks[0].length, position);
            for (const Trip& trip : log.trips)
                visits_[section.name].push_back({passes(trip, start), &trip, &type, start, position, before});
            before = section.name;
        }
    }

    void inspect_together() {
        for (const auto& [name, drops] : drops_to_red_) REQUIRE(drops == visits_.at(name).size());
        for (auto& [name, stays] : exclusive_) {
            std::sort(stays.begin(), stays.end());
            for (std::size_t i = 1; i < stays.size(); ++i) REQUIRE(stays[i].first >= stays[i - 1].second - 0.05);
        }
        for (auto& [name, visits] : visits_) {
            std::sort(visits.begin(), visits.end(), [](const Visit& a, const Visit& b) { return a.enters < b.enters; });
            const bool is_merge = std::any_of(visits.begin(), visits.end(),
                                              [&from = visits[0].from](const Visit& one) { return one.from != from; });
            merges += is_merge ? 1 : 0;
            for (std::size_t i = 1; i < visits.size(); ++i) check_pair(visits[i - 1], visits[i], is_merge);
        }
    }

    double least_gap = forever;
    double least_to_spare = forever;
    unsigned merges = 0;

private:
    /// Of a section.
    struct Visit {
        double enters;
        const Trip* trip;
        const VehicleType* type;
        double start;
        double end;
        std::string from;
    };

    [[nodiscard]] const VehicleType& type_of(const Line& line) const {
        return line.vehicle ? *line.vehicle : network_.vehicle;
    }

    void check_smooth(const Trip& trip, const VehicleType& type) const {
        REQUIRE(trip.pieces.size() < 2000);
        for (std::size_t i = 1; i < trip.pieces.size(); ++i) {
            const Motion& piece = trip.pieces[i];
            const Motion before = trip.pieces[i - 1].at(piece.time);
            REQUIRE(std::abs(before.position - piece.position) < slop);
            REQUIRE(std::abs(before.speed - piece.speed) < slop);
            REQUIRE((piece.acceleration <= type.acceleration && piece.acceleration >= -type.braking));
            // Only a leader of another type can give it another.
            REQUIRE((has_types_ || piece.acceleration == 0 || piece.acceleration == type.acceleration ||
                     piece.acceleration == -type.braking));
        }
    }

    // From when the follower is a safety gap before the section until the leader's tail has left it.
    void check_pair(const Visit& leader, const Visit& follower, bool is_merge) {
        const double gap = follower.type->safety_gap;
        const double near = passes(*follower.trip, follower.start - gap);
        if (is_merge)
            REQUIRE(leader.trip->at(std::min(near, leader.trip->left)).position - leader.type->length >
                    leader.start - (10 * slop));
        const double clear = passes(*leader.trip, leader.end + leader.type->length - (2 * slop));
        for (int step = 0; near + (step * 0.25) < clear; ++step) {
            const double time = near + (step * 0.25);
            const double between = (leader.trip->at(time).position - leader.type->length - leader.start) -
                                   (follower.trip->at(time).position - follower.start);
            least_gap = std::min(least_gap, between);
            least_to_spare = std::min(least_to_spare, between - gap);
        }
        REQUIRE(least_to_spare > -slop);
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

    void check_signal(const LineLog& log, const VehicleType& type, const SignalLog& signal, const Section& section,
                      double from, double to) {
        drops_to_red_[section.name] =
            static_cast<std::size_t>(std::count_if(signal.aspects.begin() + 1, signal.aspects.end(),
                                                   [](const auto& change) { return change.second == Aspect::red; }));
        const double held_to = section.signalling == Signalling::stop ? to - places_[section.name] : to;
        for (const Trip& trip : log.trips) {
            // The signal drops to red as a vehicle passes, so what it showed before is what that vehicle saw.
            const auto drop = std::find_if(signal.aspects.rbegin(), signal.aspects.rend() - 1,
                                           [&, time = passes(trip, from)](const auto& change) {
                                               return change.second == Aspect::red && change.first <= time;
                                           });
            REQUIRE(drop != signal.aspects.rend() - 1);
            REQUIRE(std::abs(trip.at(drop->first).position - from) < slop);
            if ((drop + 1)->second == Aspect::yellow) check_speed(trip, from, to + type.length, section.caution_speed);
            exclusive_[section.intersection.empty() ? section.name : section.intersection].emplace_back(
                passes(trip, from), passes(trip, held_to + type.length - (2 * slop)));
        }
    }

    const Network& network_;
    bool has_types_ = false;
    int lines_ = 0;
    std::map<std::string, std::size_t> drops_to_red_;
    std::map<std::string, double> places_;
    std::map<std::string, std::vector<Visit>> visits_;
    std::map<std::string, std::vector<std::pair<double, double>>> exclusive_;
};

constexpr std::size_t vehicles_per_line = 16;

/// Until all have left. Gives the error, if there is one.
std::string run_to_the_end(Network& network, Journal& journal, unsigned seed) {
    Simulation sim{seed};
    sim.print_warnings(false);
    std::vector<double> rates;
    rates.reserve(network.lines.size());
    for (Line& line : network.lines) rates.push_back(std::exchange(line.vehicles_per_hour, 0));
    auto& railway = devs::start<Railway>(sim, "railway", network, journal);
    for (std::size_t i = 0; i < rates.size(); ++i) {
        devs::Timetable<VehicleNumber> due;
        // Late in a long run, where the clock is coarse.
        double time = network.time_unit > 1 ? 3e7 : 0;
        while (due.size() < vehicles_per_line) {
            due.emplace_back(time / network.time_unit, 0);
            time += network.lines[i].random ? sim.stream("gaps").exponential(3600 / rates[i]) : 3600 / rates[i];
        }
        devs::connect(devs::start<devs::Source<VehicleNumber>>(sim, "traffic_" + std::to_string(i), due).out,
                      railway.lines[i].due);
    }
    try {
        sim.run();
    } catch (const ModelError& error) {
        return error.what();
    }
    return {};
}

}  // namespace

TEST_CASE("on random networks, with mixed vehicles and well past capacity, all drive safely and none is lost") {
    const char* const wanted = std::getenv("HAWSER_RAIL_SEEDS");
    const unsigned seeds = wanted != nullptr ? static_cast<unsigned>(std::stoul(wanted)) : support::cases(500, 25);
    unsigned congested = 0;
    unsigned merges = 0;
    unsigned locked = 0;
    for (unsigned seed = 1; seed <= seeds; ++seed) {
        CAPTURE(seed);
        Dice dice{std::mt19937{seed}, seed % 2 == 0};
        Network network{random_type(dice), {}, seed % 3 == 0 ? 3600.0 : 1.0, LimitsToTail::all};
        const bool may_lock = seed % 5 == 1;
        seed % 5 == 0 ? add_separate_lines(dice, network) : add_shared_lines(dice, network, may_lock);
        Journal journal;
        if (const std::string error = run_to_the_end(network, journal, seed); !error.empty()) {
            REQUIRE(error == support::Has{"has locked up"});
            CAPTURE(error);
            REQUIRE(may_lock);
            ++locked;
            continue;
        }
        Inspector inspector{network};
        double least_allowed = forever;
        for (std::size_t i = 0; i < network.lines.size(); ++i) {
            REQUIRE(journal.lines[i].trips.size() == vehicles_per_line);
            inspector.inspect(network.lines[i], journal.lines[i]);
            least_allowed = std::min(least_allowed, network.lines[i].vehicle.value_or(network.vehicle).safety_gap);
        }
        inspector.inspect_together();
        const double reported = journal.figures(0, 1e9).at("gap_min_m");
        REQUIRE(reported > least_allowed - slop);
        REQUIRE(reported <= inspector.least_gap + slop);
        congested += inspector.least_to_spare < slop ? 1 : 0;
        merges += inspector.merges;
    }
    if (wanted != nullptr) MESSAGE(congested, " congested, ", merges, " merges, ", locked, " locked up");
    CHECK(congested > seeds / 2);
    CHECK(merges > seeds);
    CHECK(locked > 0);
}
