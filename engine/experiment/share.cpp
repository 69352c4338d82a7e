#include <algorithm>
#include <atomic>
#include <exception>
#include <hawser/engine/experiment/share.hpp>
#include <hawser/engine/experiment/workers.hpp>
#include <hawser/engine/parallel/bytes.hpp>
#include <hawser/engine/parallel/ranks.hpp>
#include <mutex>
#include <thread>

namespace hawser::detail {

// A rank asks for work by sending its last outcome, or at first nothing. It gets a job, or nothing when all is done.

Crew::Crew(Work work, unsigned threads)
    : work_(std::move(work)), threads_(threads), helpers_(ranks::own() == 0 ? ranks::count() - 1 : 0) {}

Crew::~Crew() {
    for (; helpers_ > 0; --helpers_) ranks::send(ranks::receive(ranks::Patience::long_wait).from, {});
}

void Crew::serve() {
    Bytes report;
    while (true) {
        ranks::send(0, report.text());
        Bytes order{ranks::receive(ranks::Patience::long_wait).text};
        if (order.empty()) return;
        const auto job = order.take<std::size_t>();
        const Outcome outcome = work_(job);
        report = {};
        report.put(job, outcome.failure, outcome.model, outcome.figures);
    }
}

void Crew::share(const std::vector<std::size_t>& jobs, const Deliver& deliver) {
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    std::exception_ptr failure;
    const auto hand_in = [&](std::size_t job, Outcome outcome) {
        const std::scoped_lock lock{mutex};
        try {
            if (!failure) deliver(job, std::move(outcome));
        } catch (...) {
            failure = std::current_exception();
            next = jobs.size();
        }
    };
    {
        // Beside other ranks, the first works on one thread, and hands out work on this one.
        std::vector<std::jthread> workers;
        for (std::size_t i = std::min<std::size_t>(helpers_ > 0 ? 1 : thread_count(threads_), jobs.size()); i > 0;
             --i) {
            workers.emplace_back([&] {
                for (std::size_t at = next++; at < jobs.size(); at = next++) hand_in(jobs[at], work_(jobs[at]));
            });
        }
        while (helpers_ > 0) {
            ranks::Message message = ranks::receive(ranks::Patience::long_wait);
            Bytes order;
            if (const std::size_t at = next++; at < jobs.size()) order.put(jobs[at]);
            ranks::send(message.from, order.text());
            if (order.empty()) --helpers_;
            if (Bytes report{std::move(message.text)}; !report.empty()) {
                const auto job = report.take<std::size_t>();
                auto cause = report.take<std::optional<std::string>>();
                const auto model = report.take<std::uint64_t>();
                hand_in(job, {report.take<Figures>(), std::move(cause), model});
            }
        }
    }
    if (failure) std::rethrow_exception(failure);
}

}  // namespace hawser::detail
