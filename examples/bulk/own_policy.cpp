// The coal terminal with a berthing policy of one's own, and one of its modules run alone.
#include <hawser/devs.hpp>
#include <hawser/terminal_models/bulk/model.hpp>
#include <hawser/terminal_models/open.hpp>
#include <iostream>

namespace bulk = hawser::bulk;
namespace devs = hawser::devs;

const bulk::Visit* largest_first(const bulk::Waiting& waiting, hawser::Time /*now*/) {
    const bulk::Visit* largest = nullptr;
    for (const bulk::Visit* ship : waiting.all()) {
        if (waiting.servable(*ship) && (largest == nullptr || ship->load > largest->load)) largest = ship;
    }
    return largest;
}

void load_one_ship(const bulk::Terminal& terminal) {
    const bulk::Visit ship{.side = bulk::Side::outbound,
                           .number = 1,
                           .load = bulk::from_tonnes(21'000),
                           .arrival = 2,
                           .approach = 1,
                           .departure = 1};
    const auto job = std::make_shared<bulk::Job>(bulk::Job{.visit = ship, .work = 5});

    hawser::Simulation sim;
    bulk::Assembly assembly{sim, terminal, bulk::Formulation::devs};
    const bulk::SidePorts loading = assembly.add_side(bulk::Side::outbound);
    auto& plan = assembly.add<devs::Source<bulk::Visit>>("plan", devs::Timetable<bulk::Visit>{{0, ship}});
    auto& yard = assembly.add<devs::Source<bulk::Order>>(
        "yard", devs::Timetable<bulk::Order>{{3, {bulk::Order::Kind::serve, job}}});
    auto& log = assembly.add<devs::Sink<bulk::Event>>("log");
    assembly.connect(plan.out, *loading.visits);
    assembly.connect(yard.out, *loading.orders);
    assembly.connect(*loading.events, log.in);
    sim.run();
    for (const auto& [time, event] : log.received) std::cout << time << " h: " << to_string(event) << '\n';
}

int main() {
    bulk::Terminal terminal = hawser::scenario::open_bulk_terminal("examples/bulk/coal_export.toml");
    terminal.sides.outbound.berthing = largest_first;
    hawser::Simulation sim;
    const hawser::Figures figures = bulk::simulate(sim, terminal).figures;
    std::cout << "ships served: " << figures.at("outbound_served") << '\n';

    load_one_ship(terminal);
}
