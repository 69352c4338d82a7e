// A future-event list of one's own, typed events, and hooks.
#include <hawser/events.hpp>
#include <iostream>
#include <set>

struct TreeList : hawser::EventList {
    std::set<hawser::Notice> notices;

    void insert(const hawser::Notice& notice) override { notices.insert(notice); }
    void erase(const hawser::Notice& notice) override { notices.erase(notice); }
    std::optional<hawser::Notice> first() override {
        return notices.empty() ? std::nullopt : std::optional{*notices.begin()};
    }
};

struct Storm {
    int force;
};

struct Crane {
    const char* name;
    void handle(const Storm& storm) const { std::cout << name << " stops for force " << storm.force << '\n'; }
};

int main() {
    hawser::Simulation sim;
    sim.use_event_list(std::make_unique<TreeList>());

    Crane north{"north"};
    Crane south{"south"};
    hawser::Scheduled storm = hawser::inject(sim, 12, Storm{9}, hawser::to(north, south));
    storm.reschedule(14);
    hawser::after_each_event(sim, [&] { std::cout << "an event at " << sim.now() << '\n'; });
    sim.run();
}
