// The job shop of job_shop.pdl in C++. Both draw from streams of the same names, and so give the same results.
#include <deque>
#include <hawser/pdl.hpp>
#include <iostream>

using hawser::Process, hawser::Queue, hawser::SimElement, hawser::Simulation;

struct Job;
struct Machine;

struct MachineGroup {
    Queue<Machine> idle;
    Queue<Job> jobs;
    MachineGroup(Simulation& sim, const std::string& name) : idle(sim, name + ".IdleSet"), jobs(sim, name + ".JobQ") {}
};

struct Shop {
    std::deque<MachineGroup> groups;
    int late = 0;
};

struct Task {
    MachineGroup& group;
    hawser::Time duration;
};

struct Job : SimElement {
    std::deque<Task> tasks;
    hawser::Time due = 0;
};

struct JobGenerator : SimElement {
    Shop& shop;
    explicit JobGenerator(Shop& its_shop) : shop(its_shop) {}

    Process process() override {
        auto gaps = sim().stream("jobgenerator.1");
        auto slack = sim().stream("jobgenerator.2");
        auto sizes = sim().stream("jobgenerator.3");
        auto routes = sim().stream("jobgenerator.4");
        auto durations = sim().stream("jobgenerator.5");
        while (true) {
            co_await advance(gaps.exponential(5));
            Job& job = sim().create<Job>();
            job.due = now() + slack.uniform(40, 80);
            for (auto count = sizes.uniform_int(1, 4); count > 0; --count) {
                MachineGroup& group = shop.groups.begin()[routes.uniform_int(0, std::ssize(shop.groups) - 1)];
                job.tasks.push_back({group, durations.triangular(4, 8, 15)});
            }
            job.enter(job.tasks.front().group.jobs);
        }
    }
};

struct Machine : SimElement {
    Shop& shop;
    MachineGroup& group;
    Machine(Shop& its_shop, MachineGroup& its_group) : shop(its_shop), group(its_group) {}

    Process process() override {
        while (true) {
            enter(group.idle);
            co_await advance_while([&] { return group.jobs.empty(); }, group.jobs);
            leave(group.idle);
            Job& job = *group.jobs.smallest(&Job::due);
            job.leave(group.jobs);
            co_await advance(job.tasks.front().duration);
            job.tasks.pop_front();
            if (!job.tasks.empty()) {
                job.enter(job.tasks.front().group.jobs);
            } else {
                if (now() > job.due) ++shop.late;
                job.destroy();
            }
        }
    }
};

int main() {
    Simulation sim;
    Shop shop;
    for (int number = 1; number <= 3; ++number) {
        MachineGroup& group = shop.groups.emplace_back(sim, "MachineGroup." + std::to_string(number));
        for (int i = 0; i < 2; ++i) sim.create<Machine>(shop, group).start();
    }
    sim.create<JobGenerator>(shop).start();
    sim.run_until(20'000);

    std::cout.precision(12);
    std::cout << "late jobs: " << shop.late << '\n';
    const hawser::Figures figures = sim.statistics();
    for (const hawser::Figure& figure : figures.all()) std::cout << figure.name << ' ' << figure.value << '\n';
}
