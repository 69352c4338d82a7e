// Classes without ports behind an adapter, and watched lists that are made once.
#include "support/script.hpp"

using namespace hawser;
using namespace support;

namespace {

struct Workshop : Adapter {
    Queue<Item> in{sim(), "in"};
    Queue<Item> out{sim(), "out"};
    Script& worker = sim().create<Script>([this](Script& self) -> Process {
        while (true) {
            Item& item = co_await take(in);
            co_await advance(item.value);
            if (const int* const cause = self.wait_cause<int>()) item.value = *cause;
            item.enter(out);
        }
    });
    devs::Input<int>& jobs = port_into<int>(sim(), "jobs", in);
    devs::Input<int>& hurry = port_resuming<int>(sim(), "hurry", worker);
    devs::Output<int>& done = port_out_of(sim(), "done", out, &Item::value);

    Workshop() { worker.start(); }
};

}  // namespace

TEST_CASE_FIXTURE(World,
                  "messages become elements and elements messages, and a port resumes with its message as the cause") {
    auto& top = devs::start<devs::Coupled>(sim, "top");
    auto& shop = top.add<Workshop>("shop");
    auto& sink = top.add<devs::Sink<int>>("sink");
    top.connect(top.add<devs::Source<int>>("jobs", devs::Timetable<int>{{0, 3}, {0, 50}, {1, 2}}).out, shop.jobs);
    top.connect(top.add<devs::Source<int>>("boss", devs::Timetable<int>{{10, -1}}).out, shop.hurry);
    top.connect(shop.done, sink.in);
    CHECK(sim.run() == Ending::finished);
    CHECK(sink.received == devs::Timetable<int>{{3, 3}, {10, -1}, {12, 2}});
    CHECK(sim.statistics().at("top.shop.in.completed") == 3);
    CHECK(sim.statistics().warnings().empty());

    const std::string error = error_of<ModelError>([&] { sim.create<Item>().enter(shop.in); });
    CHECK(error == Has{"the element is outside, and the set behind the adapter top.shop"});
    CHECK(error == Has{"port_into()"});
}

TEST_CASE("those ports work without a coordinator") {
    Workshop shop;
    shop.internal();
    shop.jobs.put(4);
    shop.external(1);
    CHECK(shop.ta() == 4);
    shop.internal();
    shop.output();
    CHECK(shop.done.bag() == std::vector{4});
}

TEST_CASE_FIXTURE(World, "a watch list passes on the changes of its members, for as long as those live") {
    std::vector<std::unique_ptr<Var<int>>> counts(3);
    WatchList inner;
    WatchList all;
    all.add(inner);
    for (auto& count : counts) inner.add(*(count = std::make_unique<Var<int>>(0)));
    sim.check_watched_lists();
    spawn([&](Script&) -> Process {
        co_await advance_until([&] { return *counts[1] + *counts[2] == 2; }, all);
        note("two");
    });
    at(1, [&] { ++*counts[1]; });
    at(2, [&] { counts[0].reset(); });
    at(3, [&] { ++*counts[2]; });
    sim.run();
    CHECK(log == "two@3 ");
    CHECK(all.changes() == 2);
}
