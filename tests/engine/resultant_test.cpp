#include <deque>
#include <hawser/pdl.hpp>
#include <random>
#include <sstream>
#include "support/checks.hpp"

using namespace hawser;
using support::Has;

namespace {

/// Passes a number on after so long. It marks one that comes just as another leaves.
struct Stage : devs::Timed {
    devs::Input<int> in{*this, "in"};
    devs::Output<int> out{*this, "out"};
    Time length;
    std::deque<int> held;
    explicit Stage(Time takes) : length(takes) {}

    void output() const override { out.send(held.front()); }
    void internal() override {
        held.pop_front();
        hold_for(held.empty() ? forever : length);
    }
    void external(Time /*elapsed*/) override {
        if (held.empty()) hold_for(length);
        held.insert(held.end(), in.begin(), in.end());
    }
    void confluent() override {
        internal();
        external(0);
        held.back() += 1000;
    }
};

struct Pipeline : devs::Coupled {
    devs::Input<int> jobs{*this, "jobs"};
    devs::Output<int> done{*this, "done"};

    Pipeline() {
        auto& first = add<Stage>("first", 2);
        auto& second = add<Stage>("second", 0);
        auto& third = add<Stage>("third", 3);
        connect(jobs, first.in);
        connect(first.out, second.in);
        connect(second.out, third.in);
        connect(third.out, done);
    }
};

devs::Timetable<int> flattened(const devs::Timetable<int>& jobs, std::ostream& trace) {
    Simulation sim;
    sim.trace_to(trace);
    auto& top = devs::start<devs::Coupled>(sim, "top");
    auto& line = top.add<Pipeline>("line");
    auto& sink = top.add<devs::Sink<int>>("sink");
    top.connect(top.add<devs::Source<int>>("source", jobs).out, line.jobs);
    top.connect(line.done, sink.in);
    line.trace_ports();
    sim.run();
    return sink.received;
}

devs::Timetable<int> by_hand(const devs::Timetable<int>& jobs, std::ostream& trace) {
    devs::Resultant<Pipeline> line{"line"};
    line.sim().trace_to(trace);
    devs::Timetable<int> received;
    Time last = 0;
    for (auto job = jobs.begin(); job != jobs.end() || line.ta() != forever;) {
        const Time due = last + line.ta();
        const bool has_input = job != jobs.end() && job->first <= due;
        const Time time = has_input ? job->first : due;
        if (time == due) {
            line.output();
            for (const int number : line->done) received.emplace_back(time, number);
        }
        if (has_input) line->jobs.put((job++)->second);
        time < due ? line.external(time - last) : (has_input ? line.confluent() : line.internal());
        last = time;
    }
    return received;
}

}  // namespace

TEST_CASE("a coupled model that is stepped by hand does what it does in a simulation, ties included") {
    std::mt19937 random{3};
    devs::Timetable<int> jobs;
    Time time = 0;
    for (int number = 1; number < 300; ++number)
        jobs.emplace_back(time += static_cast<Time>(1 + (random() % 5)), number);
    std::ostringstream unread;
    const devs::Timetable<int> received = by_hand(jobs, unread);
    CHECK(received.size() == jobs.size());
    CHECK(std::ranges::count_if(received, [](const auto& got) { return got.second > 1000; }) > 50);
    CHECK((received == flattened(jobs, unread)));
}

TEST_CASE("the ports of a coupled model are traced, by hand and in a simulation") {
    std::ostringstream alone;
    std::ostringstream within;
    by_hand({{1, 7}}, alone);
    flattened({{1, 7}}, within);
    CHECK(alone.str() == Has{"1  line               gets 7 on jobs"});
    CHECK(alone.str() == Has{"6  line               sends 7 on done"});
    CHECK(within.str() == Has{"1  top.line           gets 7 on jobs"});
    CHECK(within.str() == Has{"6  top.line           sends 7 on done"});
}

TEST_CASE("a resultant refuses steps that DEVS does not have") {
    devs::Resultant<Pipeline> line{"line"};
    CHECK(support::error_of<ModelError>([&] { line.internal(); }) == Has{"it is passive"});
    line->jobs.put(1);
    line.external(5);
    CHECK(line.ta() == 2);
    CHECK(support::error_of<ModelError>([&] { line.external(2.5); }) == Has{"its time advance of 2"});
    Simulation sim;
    CHECK(support::error_of<ModelError>([&] { devs::start<devs::Resultant<Pipeline>>(sim, "a", "b"); }) ==
          Has{"add the coupled model itself"});
}
