#include "mm1.hpp"

struct FiberServer : hawser::SimElement {
    hawser::Queue<mm1::Customer>& queue;
    explicit FiberServer(hawser::Queue<mm1::Customer>& line) : queue(line) {}

    void fiber() override {
        auto service = sim().stream("service");
        while (true) {
            mm1::Customer& customer = await(take(queue));
            hold(service.exponential(1));
            customer.destroy();
        }
    }
};

int main() {
    hawser::Simulation sim;
    mm1::run<FiberServer>(sim);
}
