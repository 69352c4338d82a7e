#include <hawser/terminal_models/detail/bulk/draws/bookings.hpp>
#include <hawser/terminal_models/detail/bulk/modules/plan.hpp>

namespace hawser::bulk::processes {

namespace {

struct Agent : SimElement {
    Plan& plan;
    Bookings bookings;
    Agent(Plan& office, const Terminal& terminal, Side side) : plan(office), bookings(sim(), terminal, side) {}

    Process process() override {
        while (const std::optional<Booking> booking = bookings.next()) {
            co_await advance_to(booking->known_at);
            if (booking->turned_away) {
                send(plan.turned_away, {Event::Kind::turned_away, now(), booking->visit});
            } else {
                send(plan.visits[booking->visit.side], booking->visit);
            }
            for (const Visit& visit : booking->sent_for) send(plan.visits[visit.side], visit);
        }
    }
};

struct Stoppage : SimElement {
    Plan& plan;
    Stoppages stoppages;
    Stoppage(Plan& office, Stoppages series) : plan(office), stoppages(std::move(series)) {}

    Process process() override {
        for (auto period = stoppages.next(); period.from != forever; period = stoppages.next()) {
            co_await advance_to(period.from);
            for (const std::size_t machine : stoppages.machines()) send(plan.outages, {machine, true});
            co_await advance_to(period.until);
            for (const std::size_t machine : stoppages.machines()) send(plan.outages, {machine, false});
        }
    }
};

}  // namespace

Process Plan::process() {
    for (const Side side : both_sides) {
        if (terminal_.comes_by_itself(side)) sim().create<Agent>(*this, terminal_, side).start();
    }
    for (const Stoppages& series : Stoppages::of(sim(), terminal_)) sim().create<Stoppage>(*this, series).start();
    co_return;
}

}  // namespace hawser::bulk::processes
