// The container terminal's transport member: AGVs on a circle of single-file lanes, cut into cells for one AGV each.
// No fleet can deadlock. An AGV leaves a gate only when it holds its transfer point or its place in the crane's queue.
// So an AGV in a lane waits only for the AGVs ahead, and the first waits for a crane that needs it next.
#include <hawser/events.hpp>
#include <hawser/pdl.hpp>
#include <hawser/terminal_models/container/messages.hpp>
#include "container/add_members.hpp"

namespace hawser::container {

namespace {

struct CraneQueue {
    Var<int> admitted = 0;
    Var<int> length = 0;
};

/// Room for one AGV. AGVs enter in the order in which they drew a ticket, which costs far less than a Resource.
struct Cell final : Watchable {
    void leave() {
        ++turn;
        changed();
    }
    [[nodiscard]] std::string watched_name() const override { return "the cell ahead"; }

    std::uint32_t tickets = 0;
    std::uint32_t turn = 0;
};

class Agv;

class Transport : public Member {
public:
    explicit Transport(const Terminal& given);
    [[nodiscard]] Figures figures() override;

    [[nodiscard]] int through_lane() const { return terminal.quay.cranes; }
    [[nodiscard]] int stack_lane_for(int crane) const { return through_lane() + 1 + (crane / 2); }
    Cell* cells_of(int lane) { return &at(cells_, lane * terminal.cells()); }

    Terminal terminal;
    std::deque<Resource> transfer_points;
    std::deque<CraneQueue> queues;
    Time measured_from = terminal.measured_from();
    Time last_change = 0;  // Of any AGV's state.
    std::array<Time, agv_states> time_in{};

private:
    std::vector<Cell> cells_;
    std::vector<Agv*> agvs_;
};

class Agv : public SimElement {
public:
    Agv(Transport& system, int number) : transport_(system), terminal_(system.terminal), number_(number) {}

    Store<Job> jobs{sim()};

    void become(AgvState state) {
        if (state == state_) return;
        count_time(now());
        transport_.last_change = now();
        state_ = state;
        log(Step::Kind::agv_state, 0, static_cast<int>(state));
    }
    void count_time(Time until) {
        if (until > since_) at(transport_.time_in, static_cast<int>(state_)) += until - std::exchange(since_, until);
    }
    /// For a log that begins in mid-run.
    void log_state() {
        if (cell_ == nullptr && state_ != AgvState::at_stack) log(Step::Kind::agv_at_gate, static_cast<int>(gate_));
        log(Step::Kind::agv_state, 0, static_cast<int>(state_));
    }

private:
    static auto turn_at(Cell& cell, std::uint32_t ticket) {
        return advance_until([&cell, ticket] { return cell.turn == ticket; }, cell);
    }

    Process process() override {
        log(Step::Kind::agv_at_gate, static_cast<int>(gate_));
        while (true) {
            become(AgvState::idle);
            transport_.tell(member::control, Idle{number_, gate_});
            job_ = co_await jobs.get();
            if (job_.kind == Job::Kind::unload) {
                if (gate_ == Gate::stack) co_await drive_out(transport_.stack_lane_for(job_.crane), 0, Gate::quay);
                co_await visit_quay_crane();
                const int lane = co_await find_import_lane();
                co_await visit_stack(lane);
            } else {
                if (gate_ == Gate::quay) co_await drive_out(transport_.through_lane(), 0, Gate::stack);
                co_await visit_stack(job_.box.lane);
                co_await visit_quay_crane();
            }
        }
    }

    Process visit_quay_crane() {
        CraneQueue& queue = at(transport_.queues, job_.crane);
        const int stop = terminal_.cell_of_crane(job_.crane);
        become(AgvState::at_gate);
        co_await advance_until([&] { return queue.admitted >= job_.after && queue.length < terminal_.quay.queue; },
                               queue.admitted, queue.length);
        ++queue.admitted;
        ++queue.length;
        co_await drive(job_.crane, 0, stop);

        become(AgvState::at_quay_crane);
        transport_.tell(member::quay, UnderCrane{number_, job_});
        co_await advance();
        loaded_ = !loaded_;
        --queue.length;
        co_await drive_out(job_.crane, stop + 1, Gate::stack);
    }

    Task<int> find_import_lane() {
        constexpr Time retry_interval = 60;
        become(AgvState::at_gate);
        while (true) {
            const int lane = transport_.ask(member::control, WhereToStack{number_});
            if (lane != BookImport::no_room) co_return lane;
            co_await advance(retry_interval);
        }
    }

