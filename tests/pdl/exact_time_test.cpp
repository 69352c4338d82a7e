// Times are kept to the last bit. In doubles, 0.2 + (0.9 - 0.2) is not 0.9.
#include <hawser/events.hpp>
#include <hawser/pdl.hpp>
#include "support/checks.hpp"

using namespace hawser;

namespace {

struct Sleeper : SimElement {
    Inbox<int> unread{sim(), "unread"};
    Time woke = -1;

    Process process() override {
        co_await advance_to(0.9);
        woke = now();
    }
};

struct Listener : SimElement {
    Inbox<int> calls{sim(), "calls"};
    std::vector<Time> heard;

    Process process() override {
        while (true) {
            co_await receive(calls);
            heard.push_back(now());
        }
    }
};

}  // namespace

TEST_CASE("a start at minus zero comes first") {
    Simulation sim;
    auto& sleeper = sim.create<Sleeper>();
    sleeper.start(-0.0);
    Status afterwards = Status::created;
    schedule_at(sim, 1, [&] { afterwards = sleeper.status(); });
    sim.run();
    CHECK(afterwards == Status::finished);
}

TEST_CASE("an interrupt that takes no time moves nothing") {
    Simulation sim;
    auto& sleeper = sim.create<Sleeper>();
    sleeper.start();
    sim.run_until(0.2);
    sleeper.interrupt();
    sleeper.proceed();
    sim.run();
    CHECK(sleeper.woke == 0.9);
}

TEST_CASE("an adapted process hears input at the very time that it was sent") {
    Simulation sim;
    auto& root = devs::start<devs::Coupled>(sim, "root");
    auto& listener = root.add<Adapted<Listener>>("listener");
    root.connect(root.add<devs::Source<int>>("source", devs::Timetable<int>{{0.2, 1}, {0.9, 2}}).out, listener->calls);
    sim.run();
    CHECK(listener->heard == std::vector<Time>{0.2, 0.9});
}

TEST_CASE("another simulator's rounding does not take an adapter past its own event") {
    Adapted<Sleeper> sleeper;
    sleeper.internal();
    sleeper->unread.port().put(1);
    sleeper.external(0.9 + 1e-12);
    CHECK(sleeper->woke == 0.9);
}
