// One process interrupts another, and the trace tells the story.
#include <hawser/pdl.hpp>
#include <iostream>

struct Loader : hawser::SimElement {
    hawser::Process process() override { co_await advance(10); }
};

struct Breakdown : hawser::SimElement {
    Loader& loader;
    explicit Breakdown(Loader& victim) : loader(victim) {}

    // A fiber: an ordinary function, which waits with hold().
    void fiber() override {
        loader.interrupt();
        hold(2);
        loader.proceed();
    }
};

int main() {
    hawser::Simulation sim;
    auto& loader = sim.create<Loader>();
    loader.start();
    sim.create<Breakdown>(loader).start(4);
    sim.trace_to(std::cout);
    sim.run();
}
