// The transits of ships in the channel module.
#include <hawser/terminal_models/detail/bulk/modules/process_modules.hpp>

namespace hawser::bulk::processes {

struct Waterway::Inward final : SimElement {
    Waterway& waterway;
    std::shared_ptr<const Job> job;
    bool halted = false;
    Inward(Waterway& way, std::shared_ptr<const Job> ordered) : waterway(way), job(std::move(ordered)) {}

    Process process() override {
        const Visit& visit = job->visit;
        port::Passage passage{waterway.channel_, port::Passage::Way::in, visit};
        co_await passage.set_out();
        const auto with_all_waits = std::make_shared<Job>(*job);
        (with_all_waits->waits += passage.waited()).complete(now() - visit.arrival);
        send(waterway.set_out_, {Order::Kind::set_out, with_all_waits});
        send(waterway.for_yard_[visit.side], {Event::Kind::berth, now(), visit, job->place});
        co_await advance(waterway.channel_.fairway.transit);
        send(waterway.for_side_[visit.side], {Order::Kind::serve, job});
        if (halted) send(waterway.for_side_[visit.side], {Order::Kind::halt, job});
        std::erase(waterway.on_their_way_, this);
        destroy();
    }
};

struct Waterway::Outward final : SimElement {
    Waterway& waterway;
    Event ready;
    Outward(Waterway& way, Event departure) : waterway(way), ready(std::move(departure)) {}

    Process process() override {
        port::Passage passage{waterway.channel_, port::Passage::Way::out, ready.visit};
        co_await passage.set_out();
        send(waterway.for_yard_[ready.visit.side], {Event::Kind::depart, now(), ready.visit, ready.place});
        co_await advance(waterway.channel_.fairway.transit);
        send(waterway.for_yard_[ready.visit.side], {Event::Kind::clear, now(), ready.visit, ready.place});
        destroy();
    }
};

Process Waterway::process() {
    while (true) {
        const auto [order, event, outage] = co_await when_any(receive(orders_), receive(events_), receive(outages_));
        if (order) pass_on(*order);
        if (event) pass_on(*event);
        if (outage && outage->machine == the_channel) outage->begins ? channel_.break_down() : channel_.repair();
    }
}

void Waterway::pass_on(const Order& order) {
    if (order.kind == Order::Kind::serve) {
        on_their_way_.emplace_back(&sim().create<Inward>(*this, order.job))->start();
    } else if (const auto held = std::ranges::find(on_their_way_, order.job, &Inward::job);
               held != on_their_way_.end()) {
        (*held)->halted = order.kind == Order::Kind::halt;
    } else {
        send(for_side_[order.job->visit.side], order);
    }
}

// The side reports a berthing after the transit, but the wait ended when the ship set out.
void Waterway::pass_on(const Event& event) {
    if (event.kind == Event::Kind::depart) {
        sim().create<Outward>(*this, event).start();
    } else if (event.kind != Event::Kind::berth) {
        send(for_yard_[event.visit.side], event);
    }
}

ChannelPorts Waterway::ports() {
    return {&orders_.port(),
            &events_.port(),
            &outages_.port(),
            {&for_side_.inbound.port(), &for_side_.outbound.port()},
            {&for_yard_.inbound.port(), &for_yard_.outbound.port()},
            &set_out_.port()};
}

}  // namespace hawser::bulk::processes
