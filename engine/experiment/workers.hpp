// Numbered jobs on threads, with their results delivered in order. Not installed.
#pragma once

#include <algorithm>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <map>
#include <mutex>
#include <thread>
#include <vector>

namespace hawser::detail {

inline unsigned thread_count(unsigned wanted) {
    return wanted > 0 ? wanted : std::max(1U, std::thread::hardware_concurrency());
}

/// Calls `work(job)`, which must not throw, for the jobs below `count`, and `deliver(job, result)` on one thread at
/// a time in the order of the jobs, until that returns false or throws. Few results wait at any time.
template <class Work, class Deliver>
void work_in_order(std::size_t count, unsigned threads, Work work, Deliver deliver) {
    const std::size_t workers = std::min<std::size_t>(thread_count(threads), count);
    const std::size_t most_ahead = 64 * workers;
    std::mutex mutex;
    std::condition_variable caught_up;
    std::map<std::size_t, decltype(work(count))> waiting;
    std::size_t next = 0;
    std::size_t delivered = 0;
    bool wanted = true;
    std::exception_ptr failure;

    const auto worker = [&] {
        std::unique_lock lock{mutex};
        while (true) {
            caught_up.wait(lock, [&] { return !wanted || next < delivered + most_ahead; });
            if (!wanted || next == count) return;
            const std::size_t job = next++;
            lock.unlock();
            auto result = work(job);
            lock.lock();
            waiting.emplace(job, std::move(result));
            try {
                while (wanted && !waiting.empty() && waiting.begin()->first == delivered) {
                    wanted = deliver(delivered++, std::move(waiting.extract(waiting.begin()).mapped()));
                }
            } catch (...) {
                failure = std::current_exception();
                wanted = false;
            }
            caught_up.notify_all();
        }
    };
    {
        std::vector<std::jthread> others;
        for (std::size_t i = 1; i < workers; ++i) others.emplace_back(worker);
        worker();
    }
    if (failure) std::rethrow_exception(failure);
}

}  // namespace hawser::detail
