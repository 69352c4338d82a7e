#include "hold.hpp"
#include <cstdio>
#include <hawser/pdl.hpp>
#include <string>

template <class Delay>
struct Holder : hawser::SimElement {
    hawser::Stream& delays;
    explicit Holder(hawser::Stream& stream) : delays(stream) {}

    hawser::Process process() override {
        while (true) co_await advance(next());
    }
    double next() {
        return Delay{}([&] { return delays.exponential(1); });
    }
};

int main(int argc, char** argv) {
    if (argc < 3) return 2;
    const int processes = std::stoi(argv[1]);
    hold_model::with_delays(argv[2], [&]<class Delay>(Delay /*delay*/) {
        hawser::Simulation sim;
        auto delays = sim.stream("delays");
        for (int i = 0; i < processes; ++i) sim.create<Holder<Delay>>(delays).start();
        sim.run_until(static_cast<double>(hold_model::waits) / processes);
        std::printf("%g\n", static_cast<double>(sim.events()) - processes);
    });
}
