#include <hawser/terminal_models/container/messages.hpp>
#include <hawser/terminal_models/container/terminal.hpp>
#include <map>
#include <random>
#include "support/checks.hpp"
#include "support/sizes.hpp"

using namespace hawser;
using namespace hawser::container;
using namespace support;
using Kind = Step::Kind;

namespace {

Terminal example(const std::vector<Setting>& settings = {}) {
    return read_terminal(scenario::Document::load("examples/container/automated_terminal.toml", settings));
}

Terminal random_terminal(unsigned seed) {
    std::mt19937 random{seed};
    const auto from = [&](int low, int high) {
        return low + static_cast<int>(random() % static_cast<unsigned>(high - low + 1));
    };
    const auto times = [&](double mean) {
        return seed % 2 == 0 ? Distribution::constant(mean) : Distribution::exponential(mean);
    };
    Terminal terminal{{from(1, 3), times(600), 60, from(1, 6), Distribution::uniform_int(0, 8),
                       Distribution::uniform_int(0, 6), 0.1, from(1, 5)},
                      {from(1, 5), from(1, 4), times(60), 10},
                      {from(1, 6), from(1, 3), from(1, 2), 1, 1, from(1, 3), 10, 2, times(20), 300.0 * from(0, 10)},
                      {std::array{1, 2, 5, 20, 120}.at(static_cast<std::size_t>(from(0, 4))), 5, 25, 50.0 * from(0, 1)},
                      {from(0, 1) == 1, from(1, 30)}};
    while (terminal.stack.lanes * terminal.stack.export_room() < terminal.ships.holds * 6) ++terminal.stack.export_bays;
    return terminal;
}

/// Judges a run from its log alone.
class Inspector {
public:
    explicit Inspector(const Terminal& terminal) : terminal_(terminal) {}

    void follow(const Step& step) {
        if (step.kind == Kind::planned) plans_[step.who] = step;
        if (step.kind == Kind::onto_agv) routes_[step.who] += "A";
        if (step.kind == Kind::into_stack) routes_[step.who] += "S";
        if (step.kind == Kind::onto_ship) load(step);
        if (step.kind == Kind::stock && step.who < terminal_.stack.lanes) {
            REQUIRE((step.where >= 0 && step.where <= terminal_.stack.export_room()));
            REQUIRE((step.index >= 0 && step.index <= terminal_.stack.import_room()));
        }
        if (step.kind >= Kind::agv_in_cell) drive(step);
    }

    void finish(double containers_moved) {
        for (const auto& [container, route] : routes_) REQUIRE(route == (plans_.contains(container) ? "AV" : "AS"));
        REQUIRE(static_cast<double>(routes_.size()) == containers_moved);
        if (!routes_.empty()) REQUIRE(routes_.rbegin()->first + 1 == containers_moved);
        for (const auto& [container, plan] : plans_) REQUIRE(routes_.contains(container));
    }

    int out_of_strict_order = 0;

private:
    void load(const Step& step) {
        routes_[step.who] += "V";
        const Step& plan = plans_.at(step.who);
        REQUIRE(plan.where == step.where);
        if (const auto last = last_loaded_.find(step.where); last != last_loaded_.end()) {
            REQUIRE(plan.index >= last->second.index);
            out_of_strict_order += plan.who < last->second.who ? 1 : 0;
        }
        last_loaded_.insert_or_assign(step.where, plan);
    }

