// Machines that change jobs: rule 18 of docs/bulk.md.
#pragma once

#include <hawser/terminal_models/port/quay.hpp>
#include "port/cargo_flow.hpp"

namespace hawser::port {

/// A job that is open to reassignment has a turn for each machine that reaches its place. Those turns are its pool.
class Reassignment {
public:
    /// False while a machine is still on its way from one job to another.
    [[nodiscard]] static bool may_take_machines(const Quay& quay) {
        return quay.reassign && std::ranges::none_of(quay.lines(), is_changing_jobs);
    }
    /// Whether the machine's job would keep another machine, and could give up the machine's belts.
    [[nodiscard]] static bool can_be_spared(const Machine& machine);
    [[nodiscard]] static bool can_be_taken(const Quay::Line& line) {
        return can_be_spared(*line.machine) && (line.belt == nullptr || line.belt->available() >= 1);
    }
    /// Lets a machine leave the job that has most, so that it comes free for a vehicle that is to lie at `place`.
    static void take_machine_for(const Quay& quay, const Place& place);

    /// Call it when the job has its first machines, and nothing else.
    void open(Job& job, const Quay& quay, const Place& place);
    /// Finds a machine for a job that has lost its last. True if one has joined, and the job is yet to claim it.
    bool help_halted_job() { return !jobs_.empty() && find_machine_for_halted_job(); }
    /// Lets one free machine join a job.
    void place_free_machine();

    // For the job itself.

    static void dismiss_machines_that_are_down(Job& job);
    /// Releases what the machines that have left no longer need, and claims what those that have joined do.
    static Process update_claims(Job& job, Few<Claim>& claims);

private:
    struct OpenJob {
        ElementRef<Job> job;
        const Quay* quay;
    };

    [[nodiscard]] static bool is_changing_jobs(const Quay::Line& line);
    bool find_machine_for_halted_job();
    void forget_ended_jobs();
    /// The first free machine of the job's pool, by its turn.
    [[nodiscard]] static std::optional<std::size_t> free_machine_for(const Job& job);
    [[nodiscard]] static std::size_t turn_in_pool(const Machine& machine);
    /// Of two machines that can be spared, the one that is to go. `earlier` may be null.
    [[nodiscard]] static Machine* first_to_go(Machine* earlier, Machine* later);
    static void join(Job& job, std::size_t turn);
    static void dismiss(Job& job, std::size_t turn);
    static void plan_first_turns(Job& job);

    std::vector<OpenJob> jobs_;  // The oldest first.
};

}  // namespace hawser::port
