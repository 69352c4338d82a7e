// The statistics module, as a process.
#pragma once

#include <hawser/pdl.hpp>
#include <hawser/terminal_models/bulk/books/books.hpp>

namespace hawser::bulk::processes {

class Statistics : public SimElement {
public:
    explicit Statistics(Books& books) : books_(books) {}

    Inbox<Event> events{sim(), "events"};
    Inbox<Order> orders{sim(), "orders"};

    StatisticsPorts ports() { return {&events.port(), &orders.port()}; }

private:
    Process process() override {
        while (true) {
            const auto [event, order] = co_await when_any(receive(events), receive(orders));
            if (event) books_.note(*event);
            if (order) books_.note(*order, now());
        }
    }

    Books& books_;
};

}  // namespace hawser::bulk::processes
