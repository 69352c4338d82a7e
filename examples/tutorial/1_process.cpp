// A first process: one ship's call. All figures in the tutorial are invented, and times are in hours.
#include <hawser/pdl.hpp>
#include <iostream>

struct Ship : hawser::SimElement {
    hawser::Process process() override {
        std::cout << now() << " h: " << name() << " moors\n";
        co_await advance(1.5);
        std::cout << now() << " h: loading begins\n";
        co_await advance(8);
        std::cout << now() << " h: " << name() << " sails\n";
    }
};

int main() {
    hawser::Simulation sim;
    sim.create<Ship>().start(6);
    sim.run();
}
