// A terminal made of the port library alone, with a tank for its storage, against a hand calculation.
#include <hawser/terminal_models/port.hpp>
#include "support/script.hpp"

using namespace hawser;
using namespace hawser::port;
using namespace support;

namespace {

class Tank : public Storage {
public:
    explicit Tank(Simulation& sim) : Storage("tank"), level(sim, "tank", capacity, 0) {
        news.add(level);
        for (const Side side : both_sides) news.add(reserved_[side]);
    }

    [[nodiscard]] bool can_ever_serve(const Visit& visit) const override { return to_tonnes(visit.load) <= capacity; }
    [[nodiscard]] bool can_serve(const Visit& visit, bool /*within_reach*/) const override {
        const double on_offer = visit.side == Side::inbound ? capacity - level.amount() : level.amount();
        return to_tonnes(visit.load) <= on_offer - reserved_[visit.side].get();
    }
    [[nodiscard]] std::unique_ptr<Reservation> reserve(const Visit& visit, Job& job) override {
        job.move(to_tonnes(visit.load));
        return std::make_unique<Share>(*this, visit);
    }

    static constexpr double capacity = 10'000;
    Level level;

private:
    struct Share final : Reservation {
        Share(Tank& of, const Visit& visit) : tank(of), side(visit.side), tonnes(to_tonnes(visit.load)) {
            tank.reserved_[side] += tonnes;
        }
        Process complete() override {
            CHECK((side == Side::inbound ? tank.level.try_put(tonnes) : tank.level.try_get(tonnes)));
            cancel();
            co_return;
        }
        void cancel() override { tank.reserved_[side] -= tonnes; }

        Tank& tank;
        Side side;
        double tonnes;
    };

    PerSide<Var<double>> reserved_{0.0, 0.0};
};

struct OilTerminal : World {
    Tank tank{sim};
    Quay quay{sim, "quay", Side::inbound};
    Quay jetty{sim, "jetty", Side::outbound};
    Berth ship_berth{sim, "ship_berth"};
    Berth barge_berth{sim, "barge_berth"};

    OilTerminal() {
        quay.add(ship_berth);
        quay.add(sim.create<Unloader>("unloader", 1000));
        jetty.add(barge_berth);
        jetty.add(sim.create<Loader>("loader", 500));
        sim.create<Dispatcher>(tank, std::vector{&quay, &jetty});
        quay.listeners = jetty.listeners = {[this](const Vehicle& vehicle, Step step) {
            if (step == Step::berth) note(vehicle.name());
        }};
    }
};

}  // namespace

TEST_CASE_FIXTURE(OilTerminal, "ships wait for room in a tank, and barges for its cargo") {
    quay.laytime = 10;
    sim.create<Ship>(quay, 6000).start(0);    // Discharges from 0 to 6.
    sim.create<Ship>(quay, 6000).start(1);    // Has no room until the first barge is full at 12, and ends at 18.
    sim.create<Barge>(jetty, 3000).start(2);  // Has no cargo until 6, and loads until 12.
    sim.create<Barge>(jetty, 2000).start(7);  // Has its cargo, but no berth until 12, and loads until 16.
    sim.run();
    CHECK(log == "Ship.1@0 Barge.1@6 Ship.2@12 Barge.2@12 ");
    CHECK(sim.now() == 18);
    CHECK(tank.level.amount() == 7000);
    const Figures figures = sim.statistics();
    CHECK(figures.at("quay.wait_cause.stock") == 11.0 / 2);
    CHECK(figures.at("jetty.wait_cause.stock") == 4.0 / 2);
    CHECK(figures.at("jetty.wait_cause.berth") == 5.0 / 2);
    CHECK(figures.at("quay.on_demurrage") == 18 - (1 + 10));
    CHECK(figures.at("unloader.utilisation") == near(12.0 / 18));
}

TEST_CASE_FIXTURE(OilTerminal, "a ship that is destroyed after its call frees its room in the tank") {
    quay.approach = Distribution::constant(5);
    Ship& lost = sim.create<Ship>(quay, 6000);
    lost.start(0);
    sim.create<Ship>(quay, 6000).start(1);
    at(3, [&] { lost.destroy(); });
    sim.run();
    CHECK(log == "Ship.1@0 Ship.2@3 ");
    CHECK(tank.level.amount() == 6000);
}

TEST_CASE_FIXTURE(OilTerminal, "a load beyond the tank is an error") {
    sim.create<Ship>(quay, 10'001).start();
    CHECK(failure() == Has{"Ship.1 can never be served at quay: tank cannot keep its load"});
}
