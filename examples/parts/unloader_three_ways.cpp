// One terminal with its unloader three ways: as the library's process, as that process behind the adapter, and as a
// hand-written atomic. All figures are invented. examples/port/unloader has the same in PDL.
#include <hawser/devs.hpp>
#include <hawser/experiments.hpp>
#include <hawser/terminal_models/bulk/storage/yard.hpp>
#include <hawser/terminal_models/port.hpp>
#include <iostream>

using namespace hawser;

constexpr double grab_rate = 1000;
constexpr Time grab_setup = 1;

struct Crane : devs::Atomic {
    devs::Input<double> jobs{*this, "jobs"};  // in tonnes
    devs::Input<bool> wind{*this, "wind"};    // true when a gale begins, and false when it ends
    devs::Output<bool> done{*this, "done"};
    Time left = forever;  // the hours of work that are left
    bool is_stopped = false;

    // Work that ends as a gale begins is done.
    [[nodiscard]] Time ta() const override { return is_stopped && left > 0 ? Time{forever} : left; }
    void output() const override { done.send(true); }
    void internal() override { left = forever; }
    void external(Time elapsed) override {
        if (!is_stopped) left -= elapsed;
        for (const bool blows : wind) is_stopped = blows;
        for (const double tonnes : jobs) left = grab_setup + (tonnes / grab_rate);
    }
};

/// The library's machine only passes its jobs on.
struct Relay : port::Unloader {
    using Unloader::Unloader;
    Outbox<double> orders{sim(), "orders"};
    Inbox<bool> reports{sim(), "reports"};

    Process process() override {
        while (true) {
            port::Job& job = co_await next_job();
            co_await work(0);  // it counts as at work from now on
            send(orders, job.turn_of(*this).tonnes);
            co_await receive(reports);
            job.done(*this);
        }
    }
};

struct Weather : SimElement {
    port::Machine& unloader;
    Stream draws = sim().stream("weather");
    Outbox<bool> wind{sim(), "wind"};
    explicit Weather(port::Machine& stopped) : unloader(stopped) {}

    Process process() override {
        while (true) {
            co_await advance(static_cast<Time>(draws.uniform_int(10, 60)));
            unloader.break_down();
            send(wind, true);
            co_await advance(static_cast<Time>(draws.uniform_int(1, 5)));
            unloader.repair();
            send(wind, false);
        }
    }
};

/// Every time is a whole number of hours, so that events often fall together.
struct Terminal : SimElement {
    bulk::Yard yard{sim(), "yard", {}};
    port::Quay quay{sim(), "quay", port::Side::inbound};
    port::Berth berth{sim(), "berth"};
    Weather& weather;

    explicit Terminal(port::Machine& unloader) : weather(sim().create<Weather>(unloader)) {
        yard.add_customer({.name = "steelworks"});
        yard.add_stacker(sim().create<bulk::Stacker>("stacker", 4000));
        quay.add(berth);
        quay.add(unloader);
        quay.listeners.emplace_back([this](const port::Vehicle& ship, port::Step step) {
            if (step == port::Step::finish) sim().observe(ship.name(), "is empty");
        });
        sim().create<port::Dispatcher>(yard, std::vector{&quay});
        weather.start();
        Stream draws = sim().stream("ships");
        for (Time time = 0; time < 500;) {
            time += static_cast<Time>(draws.uniform_int(2, 18));
            sim().create<port::Ship>(quay, 1000 * static_cast<double>(draws.uniform_int(3, 7))).start(time);
        }
    }

    Figures run() {
        sim().run_until(500);
        return sim().statistics();
    }
};

Figures by_process(Simulation& sim) {
    return sim.create<Terminal>(sim.create<port::Unloader>("unloader", grab_rate, grab_setup)).run();
}

Figures by_adapter(Simulation& sim) {
    auto& adapted = devs::start<Adapted<port::Unloader>>(sim, "adapter", "unloader", grab_rate, grab_setup);
    return sim.create<Terminal>(*adapted).run();
}

Figures by_atomic(Simulation& sim) {
    auto& crane = devs::start<Crane>(sim, "crane");
    auto& relay = sim.create<Relay>("unloader", grab_rate, grab_setup);
    auto& terminal = sim.create<Terminal>(relay);
    connect(relay.orders, crane.jobs);
    connect(crane.done, relay.reports);
    connect(terminal.weather.wind, crane.wind);
    return terminal.run();
}

int main() {
    const ModelComparison comparison =
        compare_models({{"process", by_process}, {"adapted", by_adapter}, {"atomic", by_atomic}}, {.replications = 30},
                       {}, {.pairs = {{"unloader", "adapter.unloader"}}});
    std::cout << comparison.verdict() << '\n';
    const TieComparison ties = compare_ties(by_atomic, {.replications = 30});
    std::cout << ties.verdict() << '\n';
    return comparison.agree() && !ties.matters() ? 0 : 1;
}