    Process visit_stack(int stacking_lane) {
        const int lane = transport_.stack_lane_for(job_.crane);
        become(AgvState::at_gate);
        Claim point = co_await at(transport_.transfer_points, stacking_lane).claim();
        if (!loaded_) transport_.tell(member::stack, Fetch{number_, job_.box});
        co_await drive(lane, 0, stacking_lane);
        move_to(nullptr);

        log(Step::Kind::agv_at_point, stacking_lane);
        become(AgvState::at_stack);
        const int container =
            loaded_ ? transport_.ask(member::containers, Carried{number_}).container : job_.box.container;
        transport_.tell(member::stack, AtTransferPoint{number_, stacking_lane, job_.kind, container});
        co_await advance();
        loaded_ = !loaded_;

        Cell& beside = transport_.cells_of(lane)[stacking_lane];
        co_await turn_at(beside, beside.tickets++);
        move_to(&beside);
        log(Step::Kind::agv_in_cell, lane, stacking_lane);
        point.release();
        co_await drive_out(lane, stacking_lane + 1, Gate::quay);
    }

    Process drive_out(int lane, int first, Gate gate) {
        co_await drive(lane, first, terminal_.cells() - 1);
        move_to(nullptr);
        gate_ = gate;
        log(Step::Kind::agv_at_gate, static_cast<int>(gate));
        become(driving());
        co_await advance(terminal_.transport.turn / terminal_.transport.speed);
    }

    /// An AGV releases a cell only when it holds the next cell.
    Process drive(int lane, int first, int last) {
        Cell* const cells = transport_.cells_of(lane);
        const Time per_cell = terminal_.transport.cell / terminal_.transport.speed;
        for (int index = first; index <= last; ++index) {
            Cell& next = cells[index];
            if (const std::uint32_t ticket = next.tickets++; ticket != next.turn) {
                become(AgvState::queueing);
                co_await turn_at(next, ticket);
            }
            move_to(&next);
            log(Step::Kind::agv_in_cell, lane, index);
            become(driving());
            co_await advance(per_cell);
        }
    }

    void move_to(Cell* next) {
        if (Cell* const left = std::exchange(cell_, next)) left->leave();
    }

    [[nodiscard]] AgvState driving() const { return loaded_ ? AgvState::driving_loaded : AgvState::driving_empty; }
    void log(Step::Kind kind, int where, int index = 0) {
        log_detail(transport_, terminal_, {kind, number_, where, index});
    }
    [[nodiscard]] std::string default_name() const override { return agv_name(number_); }

    Transport& transport_;
    const Terminal& terminal_;
    int number_;
    Job job_;
    Gate gate_ = Gate::quay;
    bool loaded_ = false;
    Cell* cell_ = nullptr;
    AgvState state_ = AgvState::idle;
    Time since_ = transport_.measured_from;
};

Transport::Transport(const Terminal& given) : terminal(given), queues(static_cast<std::size_t>(given.quay.cranes)) {
    sim().expect_delay(terminal.transport.cell / terminal.transport.speed);
    for (int lane = 0; lane < terminal.cells(); ++lane)
        transfer_points.emplace_back(sim(), "transfer_points." + std::to_string(lane + 1),
                                     terminal.stack.transfer_points);
    const int lanes = through_lane() + 1 + terminal.stack_traffic_lanes();
    cells_.resize(static_cast<std::size_t>(lanes) * static_cast<std::size_t>(terminal.cells()));
    for (int number = 0; number < terminal.transport.agvs; ++number) {
        Agv& agv = *agvs_.emplace_back(&sim().create<Agv>(*this, number));
        publish(agv);
        agv.start();
    }
    if (terminal.logging.from > 0 && keeps_log())
        schedule_at(sim(), terminal.logging.from, [this] { std::ranges::for_each(agvs_, &Agv::log_state); });
    sends<Idle, WhereToStack>(member::control);
    sends<UnderCrane>(member::quay);
    sends<Fetch, AtTransferPoint>(member::stack);
    sends<Carried>(member::containers);
    on<Assign>([this](const Assign& order) { at(agvs_, order.agv)->jobs.try_put(order.job); });
}

Figures Transport::figures() {
    // With a gate, the run goes on for days after the ships' work.
    const Time end = terminal.gate ? last_change : now();
    for (Agv* const agv : agvs_) agv->count_time(end);
    Figures figures;
    for (int state = 0; state < agv_states; ++state) {
        figures.add("agv_time." + to_string(static_cast<AgvState>(state)),
                    end > measured_from ? at(time_in, state) / (end - measured_from) / terminal.transport.agvs : 0,
                    "fraction");
    }
    return figures;
}

}  // namespace

void add_transport(Federation& federation, const Terminal& terminal) {
    federation.add<Transport>(std::string{member::transport}, terminal);
}

}  // namespace hawser::container
