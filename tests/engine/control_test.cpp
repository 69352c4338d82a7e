#include "support/script.hpp"

using namespace hawser;
using namespace support;

namespace {

struct Worker : World {
    int locals = 0;
    Var<bool> green = false;

    Script& works(Time duration) {
        return spawn([this, duration](Script&) -> Process {
            const Alive local{locals};
            co_await advance(duration);
            note("done");
        });
    }
    Script& waits_for_green(const char* name = "go") {
        return spawn([this, name](Script&) -> Process {
            co_await advance_until([&] { return green.get(); }, green);
            note(name);
        });
    }
};

}  // namespace

TEST_CASE_FIXTURE(Worker, "an interrupt keeps what is left of the wait") {
    auto& crane = works(10);
    crane.interrupt(4);
    crane.proceed(7);
    sim.run_until(5);
    CHECK(crane.status() == Status::interrupted);
    sim.run();
    CHECK(log == "done@13 ");
}

TEST_CASE_FIXTURE(Worker, "a second interrupt is not lost") {
    auto& crane = works(10);
    at(2, [&] { crane.interrupt(); });
    at(3, [&] { crane.interrupt(); });
    at(5, [&] { crane.proceed(); });
    at(9, [&] { crane.proceed(); });
    sim.run();
    CHECK(log == "done@17 ");
}

TEST_CASE_FIXTURE(Worker, "an interrupted process cannot be given a timed wait") {
    auto& crane = works(10);
    at(1, [&] { crane.interrupt(); });
    at(2, [&] { crane.resume(5); });
    CHECK(failure() == Has{"resume() by Script.3 needs a waiting process, but it is interrupted; use proceed() first"});
    CHECK(error_of<ModelError>([&] { crane.start(5); }) == Has{"it is interrupted"});
    crane.proceed();
    sim.run();
    CHECK(log == "done@11 ");
}

TEST_CASE_FIXTURE(Worker, "an interrupted condition is not examined, and keeps its place") {
    auto& first = waits_for_green("first");
    waits_for_green("second");
    at(1, [&] { first.interrupt(); });
    SUBCASE("passed over") {
        at(2, [&] { green = true; });
        at(3, [&] { first.proceed(); });
        sim.run();
        CHECK(log == "second@2 first@3 ");
    }
    SUBCASE("back in time") {
        at(2, [&] { first.proceed(); });
        at(3, [&] { green = true; });
        sim.run();
        CHECK(log == "first@3 second@3 ");
    }
}

TEST_CASE_FIXTURE(Worker, "resume ends a wait of any kind, at the time given") {
    auto& timed = works(10);
    auto& conditional = waits_for_green();
    at(1, [&] {
        timed.resume(20);
        conditional.resume();
    });
    sim.run();
    CHECK(log == "go@1 done@20 ");
}

TEST_CASE_FIXTURE(Worker, "cancel drops the wake-up until resume") {
    auto& crane = works(10);
    auto& driver = waits_for_green();
    at(1, [&] {
        crane.cancel();
        driver.cancel();
        green = true;
    });
    CHECK(sim.run() == Ending::stalled);
    CHECK(crane.status() == Status::passive);
    crane.resume(30);
    sim.run();
    CHECK(log == "done@30 ");
}

TEST_CASE_FIXTURE(Worker, "cancel while interrupted leaves a passive process after proceed") {
    auto& crane = works(10);
    at(1, [&] {
        crane.interrupt();
        crane.cancel();
    });
    at(2, [&] { crane.proceed(); });
    sim.run();
    CHECK(crane.status() == Status::passive);
}

TEST_CASE_FIXTURE(Worker, "finish destroys locals at once, and pending controls lapse") {
    auto& crane = works(10);
    crane.interrupt(8);
    at(1, [&] {
        CHECK(locals == 1);
        crane.finish();
        CHECK(locals == 0);
    });
    CHECK(sim.run() == Ending::finished);
    CHECK(sim.now() == 1);
    CHECK(error_of<ModelError>([&] { crane.start(); }) ==
          Has{"has finished; create a new element, or put the work in a loop"});
}

TEST_CASE_FIXTURE(Worker, "finish on oneself does not return") {
    spawn([&](Script& self) -> Process {
        const Alive local{locals};
        try {
            self.finish();
        } catch (const std::exception&) {
            note("caught");
        }
        note("after");
        co_return;
    });
    CHECK(sim.run() == Ending::finished);
    CHECK(log.empty());
    CHECK(locals == 0);
}

TEST_CASE_FIXTURE(Worker, "destroy is safe on oneself") {
    Queue<Script> quay{sim};
    spawn([&](Script& self) -> Process {
        const Alive local{locals};
        self.enter(quay);
        self.destroy();
        note("left" + std::to_string(quay.size()));
        co_await advance(1);
        note("never");
    });
    CHECK(sim.run() == Ending::finished);
    CHECK(log == "left0@0 ");
    CHECK(locals == 0);
}

TEST_CASE_FIXTURE(Worker, "illegal state changes say what to do") {
    auto& driver = waits_for_green();
    sim.run_until(812.5);
    const std::string error = error_of<ModelError>([&] { driver.proceed(); });
    const std::string line = std::to_string(__LINE__ - 1);
    CHECK(error == "t=812.5 Script.1 (control_test.cpp:" + line +
                       "): proceed() needs an interrupted process, but it is waiting for a condition; use resume()");
    auto& idle = sim.create<Item>();
    CHECK(error_of<ModelError>([&] { idle.interrupt(); }) == Has{"has not been started"});
    CHECK(error_of<ModelError>([&] { idle.start(3); }) == Has{"lies in the past"});
    spawn(
        [](Script& self) -> Process {
            self.interrupt();
            co_return;
        },
        900);
    CHECK(failure() == Has{"is running"});
}
