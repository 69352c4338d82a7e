#include "experiment/crew.hpp"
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
    } catch (...) {
        outcome.failure = "an exception that is no std::exception";
    }
    sim.print_warnings(false);
    return outcome;
}

// A rank asks for work by sending its last outcome, or at first nothing. It gets a job, or nothing when all is done.

Crew::~Crew() {
    for (const int rank : idle_) ranks::send(rank, {});
    for (; helpers_ > 0; --helpers_) ranks::send(ranks::receive(ranks::Patience::long_wait).from, {});
}

void Crew::serve(const Work& work) {
    Bytes report;
    while (true) {
        ranks::send(0, report.text());
        Bytes order{ranks::receive(ranks::Patience::long_wait).text};
        if (order.empty()) return;
        const auto job = order.take<std::size_t>();
        report = {};
        report.put(job, work(job));
    }
}

void Crew::share(std::size_t most, const Next& next, const Deliver& deliver) {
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
    const auto employ = [&](int rank, std::optional<std::size_t> job) {
        if (!job) {
            idle_.push_back(rank);
            return;
        }
        Bytes order;
        order.put(*job);
        ranks::send(rank, order.text());
        ++helpers_;
    };
    const auto answer_a_helper = [&] {
        ranks::Message message = ranks::receive(ranks::Patience::long_wait);
        std::optional<std::size_t> job;
        Outcome outcome;
        if (Bytes report{std::move(message.text)}; !report.empty()) {
            job = report.take<std::size_t>();
            outcome = report.take<Outcome>();
        }
        --helpers_;
        employ(message.from, swap_for_next(job, std::move(outcome)));
    };
    // Beside other ranks, the first hands out work on this thread, and works on one more if MPI allows that.
    const std::size_t threads = helpers_ == 0 && idle_.empty() ? platform::thread_count(threads_)
                                : ranks::bears_threads()       ? 2
                                                               : 1;
    for (const int rank : std::exchange(idle_, {})) employ(rank, next());
    platform::run_in_parallel(std::min(threads, most), [&](std::size_t thread) {
        while (thread == 0 && helpers_ > 0) answer_a_helper();
        for (auto job = swap_for_next({}, {}); job;) job = swap_for_next(job, work_(*job));
    });
    if (failure) std::rethrow_exception(failure);
}

}  // namespace hawser::detail
