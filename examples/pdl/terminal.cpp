// The terminal of terminal.pdl in C++. Both draw from streams of the same names, and so give the same results.
#include <hawser/pdl.hpp>
#include <iostream>

using hawser::Process, hawser::Queue, hawser::SimElement, hawser::Simulation;

constexpr int berths = 2;
constexpr double loading_rate = 2500;
constexpr double train_load = 8000;
constexpr double capacity = 400'000;
constexpr double batch = 10'000;

struct Ship;

struct Terminal {
    Queue<Ship> anchorage;
    Queue<Ship> quay;
    hawser::Var<double> stock = 200'000;
    double shipped = 0;
};

struct Ship : SimElement {
    Terminal& terminal;
    int rank;
    double cargo;
    Ship(Terminal& port, int its_rank, double tonnes) : terminal(port), rank(its_rank), cargo(tonnes) {}

    Process process() override {
        enter(terminal.anchorage, hawser::sorted_on(&Ship::rank));
        co_await advance();
        co_await advance(1);
        leave(terminal.quay);
        destroy();
    }
};

struct Sea : SimElement {
    Terminal& terminal;
    explicit Sea(Terminal& port) : terminal(port) {}

    Process process() override {
        auto gaps = sim().stream("sea.1");
        auto kinds = sim().stream("sea.2");
        auto sizes = sim().stream("sea.3");
        const auto cargo = hawser::Distribution::parse("discrete(40000: 0.5, 60000: 0.3, 90000: 0.2)");
        while (true) {
            co_await advance(gaps.exponential(24));
            const bool is_liner = kinds.uniform() < 0.25;
            sim().create<Ship>(terminal, is_liner ? 1 : 2, cargo.sample(sizes)).start();
        }
    }
};

struct Railway : SimElement {
    Terminal& terminal;
    explicit Railway(Terminal& port) : terminal(port) {}

    Process process() override {
        while (true) {
            co_await advance(3);
            co_await advance_until([&] { return terminal.stock + train_load <= capacity; }, terminal.stock);
            terminal.stock += train_load;
        }
    }
};

struct Berth : SimElement {
    Terminal& terminal;
    explicit Berth(Terminal& port) : terminal(port) {}

    Process process() override {
        while (true) {
            Ship& guest = co_await take(terminal.anchorage);
            guest.enter(terminal.quay);
            co_await advance(1.5);
            const double loaded = co_await load(guest.cargo);
            terminal.shipped += loaded;
            guest.resume();
            co_await hawser::end_of(guest);
        }
    }

    hawser::Task<double> load(double tonnes) {
        double done = 0;
        while (done < tonnes) {
            co_await advance_until([&] { return terminal.stock >= batch; }, terminal.stock);
            terminal.stock -= batch;
            co_await advance(batch / loading_rate);
            done += batch;
        }
        co_return done;
    }
};

int main() {
    Simulation sim;
    Terminal terminal{Queue<Ship>{sim, "Anchorage"}, Queue<Ship>{sim, "Quay"}};
    for (int i = 0; i < berths; ++i) sim.create<Berth>(terminal).start();
    sim.create<Sea>(terminal).start();
    sim.create<Railway>(terminal).start();
    sim.run_until(8760.5);

    std::cout.precision(12);
    std::cout << "stock at the end: " << terminal.stock.get() << '\n';
    std::cout << "Throughput " << terminal.shipped << '\n';
    std::cout << "BerthOccupancy " << terminal.quay.mean_length() / berths << '\n';
    const hawser::Figures figures = sim.statistics();
    for (const hawser::Figure& figure : figures.all()) std::cout << figure.name << ' ' << figure.value << '\n';
}
