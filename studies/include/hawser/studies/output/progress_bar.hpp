// A progress bar with the time left.
#pragma once

#include <chrono>
#include <cstddef>
#include <iosfwd>

namespace hawser {

/// Pass `std::ref(bar)` as Plan::progress. The bar stays hidden for short work, and is erased at the end.
class ProgressBar {
public:
    explicit ProgressBar(std::ostream& terminal, std::chrono::duration<double> delay = std::chrono::milliseconds{400})
        : out_(terminal), next_draw_(Clock::now() + std::chrono::duration_cast<Clock::duration>(delay)) {}
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar();

    void operator()(std::size_t done, std::size_t total);

private:
    using Clock = std::chrono::steady_clock;

    std::ostream& out_;
    Clock::time_point begin_ = Clock::now();
    Clock::time_point next_draw_;
    std::size_t calls_ = 0;  // Runs that were resumed took no time, and must not count for the speed.
    bool shown_ = false;
};

}  // namespace hawser