    void drive(const Step& step) {
        const auto before = places_.find(step.who);
        if (step.kind == Kind::agv_in_cell && before->second.kind == Kind::agv_in_cell) {
            REQUIRE((step.where == before->second.where && step.index == before->second.index + 1));
        }
        places_.insert_or_assign(step.who, step);
        int same_place = 0;
        int in_queue = 0;
        for (const auto& [agv, place] : places_) {
            if (place.kind != step.kind || place.where != step.where) continue;
            same_place += place.index == step.index ? 1 : 0;
            in_queue += place.index <= terminal_.cell_of_crane(step.where) ? 1 : 0;
        }
        if (step.kind == Kind::agv_in_cell) REQUIRE(same_place == 1);
        if (step.kind == Kind::agv_at_point) REQUIRE(same_place <= terminal_.stack.transfer_points);
        // One that has been served may still be under the crane.
        if (step.kind == Kind::agv_in_cell && step.where < terminal_.quay.cranes)
            REQUIRE(in_queue <= terminal_.quay.queue + 1);
    }

    const Terminal& terminal_;
    std::map<int, Step> plans_;
    std::map<int, std::string> routes_;
    std::map<int, Step> last_loaded_;
    std::map<int, Step> places_;
};

}  // namespace

TEST_CASE("one crane and one AGV match a hand calculation") {
    // Two cells per lane, of 10 s each; turns of 20 s. The crane stands at the second cell, the stacking lane at the
    // first.
    const Terminal terminal{{1, {}, 100, 1, Distribution::constant(1), Distribution::constant(1), 0, 1},
                            {1, 1, Distribution::constant(60), 15},
                            {1, 1, 1, 1, 1, 1, 10, 2, Distribution::constant(30), 1e6},
                            {1, 2, 20, 40},
                            {false, 1}};
    const Figures figures = federation_of(terminal).run({}).figures;
    // The ship is moored at 100. The crane has the import ready at 160, and on the AGV at 175. After the turn the AGV
    // is at the transfer point at 205, free at 235, and at the quay gate at 265. The stacking crane is back at 285.
    // Round by the through lane, the AGV is at the stack gate at 305 and orders its export: 5 + 30 + 5 + 30 s, so 375.
    // It is at the quay gate at 405 and under the crane at 425; the container is on board at 500.
    CHECK(figures.at("containers_moved") == 2);
    CHECK(figures.at("time_in_port_mean_h") * 3600 == near(600));
    CHECK(figures.at("utilisation.quay_crane") == near(150.0 / 400));
    CHECK(figures.at("quay_crane_moves_per_hour") == near(18));
    CHECK(figures.at("stack_response_inbound_s") == 30);
    CHECK(figures.at("stack_response_outbound_s") == 70);
    CHECK(figures.at("agv_time.at_stack") == near((30 + 60) / 600.0));
    CHECK(figures.at("agv_time.driving_loaded") == near((30 + 50) / 600.0));
}

TEST_CASE("on random layouts and fleets each container moves once, in order, within all capacities") {
    int reordered = 0;
    constexpr int seeds = cases(200, 20);
    for (unsigned seed = 1; seed <= seeds; ++seed) {
        CAPTURE(seed);
        const Terminal terminal = random_terminal(seed);
        const Federation::Outcome outcome = federation_of(terminal).run({.seed = seed, .keep_log = true});
        Inspector inspector{terminal};
        for (const LogEntry& entry : outcome.log) inspector.follow(entry.as<Step>());
        inspector.finish(outcome.figures.at("containers_moved"));
        if (!terminal.control.load_categories) REQUIRE(inspector.out_of_strict_order == 0);
        reordered += inspector.out_of_strict_order;
    }
    CHECK(reordered > seeds / 4);
}

TEST_CASE("more AGVs, and load categories, keep the quay cranes busier") {
    const auto utilisation = [](const char* agvs, const char* categories) {
        const Terminal terminal =
            example({{"transport.agvs", agvs}, {"control.load_categories", categories}, {"ships.count", "1"}});
        return federation_of(terminal).run({}).figures.at("utilisation.quay_crane");
    };
    CHECK(utilisation("10", "false") + 0.2 < utilisation("30", "false"));
    CHECK(utilisation("30", "false") < utilisation("30", "true"));
    CHECK(error_of<InputError>([] { example({{"stack.export_bays", "1"}}); }) == Has{"the export areas hold 576"});
}
