// A hand-written DEVS controller gives jobs to cranes, which are processes behind the adapter.
// All data are invented; times are in minutes. The oldest job goes to the crane that has been idle longest.
//
// By hand: jobs 1 (5 min), 2 (3) and 3 (4) come at 0, job 4 (3) at 1, and job 5 (1) at 10.
// Crane 0 does job 1 (0-5) and job 4 (5-8); crane 1 does job 2 (0-3) and job 3 (3-7).
// Crane 1 has then been idle longest, so it does job 5 (10-11).
#include <deque>
#include <hawser/pdl.hpp>
#include <iostream>
#include <string>

namespace devs = hawser::devs;

struct Job {
    int number;
    hawser::Time work;
};

struct Crane : hawser::SimElement {
    hawser::Inbox<Job> jobs{sim(), "jobs"};
    hawser::Outbox<std::size_t> idle{sim(), "idle"};
    std::size_t number;
    explicit Crane(std::size_t n) : number(n) {}

    hawser::Process process() override {
        while (true) {
            send(idle, number);
            const Job job = co_await receive(jobs);
            co_await advance(job.work);
            std::cout << now() << " min: crane " << number << " ends job " << job.number << '\n';
        }
    }
};

struct Controller : devs::Timed {
    devs::Input<Job> jobs{*this, "jobs"};
    devs::Input<std::size_t> idle{*this, "idle"};
    std::deque<devs::Output<Job>> orders;  // one port for each crane
    std::deque<Job> backlog;
    std::deque<std::size_t> idle_cranes;

    explicit Controller(std::size_t cranes) {
        for (std::size_t i = 0; i < cranes; ++i) orders.emplace_back(*this, "orders" + std::to_string(i));
    }

    void output() const override { orders[idle_cranes.front()].send(backlog.front()); }
    void internal() override {
        backlog.pop_front();
        idle_cranes.pop_front();
        plan();
    }
    void external(hawser::Time /*elapsed*/) override {
        for (const Job& job : jobs) backlog.push_back(job);
        for (const std::size_t crane : idle) idle_cranes.push_back(crane);
        plan();
    }
    void plan() { hold_for(backlog.empty() || idle_cranes.empty() ? hawser::forever : 0); }
};

struct Quay : devs::Coupled {
    explicit Quay(std::size_t cranes) {
        auto& source = add<devs::Source<Job>>(
            "source", devs::Timetable<Job>{{0, {1, 5}}, {0, {2, 3}}, {0, {3, 4}}, {1, {4, 3}}, {10, {5, 1}}});
        auto& controller = add<Controller>("controller", cranes);
        connect(source.out, controller.jobs);
        for (std::size_t i = 0; i < cranes; ++i) {
            auto& crane = add<hawser::Adapted<Crane>>("crane" + std::to_string(i), i);
            connect(controller.orders[i], crane->jobs);
            connect(crane->idle, controller.idle);
        }
    }
};

int main() {
    hawser::Simulation sim;
    devs::start<Quay>(sim, "quay", 2);
    sim.run();
}
