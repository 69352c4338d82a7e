// The container terminal's AGV traffic, replaced by plain travel times. By itself, this program shows what that does to
// the quay cranes. Behind the command it plays the member, as in
//   mpirun -n 5 hawser run terminal.toml --distributed : -n 1 ./this_program
#include <deque>
#include <hawser/experiments.hpp>
#include <hawser/pdl.hpp>
#include <hawser/studies/ranks/ranks.hpp>
#include <hawser/terminal_models/container/messages.hpp>
#include <hawser/terminal_models/container/terminal.hpp>
#include <iomanip>
#include <iostream>

using namespace hawser::container;

struct PlainTransport : hawser::Member {
    Terminal terminal;
    std::deque<hawser::Store<Job>> jobs;    // By AGV.
    std::deque<hawser::Var<int>> admitted;  // By quay crane.

    explicit PlainTransport(const Terminal& given);
};

// It drives as far as the terminal's own, and meets no other.
struct PlainAgv : hawser::SimElement {
    PlainTransport& transport;
    const Terminal& terminal = transport.terminal;
    int number;
    Gate gate = Gate::quay;

    PlainAgv(PlainTransport& member, int own) : transport(member), number(own) {}

    hawser::Process process() override {
        while (true) {
            transport.tell(member::control, Idle{number, gate});
            const Job job = co_await at(transport.jobs, number).get();
            const bool unloads = job.kind == Job::Kind::unload;
            if (gate != (unloads ? Gate::quay : Gate::stack)) co_await drive_out(0);
            if (unloads) co_await visit_quay_crane(job);
            co_await visit_stack(job);
            if (!unloads) co_await visit_quay_crane(job);
        }
    }

    hawser::Process visit_quay_crane(Job job) {
        hawser::Var<int>& admitted = at(transport.admitted, job.crane);
        co_await advance_until([&] { return admitted >= job.after; }, admitted);
        ++admitted;
        const int cells = terminal.cell_of_crane(job.crane) + 1;
        co_await advance(cells * terminal.transport.cell / terminal.transport.speed);
        transport.tell(member::quay, UnderCrane{number, job});
        co_await advance();  // The crane resumes it.
        co_await drive_out(cells);
    }

    hawser::Process visit_stack(Job job) {
        const bool unloads = job.kind == Job::Kind::unload;
        int lane = job.box.lane;
        while (unloads && (lane = transport.ask(member::control, WhereToStack{number})) == BookImport::no_room)
            co_await advance(60);
        if (!unloads) transport.tell(member::stack, Fetch{number, job.box});
        co_await advance((lane + 1) * terminal.transport.cell / terminal.transport.speed);
        const int box = unloads ? transport.ask(member::containers, Carried{number}).container : job.box.container;
        transport.tell(member::stack, AtTransferPoint{number, lane, job.kind, box});
        co_await advance();
        co_await drive_out(lane + 1);
    }

    hawser::Process drive_out(int cells_done) {
        const Terminal::Transport& data = terminal.transport;
        co_await advance((((terminal.cells() - cells_done) * data.cell) + data.turn) / data.speed);
        gate = gate == Gate::quay ? Gate::stack : Gate::quay;
    }
};

PlainTransport::PlainTransport(const Terminal& given) : terminal(given) {
    on<Assign>([this](const Assign& order) { at(jobs, order.agv).try_put(order.job); });
    sends<Idle, WhereToStack>(member::control);
    sends<UnderCrane>(member::quay);
    sends<Fetch, AtTransferPoint>(member::stack);
    sends<Carried>(member::containers);

    for (int crane = 0; crane < terminal.quay.cranes; ++crane) admitted.emplace_back(0);
    for (int number = 0; number < terminal.transport.agvs; ++number) {
        jobs.emplace_back(sim());
        auto& agv = sim().create<PlainAgv>(*this, number);
        agv.set_name(agv_name(number));
        publish(agv);
        agv.start();
    }
}

static hawser::Results results_of(const hawser::Federation& federation, std::size_t replications) {
    const auto run = [&](hawser::Simulation& sim) {
        return federation.run({.seed = sim.seed(), .replication = sim.replication()}).figures;
    };
    return hawser::replicate(run, {.replications = replications});
}

static void print_utilisation(const hawser::Federation& federation) {
    const hawser::Estimate share = results_of(federation, 5).at("utilisation.quay_crane").estimate();
    std::cout << std::setw(9) << 100 * share.mean << " ± " << 100 * share.half_width.value_or(0);
}

int main(int argc, char** /*argv*/) try {
    if (hawser::ranks::count() > 1) {
        play_beside_command<PlainTransport>(member::transport);
        return 0;
    }
    Terminal terminal = read_terminal(hawser::scenario::Document::load("examples/container/automated_terminal.toml"));
    terminal.ships.count = 1;
    if (argc > 1) {  // All figures of a small case, to hold against those under mpirun.
        terminal.ships.holds = 2;
        terminal.transport.agvs = 7;
        hawser::Federation federation = federation_of(terminal);
        federation.replace<PlainTransport>(member::transport, terminal);
        write_csv(std::cout, results_of(federation, 2));
        return 0;
    }
    std::cout << "Quay crane utilisation, %\nAGVs  transfer points   with traffic   travel times\n"
              << std::fixed << std::setprecision(1);
    for (const auto& [agvs, transfer_points] : {std::pair{21, 4}, {35, 4}, {50, 4}, {35, 1}, {50, 1}}) {
        terminal.transport.agvs = agvs;
        terminal.stack.transfer_points = transfer_points;
        hawser::Federation federation = federation_of(terminal);
        std::cout << std::setw(4) << agvs << std::setw(17) << transfer_points;
        print_utilisation(federation);
        federation.replace<PlainTransport>(member::transport, terminal);
        print_utilisation(federation);
        std::cout << '\n';
    }
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
