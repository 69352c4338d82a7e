// The number of waiters in a queue, with its time-weighted statistics and its trend.
#pragma once

#include <hawser/engine/detail/warnings/queue_trend.hpp>
#include <hawser/engine/statistics/statistic.hpp>

namespace hawser::detail {

class QueueLength final : Monitor {
public:
    explicit QueueLength(Simulation& sim) : Monitor(sim, {}), lengths(sim, {}, 0, Keep::moments), trend_(0, clock()) {}

    void add() {
        lengths.add(1);
        trend_.rise_to(++size_, clock());
    }
    void remove() {
        lengths.add(-1);
        trend_.fall_to(--size_);
        ++departures_;
    }
    [[nodiscard]] std::size_t size() const { return size_; }

    void warn_of_growth(WarningCollector& collector, const std::string& called) const {
        trend_.add_warnings(collector, called, size_, departures_, clock());
    }

    TimeWeighted lengths;

private:
    void reset() override {
        trend_ = {size_, clock()};
        departures_ = 0;
    }

    QueueTrend trend_;
    std::size_t size_ = 0;
    std::uint64_t departures_ = 0;
};

}  // namespace hawser::detail
