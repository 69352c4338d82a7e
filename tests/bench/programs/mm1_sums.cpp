// M/M/1 with an arrival time for each customer, and two sums. Usage: mm1_sums coroutine|fiber CUSTOMERS
#include <cstdio>
#include <hawser/pdl.hpp>
#include <string>

struct Customer : hawser::SimElement {
    hawser::Time arrival = now();
};

struct Source : hawser::SimElement {
    hawser::Queue<Customer>& queue;
    long customers;
    Source(hawser::Queue<Customer>& line, long count) : queue(line), customers(count) {}

    hawser::Process process() override {
        auto gaps = sim().stream("gaps");
        for (long count = 0; count < customers; ++count) {
            co_await advance(gaps.exponential(1 / 0.9));
            sim().create<Customer>().enter(queue);
        }
    }
};

struct Counter : hawser::SimElement {
    hawser::Queue<Customer> queue{sim(), "queue"};
    double total = 0;
    double served = 0;
};

struct Server : Counter {
    hawser::Process process() override {
        auto service = sim().stream("service");
        while (true) {
            co_await advance_while([&] { return queue.empty(); }, queue);
            Customer& customer = queue.first();
            customer.leave(queue);
            total += now() - customer.arrival;
            ++served;
            co_await advance(service.exponential(1));
            customer.destroy();
        }
    }
};

struct FiberServer : Counter {
    void fiber() override {
        auto service = sim().stream("service");
        while (true) {
            Customer& customer = await(take(queue));
            total += now() - customer.arrival;
            ++served;
            hold(service.exponential(1));
            customer.destroy();
        }
    }
};

int main(int argc, char** argv) {
    if (argc < 3) return 2;
    hawser::Simulation sim;
    Counter& server =
        argv[1] == std::string{"fiber"} ? static_cast<Counter&>(sim.create<FiberServer>()) : sim.create<Server>();
    sim.create<Source>(server.queue, std::stol(argv[2])).start();
    server.start();
    sim.run();
    std::printf("%g\n", server.total / server.served);
}
