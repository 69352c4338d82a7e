// Ships with a process of their own, berths as a resource, coal as a level, and patience that runs out.
#include <hawser/pdl.hpp>
#include <iostream>

struct Port {
    hawser::Resource berths;
    hawser::Level coal;
};

struct Ship : hawser::SimElement {
    Port& port;
    double tonnes;
    Ship(Port& visited, double wanted) : port(visited), tonnes(wanted) {}

    hawser::Process load() {
        co_await port.coal.get(tonnes);
        co_await advance(tonnes / 4000);
    }

    hawser::Process process() override {
        const auto berth = co_await within(12, port.berths.claim());
        if (berth) co_await load();
        std::cout << now() << " h: " << name() << (berth ? " sails loaded\n" : " gives up\n");
    }
};

struct Trains : hawser::SimElement {
    Port& port;
    explicit Trains(Port& served) : port(served) {}

    hawser::Process process() override {
        while (true) {
            co_await advance(5);
            co_await port.coal.put(16'000);
        }
    }
};

int main() {
    hawser::Simulation sim;
    Port port{hawser::Resource{sim, "berths", 1}, hawser::Level{sim, "coal", 100'000, 20'000}};
    sim.create<Trains>(port).start();
    for (const double arrival : {0, 2, 10}) sim.create<Ship>(port, 40'000).start(arrival);
    sim.run_until(50);
    std::cout << "berth utilisation " << port.berths.utilisation() << '\n';
}
