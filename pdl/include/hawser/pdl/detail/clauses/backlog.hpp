// How many wait for something: the statistics of that number, and its trend.
#pragma once

#include <hawser/engine/detail/review/trend.hpp>
#include <hawser/engine/statistics/statistic.hpp>

namespace hawser::detail {

class Backlog final : Monitor {
public:
    explicit Backlog(Simulation& sim) : Monitor(sim, {}), lengths(sim, {}, 0, Keep::moments), trend_(0, clock()) {}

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

    void review_growth(Review& review, const std::string& called) const {
        trend_.review(review, called, {size_, departures_, clock()});
    }

    TimeWeighted lengths;

private:
    void reset() override {
        trend_ = {size_, clock()};
        departures_ = 0;
    }

    Trend trend_;
    std::size_t size_ = 0;
    std::uint64_t departures_ = 0;
};

}  // namespace hawser::detail
