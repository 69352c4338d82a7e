#include <fmt/format.h>
#include <hawser/terminal_models/detail/bulk/modules/process_modules.hpp>
#include "bulk/generators/arrival_sources.hpp"
#include "bulk/process/terminal_parts.hpp"

namespace hawser::bulk::processes {

Process Plan::process() {
    const auto announce = [this](const Booking& booking) {
        booking.turned_away ? send(turned_away, {Event::Kind::turned_away, now(), booking.visit})
                            : send(visits[booking.visit.side], booking.visit);
        for (const Visit& visit : booking.sent_for) send(visits[visit.side], visit);
    };
    for (const Side side : both_sides) {
        if (terminal_.comes_by_itself(side)) sim().create<Agent>(terminal_, side, announce).start();
    }
    for (const Stoppages& series : Stoppages::of(sim(), terminal_))
        sim().create<Stoppage>(series, [this](Outage outage) { send(outages, outage); }).start();
    co_return;
}

Handling::Handling(const Terminal& terminal, Side side)
    : data_(terminal.sides[side]), quay_(sim(), to_string(side), side, data_.words.holding) {
    quay_.has_dispatcher = true;
    for (std::size_t place = 1; place <= data_.places.size(); ++place) {
        quay_.add(berths_.emplace_back(sim(), fmt::format("{}_{}.{}", to_string(side), data_.words.place, place)));
    }
    for (const std::size_t index : data_.machines) {
        const Machine& machine = terminal.machines[index];
        const std::string belt = fmt::format("{}_belt.{}", to_string(side), belts_.size() + 1);
        quay_.add(sim().create<port::Machine>(machine.name, machine.rate, machine.setup), {},
                  &belts_.emplace_back(sim(), belt, data_.belt_rate, data_.run_out));
    }
    quay_.listeners.emplace_back([this](const port::Vehicle& vehicle, port::Step step) {
        if (const std::optional<Event> event = event_of(vehicle, step, quay_.berths())) send(events, *event);
        if (step == port::Step::depart) vehicles_.erase(vehicle.visit.number);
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
    port::Vehicle& vehicle = *vehicles_.at(order.job->visit.number);
    if (order.kind == Order::Kind::serve) {
        const port::Quay::Line& line = quay_.lines().at(order.job->line);
        auto& job = sim().create<port::Job>();
        job.use(*line.machine);
        job.use(*line.belt);
        job.work_for(order.job->work, vehicle.tonnes());
        vehicle.call(berths_.at(order.job->place), job);
    } else if (!vehicle.is_served()) {
        order.kind == Order::Kind::halt ? vehicle.job().halt() : vehicle.job().go_on();
    }
}

/// Passes the other modules' messages to the controller.
struct Yard::Clerk : SimElement {
    Yard& yard;
    explicit Clerk(Yard& owner) : yard(owner) {}

    Process process() override {
        while (true) {
            const auto [event, outage] = co_await when_any(receive(yard.events), receive(yard.outages));
            if (event ? !yard.controller_.heeds(*event) : !YardController::heeds(*outage)) continue;
            if (event) yard.controller_.note(*event);
            if (outage) yard.controller_.note(*outage);
            yard.news_ = true;
        }
    }
};

struct Yard::Cargo : SimElement {
    Yard& yard;
    std::shared_ptr<const Job> job;
    Cargo(Yard& place, std::shared_ptr<const Job> stacked) : yard(place), job(std::move(stacked)) {}

    Process process() override {
        co_await advance(yard.storage_period_);
        yard.controller_.ripen(*job);
        yard.news_ = true;
        destroy();
    }
};

Process Yard::process() {
    sim().create<Clerk>(*this).start();
    while (true) {
        co_await advance_until([&] { return news_.get(); }, news_);
        co_await advance(0, once_settled);
        news_ = false;
        const Decisions& decisions = controller_.decide(now());
        for (const Order& order : decisions.orders) send(orders[order.job->visit.side], order);
        for (const Visit& visit : decisions.sent_for) send(visits[visit.side], visit);
        for (const auto& job : decisions.stacked) sim().create<Cargo>(*this, job).start();
    }
}

}  // namespace hawser::bulk::processes
