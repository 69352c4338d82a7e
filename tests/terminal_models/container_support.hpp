// Random container terminals, and an inspector that judges a run from its log alone.
#pragma once

#include <hawser/terminal_models/container/messages.hpp>
#include <hawser/terminal_models/container/terminal.hpp>
#include <map>
#include <random>
#include "support/checks.hpp"
#include "support/sizes.hpp"

namespace container_support {

using namespace hawser;
using namespace hawser::container;
using namespace support;
using Kind = Step::Kind;

inline Terminal example(const std::vector<Setting>& settings = {}) {
    return read_terminal(scenario::Document::load("examples/container/automated_terminal.toml", settings));
}

inline Terminal random_terminal(unsigned seed) {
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
        if (step.kind == Kind::truck_arrives) routes_[step.who] += "<";
        if (step.kind == Kind::onto_truck) routes_[step.who] += "T";
        if (step.kind == Kind::truck_leaves) trucks_left_[step.who] += 1;
        if (step.kind == Kind::stock && step.who < terminal_.stack.lanes) {
            REQUIRE((step.where >= 0 && step.where <= terminal_.stack.export_room()));
            REQUIRE((step.index >= 0 && step.index <= terminal_.stack.import_room()));
        }
        if (step.kind >= Kind::agv_in_cell && step.kind <= Kind::agv_at_gate) drive(step);
    }

    void finish(double containers_moved) {
        // A truck arrives (<), or the container gets onto an AGV, the Stack, the Vessel or a Truck.
        const std::string of_export = terminal_.gate ? "<SAV" : "AV";
        const std::string of_import = terminal_.gate ? "AS<T" : "AS";
        for (const auto& [container, route] : routes_) {
            REQUIRE(route == (plans_.contains(container) ? of_export : of_import));
            REQUIRE(trucks_left_[container] == (terminal_.gate ? 1 : 0));
        }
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
    std::map<int, int> trucks_left_;
    std::map<int, Step> last_loaded_;
    std::map<int, Step> places_;
};

}  // namespace container_support
