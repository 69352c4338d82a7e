#include <hawser/terminal_models/detail/bulk/modules/yard.hpp>

namespace hawser::bulk::processes {

/// Enters what the other modules report.
struct Yard::Clerk : SimElement {
    Yard& yard;
    explicit Clerk(Yard& employer) : yard(employer) {}

    Process process() override {
        while (true) {
            const auto [event, outage] = co_await when_any(receive(yard.events), receive(yard.outages));
            if (event ? !yard.ledger_.heeds(*event) : !Ledger::heeds(*outage)) continue;
            if (event) yard.ledger_.note(*event);
            if (outage) yard.ledger_.note(*outage);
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
        yard.ledger_.ripen(*job);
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
        const Decisions& decisions = ledger_.decide(now());
        for (const Order& order : decisions.orders) send(orders[order.job->visit.side], order);
        for (const Visit& visit : decisions.sent_for) send(visits[visit.side], visit);
        for (const auto& job : decisions.stacked) sim().create<Cargo>(*this, job).start();
    }
}

}  // namespace hawser::bulk::processes
