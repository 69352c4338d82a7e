// M/M/1 in DEVS. With an argument, its server is a process behind the adapter. Prints the mean time in the system.
#include <cstdio>
#include <deque>
#include <hawser/devs.hpp>
#include <hawser/pdl.hpp>

namespace devs = hawser::devs;
using hawser::Time;

constexpr long jobs = 5'000'000;

struct Generator final : devs::Timed {
    devs::Output<Time> out{*this, "out"};
    hawser::Stream gaps = sim().stream("gaps");
    long left = jobs;

    Generator() { hold_for(0); }
    void output() const override { out.send(now()); }
    void internal() override { hold_for(--left > 0 ? gaps.exponential(1 / 0.9) : hawser::forever); }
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
static double serve() {
    hawser::Simulation sim;
    auto& shop = devs::start<devs::Coupled>(sim, "shop");
    auto& server = shop.add<Server>("server");
    auto& sink = shop.add<Sink>("sink");
    shop.connect(shop.add<Generator>("generator").out, server->in);
    shop.connect(server->out, sink.in);
    sim.run();
    return sink.total / jobs;
}

int main(int argc, char** /*argv*/) {
    std::printf("%g\n", argc > 1 ? serve<hawser::Adapted<ServerProcess>>() : serve<ServerAtomic>());
}
