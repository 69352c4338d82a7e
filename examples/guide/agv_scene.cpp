// Two AGVs shuttle between a crane and the stack, and draw themselves in a report's replay. All figures are invented.
// Give the name of an HTML file to get the report.
#include <hawser/experiments.hpp>
#include <hawser/pdl.hpp>
#include <iostream>

using hawser::Activity;
using hawser::Scene;

struct Shuttle : hawser::SimElement {
    static constexpr double speed = 5;  // m/s

    hawser::Resource& crane;
    double x = 180;
    double y;
    Scene::Sprite sprite{Scene::Look::vehicle, 15, 5, ""};

    Shuttle(hawser::Resource& its_crane, double lane) : crane(its_crane), y(lane) {}

    void show(Activity activity) { sprite.poses.push_back({now(), x, y, activity}); }

    hawser::Process drive_to(double goal) {
        show(Activity::moving);
        co_await advance(std::abs(goal - x) / speed);
        x = goal;
    }

    hawser::Process process() override {
        sprite.label = name();
        for (int trip = 0; trip < 3; ++trip) {
            co_await drive_to(40);
            show(Activity::waiting);
            hawser::Claim hook = co_await crane.claim();
            show(Activity::working);
            co_await advance(60);
            hook.release();
            co_await drive_to(180);
        }
        show(Activity::idle);
    }
};

int main(int argc, char** argv) {
    hawser::Simulation sim;
    hawser::Resource crane{sim, "crane", 1};
    const std::array shuttles{&sim.create<Shuttle>(crane, 30), &sim.create<Shuttle>(crane, 40)};
    for (Shuttle* const shuttle : shuttles) shuttle->start();
    sim.run();

    hawser::Recording recording;
    recording.time_unit = "s";
    recording.end = sim.now();
    recording.scene.width = 200;
    recording.scene.height = 50;
    recording.scene.pace = 20;
    recording.scene.shapes = {{Scene::Look::water, {0, 0, 200, 15}},
                              {Scene::Look::box, {30, 8, 20, 16}, "Crane", "#1673a6"}};
    for (const Shuttle* const shuttle : shuttles) recording.scene.sprites.push_back(shuttle->sprite);
    if (argc > 1) write_report(argv[1], hawser::Report{.title = "Two AGVs", .recording = &recording});

    for (const Scene::Sprite& sprite : recording.scene.sprites)
        std::cout << sprite.label << " is done at " << sprite.poses.back().time << " s\n";
}
