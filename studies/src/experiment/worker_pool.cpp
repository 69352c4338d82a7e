#include "experiment/worker_pool.hpp"
#include <hawser/studies/detail/ranks/bytes.hpp>
#include <hawser/studies/ranks/ranks.hpp>
#include <mutex>
#include "platform/system.hpp"

namespace hawser::detail {

Outcome run_once(const ModelRun& model, std::uint64_t seed, std::size_t replication) {
    Simulation sim{seed, replication};
    Outcome outcome;
    try {
        outcome.figures = model(sim);
        add_unread_warnings(sim, outcome.figures);
        return outcome;
    } catch (const std::exception& error) {
        outcome.failure = error.what();
        outcome.diagnostics = diagnostics_of(error);
    } catch (...) {
        outcome.failure = "an exception that is no std::exception";
        outcome.diagnostics.emplace_back(*outcome.failure, Site{});
    }
    sim.print_warnings(false);
    return outcome;
}

// A rank asks for work by sending its last outcome (at first, nothing). An empty answer means that all is done.

WorkerPool::~WorkerPool() {
    for (const int rank : idle_ranks_) ranks::send(rank, {});
    for (; busy_ranks_ > 0; --busy_ranks_) ranks::send(ranks::receive(ranks::Patience::long_wait).from, {});
}

void WorkerPool::serve(const Work& work) {
    std::string report;
    while (true) {
        ranks::send(0, report);
        Bytes order{ranks::receive(ranks::Patience::long_wait).text};
        if (order.empty()) return;
        const auto job = order.take<std::size_t>();
        report = bytes_of(job, work(job));
    }
}

void WorkerPool::run_jobs(std::size_t most, const Next& next, const Deliver& deliver) {
    std::mutex mutex;
    std::exception_ptr failure;
    const auto swap_for_next = [&](std::optional<std::size_t> done, Outcome outcome) -> std::optional<std::size_t> {
        const std::scoped_lock lock{mutex};
        try {
            if (done && !failure) deliver(*done, std::move(outcome));
        } catch (...) {
            failure = std::current_exception();
        }
        return failure ? std::nullopt : next();
    };
    const auto assign_job = [&](int rank, std::optional<std::size_t> job) {
        if (!job) return idle_ranks_.push_back(rank);
        ranks::send(rank, bytes_of(*job));
        ++busy_ranks_;
    };
    const auto serve_a_rank = [&] {
        ranks::Message message = ranks::receive(ranks::Patience::long_wait);
        std::optional<std::size_t> job;
        Outcome outcome;
        if (Bytes report{std::move(message.text)}; !report.empty()) {
            job = report.take<std::size_t>();
            outcome = report.take<Outcome>();
        }
        --busy_ranks_;
        assign_job(message.from, swap_for_next(job, std::move(outcome)));
    };
    // With other ranks, this thread hands out jobs, and a second thread works if MPI allows threads.
    const std::size_t threads = busy_ranks_ == 0 && idle_ranks_.empty() ? platform::thread_count(threads_)
                                : ranks::bears_threads()                ? 2
                                                                        : 1;
    for (const int rank : std::exchange(idle_ranks_, {})) assign_job(rank, next());
    platform::run_in_parallel(std::min(threads, most), [&](std::size_t thread) {
        while (thread == 0 && busy_ranks_ > 0) serve_a_rank();
        for (auto job = swap_for_next({}, {}); job;) job = swap_for_next(job, work_(*job));
    });
    if (failure) std::rethrow_exception(failure);
}

}  // namespace hawser::detail
