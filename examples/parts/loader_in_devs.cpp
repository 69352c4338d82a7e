// A loader from the parts, unchanged, between the atomics of a DEVS terminal. All figures are invented.
#include <hawser/terminal_models/port.hpp>
#include <iostream>

using namespace hawser;

struct Visitor : port::Ship {
    port::Loader& loader;
    Queue<Visitor>& loaded;
    Visitor(double load, port::Loader& machine, Queue<Visitor>& done) : Ship(load), loader(machine), loaded(done) {}

    Process process() override {
        co_await transfer(tonnes(), loader);
        enter(loaded);
    }
};

struct Loading : Adapter {
    Queue<Visitor> present{sim(), "present"};
    Queue<Visitor> loaded{sim(), "loaded"};
    port::Loader& loader = sim().create<port::Loader>("loader", 1000, 0.5);

    devs::Input<double>& ships = port_into<double>(sim(), "ships", present, loader, loaded);
    devs::Input<bool>& power =
        port_calling<bool>(sim(), "power", [&](bool on) { on ? loader.repair() : loader.break_down(); });
    devs::Output<double>& done = port_out_of(sim(), "done", loaded, &Visitor::tonnes);
};

int main() {
    Simulation sim;
    auto& terminal = devs::start<devs::Coupled>(sim, "terminal");
    auto& plan = terminal.add<devs::Source<double>>("plan", devs::Timetable<double>{{0, 4000}, {1, 2000}});
    auto& grid = terminal.add<devs::Source<bool>>("grid", devs::Timetable<bool>{{2, false}, {3, true}});
    auto& loading = terminal.add<Loading>("loading");
    auto& books = terminal.add<devs::Sink<double>>("books");
    terminal.connect(plan.out, loading.ships);
    terminal.connect(grid.out, loading.power);
    terminal.connect(loading.done, books.in);
    sim.run();
    for (const auto& [time, tonnes] : books.received) std::cout << tonnes << " t are loaded at " << time << '\n';
}
