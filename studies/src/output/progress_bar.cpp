#include <fmt/format.h>
#include <hawser/studies/output/progress_bar.hpp>
#include <ostream>

namespace hawser {

ProgressBar::~ProgressBar() {
    if (shown_) out_ << "\r\033[K" << std::flush;
}

void ProgressBar::operator()(std::size_t done, std::size_t total) {
    ++calls_;
    const Clock::time_point now = Clock::now();
    if (now < next_draw_ || done > total) return;
    next_draw_ = now + std::chrono::milliseconds{100};
    shown_ = true;
    constexpr std::size_t width = 30;
    const std::size_t filled = width * done / total;
    const double seconds_per_run = std::chrono::duration<double>(now - begin_).count() / static_cast<double>(calls_);
    const auto left = static_cast<long>(seconds_per_run * static_cast<double>(total - done));
    out_ << fmt::format("\r[{}{}] {} of {} runs, {}:{:02}:{:02} left\033[K", std::string(filled, '#'),
                        std::string(width - filled, '.'), done, total, left / 3600, left / 60 % 60, left % 60)
         << std::flush;
}

}  // namespace hawser
