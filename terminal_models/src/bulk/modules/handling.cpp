#include <fmt/format.h>
#include <hawser/terminal_models/detail/bulk/modules/handling.hpp>
#include "bulk/process/plant.hpp"

namespace hawser::bulk::processes {

Handling::Handling(const Terminal& terminal, Side side)
    : data_(terminal.sides[side]), quay_(sim(), to_string(side), side, data_.words.holding) {
    quay_.has_dispatcher = true;
    for (std::size_t place = 1; place <= data_.places.size(); ++place) {
        quay_.add(berths_.emplace_back(sim(), fmt::format("{}_{}.{}", to_string(side), data_.words.place, place)));
    }
    for (const std::size_t index : data_.machines) {
        const Machine& machine = terminal.machines[index];
        const std::string belt = fmt::format("{}_belt.{}", to_string(side), belts_.size() + 1);
        quay_.add(sim().create<parts::Machine>(machine.name, machine.rate, machine.setup), {},
                  &belts_.emplace_back(sim(), belt, data_.belt_rate, data_.run_out));
    }
    quay_.listeners.emplace_back([this](const parts::Vehicle& vehicle, parts::Step step) {
        if (const std::optional<Event> event = event_of(quay_, vehicle, step)) send(events, *event);
        if (step == parts::Step::depart) vehicles_.erase(vehicle.visit.number);
    });
}

Process Handling::process() {
    while (true) {
        const auto [visit, order] = co_await when_any(receive(visits), receive(orders));
        if (visit) {
            vehicles_[visit->number] = &create_vehicle(sim(), quay_, data_.words, *visit);
            vehicles_[visit->number]->start(visit->arrival);
        } else {
            obey(*order);
        }
    }
}

void Handling::obey(const Order& order) {
    parts::Vehicle& vehicle = *vehicles_.at(order.job->visit.number);
    if (order.kind == Order::Kind::serve) {
        const parts::Quay::Line& line = quay_.lines().at(order.job->line);
        auto& job = sim().create<parts::Job>();
        job.use(*line.machine);
        job.use(*line.belt);
        job.work_for(order.job->work, vehicle.tonnes());
        vehicle.call(berths_.at(order.job->place), job);
    } else if (!vehicle.is_served()) {
        order.kind == Order::Kind::halt ? vehicle.job().halt() : vehicle.job().go_on();
    }
}

}  // namespace hawser::bulk::processes
