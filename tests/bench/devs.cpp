// DEVStone, and what the adapter costs.
#include <deque>
#include <hawser/pdl.hpp>
#include "../devstone/devstone.hpp"
#include "bench.hpp"

namespace bench {

namespace {

namespace devs = hawser::devs;
using hawser::Time;

double simulate_hi(int width, int depth) {
    devstone::Counts counts;
    hawser::Simulation sim;
    devstone::build(sim, devstone::Type::hi, width, depth, counts);
    const double time = seconds([&] { sim.run(); });
    verify("internal transitions", static_cast<double>(counts.internals), (width * (width - 1.0) * (depth - 1) / 2) + 1,
           0);
    return time;
}

double build_hi(int width, int depth) {
    devstone::Counts counts;
    hawser::Simulation sim;
    return seconds([&] { devstone::build(sim, devstone::Type::hi, width, depth, counts); });
}

constexpr long jobs = 2'000'000;

struct Generator final : devs::Timed {
    devs::Output<Time> out{*this, "out"};
    hawser::Stream gaps = sim().stream("gaps");
    long left = jobs;

    Generator() { hold_for(0); }
    void output() const override { out.send(now()); }
    void internal() override { hold_for(--left > 0 ? gaps.exponential(1 / mm1_load) : hawser::forever); }
};

struct Sink final : devs::Timed {
    devs::Input<Time> in{*this, "in"};
    double total = 0;

    void external(Time /*elapsed*/) override {
        for (const Time born : in) total += now() - born;
    }
};

struct ServerAtomic final : devs::Timed {
    devs::Input<Time> in{*this, "in"};
    devs::Output<Time> out{*this, "out"};
    hawser::Stream service = sim().stream("service");
    std::deque<Time> queue;

    ServerAtomic* operator->() { return this; }
    void output() const override { out.send(queue.front()); }
    void internal() override {
        queue.pop_front();
        hold_for(queue.empty() ? hawser::forever : service.exponential(1));
    }
    void external(Time /*elapsed*/) override {
        if (queue.empty()) hold_for(service.exponential(1));
        queue.insert(queue.end(), in.begin(), in.end());
    }
};

struct ServerProcess : hawser::SimElement {
    hawser::Inbox<Time> in{sim(), "in"};
    hawser::Outbox<Time> out{sim(), "out"};

    hawser::Process process() override {
        auto service = sim().stream("service");
        while (true) {
            const Time born = co_await receive(in);
            co_await advance(service.exponential(1));
            send(out, born);
        }
    }
};

template <class Server>
double serve() {
    hawser::Simulation sim;
    auto& shop = devs::start<devs::Coupled>(sim, "shop");
    auto& server = shop.add<Server>("server");
    auto& sink = shop.add<Sink>("sink");
    shop.connect(shop.add<Generator>("generator").out, server->in);
    shop.connect(server->out, sink.in);
    const double time = seconds([&] { sim.run(); });
    verify("the mean time in the system", sink.total / jobs, mm1_wait + 1, 0.1);
    return time;
}

void run() {
    report("DEVStone HI 200 200", race([] { return simulate_hi(200, 200); }, mm1_hand_loop), "M/M/1 hand loop", {0.6});
    report("building HI 200 2000", race([] { return build_hi(200, 2000); }, [] { return build_hi(200, 200); }),
           "a tenth of the depth");
    report("building HI 2000 200", race([] { return build_hi(2000, 200); }, [] { return build_hi(200, 200); }),
           "a tenth of the width");
    report("M/M/1 with its server behind the adapter", race(serve<hawser::Adapted<ServerProcess>>, serve<ServerAtomic>),
           "hand-written atomic", {2});
}

const Group group{30, "devs", run};

}  // namespace

}  // namespace bench
