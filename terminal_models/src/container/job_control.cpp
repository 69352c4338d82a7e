// The container terminal's control member. A job is chosen only when an AGV is free, and a lane when the AGV is at the
// stack. Jobs are handed out in the crane's order, so the job that a crane waits for always has an AGV.
#include <hawser/pdl.hpp>
#include <hawser/terminal_models/container/messages.hpp>
#include "container/add_members.hpp"

namespace hawser::container {

namespace {

/// Jobs that may reach the crane in any order: a hold's unloads, a load category, or one load of a strict plan.
using Stage = std::vector<Job>;

struct CranePlan {
    std::deque<Stage> stages;
    int planned = 0;
    int agvs = 0;
};

struct Dispatcher : SimElement {
    Member& control;
    Terminal::Control data;
    std::vector<CranePlan> plans;
    std::vector<std::optional<int>> crane_of_agv;
    std::deque<Idle> idle;
    Var<bool> has_changed = false;

    Dispatcher(Member& system, const Terminal& terminal)
        : control(system), data(terminal.control), plans(static_cast<std::size_t>(terminal.quay.cranes)),
          crane_of_agv(static_cast<std::size_t>(terminal.transport.agvs)) {}

    Process process() override {
        while (true) {
            co_await advance_until([&] { return has_changed.get(); }, has_changed);
            has_changed = false;
            while (CranePlan* const plan = idle.empty() ? nullptr : plan_with_fewest_agvs()) assign(take_job(*plan));
        }
    }

    CranePlan* plan_with_fewest_agvs() {
        CranePlan* found = nullptr;
        for (CranePlan& plan : plans) {
            if (!plan.stages.empty() && plan.agvs < (found != nullptr ? found->agvs : data.agvs_per_crane))
                found = &plan;
        }
        return found;
    }

    /// Among the containers that may go next, takes the container in the least busy lane.
    Job take_job(CranePlan& plan) {
        Stage& stage = plan.stages.front();
        auto chosen = stage.end() - 1;
        if (chosen->kind == Job::Kind::load) {
            BookExport request;
            for (const Job& job : stage) request.lanes.push_back(job.box.lane);
            chosen = stage.begin() + control.ask(member::stack, request);
        }
        const Job job = *chosen;
        stage.erase(chosen);
        if (stage.empty()) plan.stages.pop_front();
        ++plan.agvs;
        return job;
    }

    /// Picks the AGV that has stood longest at the job's first gate, or else at the other gate.
    void assign(const Job& job) {
        const Gate start = job.kind == Job::Kind::unload ? Gate::quay : Gate::stack;
        auto chosen = std::find_if(idle.begin(), idle.end(), [&](const Idle& agv) { return agv.gate == start; });
        if (chosen == idle.end()) chosen = idle.begin();
        const int agv = chosen->agv;
        idle.erase(chosen);
        at(crane_of_agv, agv) = job.crane;
        control.tell(member::transport, Assign{agv, job});
    }

    void note_idle(const Idle& agv) {
        if (const std::optional<int> crane = std::exchange(at(crane_of_agv, agv.agv), std::nullopt))
            --at(plans, *crane).agvs;
        idle.push_back(agv);
        has_changed = true;
    }

    void add_hold(int crane, const Hold& hold) {
        CranePlan& plan = at(plans, crane);
        const auto add = [&](bool begins_stage, Job::Kind kind, Export box) {
            const int after = begins_stage ? plan.planned : plan.stages.back().front().after;
            if (begins_stage) plan.stages.emplace_back();
            plan.stages.back().push_back({kind, crane, after, box});
            ++plan.planned;
        };
        for (std::size_t i = 0; i < hold.unloads.size(); ++i) add(i == 0, Job::Kind::unload, {});
        for (std::size_t i = 0; i < hold.loads.size(); ++i) {
            add(i == 0 || !data.load_categories || hold.loads[i].category != hold.loads[i - 1].category,
                Job::Kind::load, hold.loads[i]);
        }
        has_changed = true;
    }
};

class Control : public Member {
public:
    explicit Control(const Terminal& terminal) {
        sends<HoldsOf, Carried>(member::containers);
        sends<BookExport, BookImport>(member::stack);
        sends<Assign>(member::transport);
        auto& dispatcher = sim().create<Dispatcher>(*this, terminal);
        dispatcher.start();
        on<ShipBerthed>([this, &dispatcher, cranes = terminal.quay.cranes](const ShipBerthed& /*message*/) {
            for (int crane = 0; crane < cranes; ++crane) {
                for (const Hold& hold : ask(member::containers, HoldsOf{crane})) dispatcher.add_hold(crane, hold);
            }
        });
        on<Idle>([&dispatcher](const Idle& agv) { dispatcher.note_idle(agv); });
        on<WhereToStack>([this](const WhereToStack& request) {
            return ask(member::stack, BookImport{ask(member::containers, Carried{request.agv}).empty});
        });
    }
};

}  // namespace

void add_control(Federation& federation, const Terminal& terminal) {
    federation.add<Control>(std::string{member::control}, terminal);
}

}  // namespace hawser::container
