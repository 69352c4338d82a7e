// A model in two members: a quay that orders tugs, and the tug company. Times are invented, in hours.
// It runs in one process, or with `mpirun -n 3` on the time server's rank and one for each member.
#include <hawser/members.hpp>
#include <hawser/pdl.hpp>
#include <hawser/studies/ranks/ranks.hpp>
#include <iostream>

struct TugWanted {
    std::string ship;
    auto fields() { return std::tie(ship); }
};
struct Backlog {
    using Reply = std::size_t;
};

struct Ship : hawser::SimElement {
    hawser::Member& quay;
    explicit Ship(hawser::Member& member) : quay(member) {}

    hawser::Process process() override {
        const std::size_t ahead = quay.ask("tugs", Backlog{});
        quay.tell("tugs", TugWanted{name()});
        co_await advance();
        std::cout << now() << " h: " << name() << " is in, with " << ahead << " waiting before it" << '\n';
    }
};

struct Quay : hawser::Member {
    Quay() {
        for (const char* const name : {"Aurora", "Borealis", "Cassiopeia"}) {
            auto& ship = sim().create<Ship>(*this);
            ship.set_name(name);
            publish(ship);
            ship.start();
        }
    }
};

struct Tug : hawser::SimElement {
    hawser::Member& company;
    hawser::Store<std::string>& orders;
    Tug(hawser::Member& member, hawser::Store<std::string>& book) : company(member), orders(book) {}

    hawser::Process process() override {
        while (true) {
            const std::string ship = co_await orders.get();
            co_await advance(1.5);
            company.resume("quay", ship);
        }
    }
};

struct Tugs : hawser::Member {
    hawser::Store<std::string> orders{sim(), "orders"};

    Tugs() {
        on<TugWanted>([this](const TugWanted& order) { orders.try_put(order.ship); });
        on<Backlog>([this](Backlog /*request*/) { return orders.size(); });
        sim().create<Tug>(*this, orders).start();
    }
};

int main() {
    hawser::Federation port;
    port.add<Quay>("quay");
    port.add<Tugs>("tugs");
    const auto outcome = hawser::ranks::count() > 1 ? port.run_distributed({}) : port.run({});
    if (hawser::ranks::own() == 0) std::cout << outcome.messages.total() << " messages\n";
}
