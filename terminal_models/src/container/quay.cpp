// The container terminal's quay member: cranes at fixed places, each working its holds in turn.
#include <fmt/format.h>
#include <hawser/pdl.hpp>
#include <hawser/terminal_models/container/messages.hpp>
#include "container/add_members.hpp"

namespace hawser::container {

namespace {

struct QuayCrane : SimElement {
    Member& quay;
    const Terminal& terminal;
    const Terminal::Quay& data = terminal.quay;
    int number;
    Stream cycles = sim().stream("cycle." + std::to_string(number));
    Store<Hold> holds{sim()};
    Store<UnderCrane> agvs{sim()};
    Var<double> pace = 1;
    Time measured_from = terminal.measured_from();
    Time active = 0;
    Time waiting = 0;
    int moves = 0;

    QuayCrane(Member& system, const Terminal& given, int own) : quay(system), terminal(given), number(own) {}

    Process process() override {
        while (true) {
            const Hold hold = co_await holds.get();
            for (const int container : hold.unloads) {
                co_await work(cycle_time());
                const UnderCrane under = co_await next_agv();
                co_await work(data.handover);
                quay.tell(member::containers, Moved{container, Moved::To::agv, under.agv});
                quay.resume(member::transport, agv_name(under.agv));
            }
            for (std::size_t left = hold.loads.size(); left > 0; --left) {
                const UnderCrane under = co_await next_agv();
                co_await work(data.handover);
                quay.resume(member::transport, agv_name(under.agv));
                co_await work(cycle_time());
                quay.tell(member::containers, Moved{under.job.box.container, Moved::To::ship, number});
            }
            begin(Activity::idle);
        }
    }

    Time cycle_time() { return std::max(0.0, data.cycle.sample(cycles, now())); }
    void begin(Activity activity) {
        log_detail(quay, terminal, {Step::Kind::quay_crane, number, 0, static_cast<int>(activity)});
    }

    /// A crane that is stopped first ends the cycle or handover that it has begun.
    Process work(Time at_usual_pace) {
        if (pace == 0) {
            begin(Activity::stopped);
            co_await advance_until([&] { return pace > 0; }, pace);
        }
        const Time duration = at_usual_pace / pace;
        begin(Activity::working);
        active += std::max(0.0, duration - std::max(0.0, measured_from - now()));
        co_await advance(duration);
    }

    Task<UnderCrane> next_agv() {
        begin(Activity::waiting);
        const Time since = std::max(now(), measured_from);
        const UnderCrane under = co_await agvs.get();
        waiting += std::max(0.0, now() - since);
        moves += now() >= measured_from ? 1 : 0;
        co_return under;
    }
};

class Quay : public Member {
public:
    explicit Quay(const Terminal& terminal) : terminal_(terminal) {
        sends<HoldsOf, Moved>(member::containers);
        for (int number = 0; number < terminal.quay.cranes; ++number) {
            cranes_.push_back(&sim().create<QuayCrane>(*this, terminal_, number));
            cranes_.back()->start();
        }
        on<ShipBerthed>([this](const ShipBerthed& /*message*/) {
            for (QuayCrane* const crane : cranes_) {
                for (const Hold& hold : ask(member::containers, HoldsOf{crane->number})) crane->holds.try_put(hold);
            }
        });
        on<UnderCrane>([this](const UnderCrane& under) { at(cranes_, under.job.crane)->agvs.try_put(under); });
        on<CranePace>([this](const CranePace& pace) { at(cranes_, pace.crane)->pace = pace.factor; });
    }

    /// A crane that has work is active or waits for an AGV; time without work, or stopped, counts for neither.
    [[nodiscard]] Figures figures() override {
        const auto share = [](double part, double whole) { return whole > 0 ? part / whole : 0; };
        Figures each;
        Time active = 0;
        Time engaged = 0;
        int moves = 0;
        for (const QuayCrane* const crane : cranes_) {
            each.add(fmt::format("utilisation.quay_crane.{}", crane->number + 1),
                     share(crane->active, crane->active + crane->waiting), "fraction");
            active += crane->active;
            engaged += crane->active + crane->waiting;
            moves += crane->moves;
        }
        Figures figures;
        figures.add("quay_crane_moves_per_hour", share(moves, engaged / 3600), "moves/h");
        figures.add("utilisation.quay_crane", share(active, engaged), "fraction");
        figures.add(each);
        return figures;
    }

private:
    Terminal terminal_;
    std::vector<QuayCrane*> cranes_;
};

}  // namespace

void add_quay(Federation& federation, const Terminal& terminal) {
    federation.add<Quay>(std::string{member::quay}, terminal);
}

}  // namespace hawser::container
