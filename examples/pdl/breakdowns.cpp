// The machine of breakdowns.pdl in C++. Both draw from streams of the same names, and so give the same results.
#include <hawser/pdl.hpp>
#include <iostream>

using hawser::Process, hawser::Queue, hawser::SimElement, hawser::Simulation;

struct Part : SimElement {};

struct Supplier : SimElement {
    Queue<Part>& parts;
    explicit Supplier(Queue<Part>& queue) : parts(queue) {}

    Process process() override {
        auto gaps = sim().stream("supplier.1");
        while (true) {
            co_await advance(gaps.exponential(12));
            sim().create<Part>().enter(parts);
        }
    }
};

struct Machine : SimElement {
    Queue<Part>& parts;
    int made = 0;
    explicit Machine(Queue<Part>& queue) : parts(queue) {}

    Process process() override {
        auto work = sim().stream("machine.1");
        while (true) {
            co_await advance_while([&] { return parts.empty(); }, parts);
            parts.first().destroy();
            co_await advance(work.truncated_normal(9, 2, 3, 15));
            ++made;
        }
    }
};

struct Wear : SimElement {
    Machine& victim;
    hawser::Time down_time = 0;
    explicit Wear(Machine& machine) : victim(machine) {}

    Process process() override {
        auto lives = sim().stream("wear.1");
        auto repairs = sim().stream("wear.2");
        while (true) {
            co_await advance(lives.weibull(1.5, 300));
            victim.interrupt();
            const hawser::Time since = now();
            co_await advance(repairs.lognormal(30, 10));
            down_time += now() - since;
            victim.proceed();
        }
    }
};

int main() {
    Simulation sim;
    Queue<Part> parts{sim, "Parts"};
    sim.create<Supplier>(parts).start();
    auto& machine = sim.create<Machine>(parts);
    machine.start();
    auto& wear = sim.create<Wear>(machine);
    wear.start();
    sim.run_until(50'000);

    std::cout.precision(12);
    std::cout << "parts made: " << machine.made << '\n';
    std::cout << "Availability " << 1 - (wear.down_time / sim.now()) << '\n';
    const hawser::Figures figures = sim.statistics();
    for (const hawser::Figure& figure : figures.all()) std::cout << figure.name << ' ' << figure.value << '\n';
}
