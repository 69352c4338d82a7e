// The bank of bank.pdl in C++. Both draw from streams of the same names, and so give the same results.
#include <hawser/pdl.hpp>
#include <iostream>

using hawser::Process, hawser::Queue, hawser::SimElement, hawser::Simulation;

struct Customer;

struct Bank {
    Queue<Customer> line;
    double served = 0;
    double reneged = 0;
};

struct Customer : SimElement {
    Bank& bank;
    explicit Customer(Bank& its_bank) : bank(its_bank) {}

    Process process() override {
        const hawser::Time patience = sim().stream("customer.1").uniform(2, 10);
        enter(bank.line);
        co_await hawser::within(patience, advance_while([&] { return is_in(bank.line); }, bank.line));
        if (is_in(bank.line)) ++bank.reneged;
        destroy();
    }
};

struct Door : SimElement {
    Bank& bank;
    explicit Door(Bank& its_bank) : bank(its_bank) {}

    Process process() override {
        auto gaps = sim().stream("door.1");
        while (true) {
            co_await advance(gaps.exponential(2));
            sim().create<Customer>(bank).start();
        }
    }
};

struct Teller : SimElement {
    Bank& bank;
    explicit Teller(Bank& its_bank) : bank(its_bank) {}

    Process process() override {
        auto service = sim().stream("teller.1");
        while (true) {
            co_await take(bank.line);
            co_await advance(service.erlang(2, 3.6));
            ++bank.served;
        }
    }
};

int main() {
    Simulation sim;
    Bank bank{Queue<Customer>{sim, "Line"}};
    for (int i = 0; i < 2; ++i) sim.create<Teller>(bank).start();
    sim.create<Door>(bank).start();
    sim.run_until(100);
    sim.reset_statistics();
    bank.served = bank.reneged = 0;
    sim.run_until(10'100);

    std::cout.precision(12);
    std::cout << "RenegedShare " << bank.reneged / (bank.served + bank.reneged) << '\n';
    const hawser::Figures figures = sim.statistics();
    for (const hawser::Figure& figure : figures.all()) std::cout << figure.name << ' ' << figure.value << '\n';
}
