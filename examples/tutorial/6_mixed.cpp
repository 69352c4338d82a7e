// A mixed terminal: a DEVS conveyor feeds a process that loads ships.
#include <deque>
#include <hawser/pdl.hpp>
#include <iostream>

namespace devs = hawser::devs;

/// Whatever goes on comes off half an hour later.
struct Conveyor : devs::Timed {
    devs::Input<double> on{*this, "on"};
    devs::Output<double> off{*this, "off"};
    std::deque<std::pair<hawser::Time, double>> lots;

    void output() const override { off.send(lots.front().second); }
    void internal() override {
        lots.pop_front();
        hold_until(lots.empty() ? hawser::forever : lots.front().first);
    }
    void external(hawser::Time /*elapsed*/) override {
        for (const double tonnes : on) lots.emplace_back(now() + 0.5, tonnes);
        hold_until(lots.front().first);
    }
};

struct Loader : hawser::SimElement {
    hawser::Inbox<double> coal{sim(), "coal"};
    hawser::Outbox<double> loaded{sim(), "loaded"};

    hawser::Process process() override {
        while (true) {
            double aboard = 0;
            while (aboard < 30'000) aboard += co_await receive(coal);
            co_await advance(1);
            send(loaded, aboard);
        }
    }
};

struct Terminal : devs::Coupled {
    devs::Input<double> trains{*this, "trains"};
    devs::Output<double> ships{*this, "ships"};

    Terminal() {
        auto& conveyor = add<Conveyor>("conveyor");
        auto& loader = add<hawser::Adapted<Loader>>("loader");
        connect(trains, conveyor.on);
        connect(conveyor.off, loader->coal);
        connect(loader->loaded, ships);
    }
};

struct HarbourMaster : hawser::SimElement {
    Terminal& terminal;
    hawser::Inbox<double> sailings{sim(), "sailings"};
    explicit HarbourMaster(Terminal& run) : terminal(run) { connect(terminal.ships, sailings); }

    hawser::Process process() override {
        for (int train = 0; train < 2; ++train) {
            co_await advance(4);
            hawser::send(terminal.trains, 16'000.0);
        }
        const double tonnes = co_await receive(sailings);
        std::cout << now() << " h: a ship sails with " << tonnes << " t\n";
    }
};

int main() {
    hawser::Simulation sim;
    sim.create<HarbourMaster>(devs::start<Terminal>(sim, "terminal")).start();
    sim.run();
}
