// Usage: mm1_coroutine [IDLE_CONDITIONS]
#include <string>
#include "mm1.hpp"

struct Server : hawser::SimElement {
    hawser::Queue<mm1::Customer>& queue;
    explicit Server(hawser::Queue<mm1::Customer>& line) : queue(line) {}

    hawser::Process process() override {
        auto service = sim().stream("service");
        while (true) {
            co_await advance_while([&] { return queue.empty(); }, queue);
            mm1::Customer& customer = queue.first();
            customer.leave(queue);
            co_await advance(service.exponential(1));
            customer.destroy();
        }
    }
};

struct Idler : hawser::SimElement {
    hawser::Var<bool> called = false;

    hawser::Process process() override {
        co_await advance_until([&] { return called.get(); }, called);
    }
};

int main(int argc, char** argv) {
    hawser::Simulation sim;
    for (int i = argc > 1 ? std::stoi(argv[1]) : 0; i > 0; --i) sim.create<Idler>().start();
    mm1::run<Server>(sim);
}
