// An AGV on the wall clock, steered from standard input. Type stop, go or a number of metres to drive, each on a line,
// and end with Ctrl-D. The run is then repeated at full speed from its record.
#include <hawser/events.hpp>
#include <hawser/pdl.hpp>
#include <iostream>
#include <sstream>
#include <thread>

struct SteeredAgv : hawser::SimElement {
    static constexpr double speed = 5;  // m/s, assumed

    std::ostream& out;
    hawser::Store<double> orders{sim()};

    explicit SteeredAgv(std::ostream& log) : out(log) { orders.try_put(10); }

    hawser::Process process() override {
        while (true) {
            const double metres = co_await orders.get();
            co_await advance(metres / speed);
            out << "t=" << now() << " has driven " << metres << " m\n" << std::flush;
        }
    }

    void obey(const std::string& line) {
        double metres = 0;
        if (line == "stop" && status() != hawser::Status::interrupted) {
            interrupt();
        } else if (line == "go" && status() == hawser::Status::interrupted) {
            proceed();
        } else if (std::istringstream{line} >> metres && metres >= 0) {
            orders.try_put(metres);
        } else {
            out << "t=" << now() << " cannot obey " << line << '\n' << std::flush;
        }
    }
};

int main() {
    hawser::Simulation sim;
    auto& agv = sim.create<SteeredAgv>(std::cout);
    agv.start();

    hawser::Pace pace{sim, 10};  // Ten seconds of the model in one.
    hawser::Handover<std::string> commands{pace, [&](const std::string& line) { agv.obey(line); }};
    const std::jthread keyboard{[&] {
        for (std::string line; std::getline(std::cin, line);) commands.hand_in(line);
        commands.close();
    }};
    sim.run();
    std::cerr << "It was at most " << pace.lag().most << " s behind the clock.\n";

    std::cout << "Again, at full speed:\n";
    hawser::Simulation again;
    auto& twin = again.create<SteeredAgv>(std::cout);
    twin.start();
    hawser::replay(again, commands.record(), [&](const std::string& line) { twin.obey(line); });
    again.run();
}
