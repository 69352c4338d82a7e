// The process engine: M/M/1, the hold model, and idle conditions.
#include <deque>
#include <hawser/pdl.hpp>
#include "baselines.hpp"
#include "bench.hpp"

namespace bench {

namespace {

using hawser::Process;
using hawser::Queue;
using hawser::SimElement;

struct Customer : SimElement {};

struct Source : SimElement {
    Queue<Customer>& queue;
    explicit Source(Queue<Customer>& line) : queue(line) {}

    Process process() override {
        auto gaps = sim().stream("gaps");
        for (long count = 0; count < mm1_customers; ++count) {
            co_await advance(gaps.exponential(1 / mm1_load));
            sim().create<Customer>().enter(queue);
        }
    }
};

struct Server : SimElement {
    Queue<Customer>& queue;
    explicit Server(Queue<Customer>& line) : queue(line) {}

    Process process() override {
        auto service = sim().stream("service");
        while (true) {
            co_await advance_while([&] { return queue.empty(); }, queue);
            Customer& customer = queue.first();
            customer.leave(queue);
            co_await advance(service.exponential(1));
            customer.destroy();
        }
    }
};

struct FiberServer : SimElement {
    Queue<Customer>& queue;
    explicit FiberServer(Queue<Customer>& line) : queue(line) {}

    void fiber() override {
        auto service = sim().stream("service");
        while (true) {
            Customer& customer = await(take(queue));
            hold(service.exponential(1));
            customer.destroy();
        }
    }
};

struct Idler : SimElement {
    hawser::Var<bool> called = false;

    Process process() override {
        co_await advance_until([&] { return called.get(); }, called);
    }
};

template <class Serving>
double mm1(int idlers) {
    hawser::Simulation sim;
    Queue<Customer> queue{sim, "queue"};
    for (int i = 0; i < idlers; ++i) sim.create<Idler>().start();
    sim.create<Source>(queue).start();
    sim.create<Serving>(queue).start();
    const double time = seconds([&] { sim.run(); });
    verify("the mean wait", queue.mean_time(), mm1_wait, 0.05);
    verify("the number served", static_cast<double>(queue.completed()), mm1_customers, 0);
    return time;
}

struct Holder : SimElement {
    hawser::Stream& delays;
    explicit Holder(hawser::Stream& stream) : delays(stream) {}

    Process process() override {
        while (true) co_await advance(delays.exponential(1));
    }
};

constexpr long hold_waits = 10'000'000;

// Creation counts too, as it does in the baseline.
double hold(int processes, double& bytes_per_process) {
    const std::size_t heap_before = heap_bytes();
    hawser::Simulation sim;
    auto delays = sim.stream("delays");
    const double time = seconds([&] {
        for (int i = 0; i < processes; ++i) sim.create<Holder>(delays).start();
        sim.run_until(static_cast<double>(hold_waits) / processes);
    });
    verify("the number of waits", static_cast<double>(sim.events()) - processes, hold_waits, 0.01);
    bytes_per_process = static_cast<double>(heap_bytes() - heap_before) / processes;
    return time;
}

void run_mm1() {
    report("M/M/1, 10 million customers", race([] { return mm1<Server>(0); }, mm1_hand_loop, 9), "hand loop", {1.7});
    report("the same with a fiber as server", race([] { return mm1<FiberServer>(0); }, mm1_hand_loop, 3), "hand loop");
    report("with 10,000 idle watched conditions",
           race([] { return mm1<Server>(10'000); }, [] { return mm1<Server>(10); }), "with 10", {1.3});
}

void run_hold() {
    double bytes = 0;
    const auto pair = [&bytes](int processes, int rounds) {
        return race([&] { return hold(processes, bytes); }, [&] { return hold_priority_queue(processes, hold_waits); },
                    rounds);
    };
    report("10 million waits by 1,000 processes", pair(1'000, 5), "priority queue", {1.1});
    report("by 1,000,000 processes", pair(1'000'000, 3), "priority queue", {2.5});
    report_figure("memory for those", bytes, "bytes per process", {350});
}

const Group mm1_group{10, "mm1", run_mm1};
const Group hold_group{11, "hold", run_hold};

}  // namespace

}  // namespace bench
