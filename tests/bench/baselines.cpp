// What one would write without an engine.
#include "baselines.hpp"
#include <boost/random/exponential_distribution.hpp>
#include <cmath>
#include <deque>
#include <hawser/engine/detail/random/generator.hpp>
#include <queue>
#include <vector>
#include "bench.hpp"

namespace bench {

double mm1_hand_loop() {
    double waited = 0;
    const double time = seconds([&waited]() __attribute__((flatten)) {
        hawser::detail::Generator generator{1, 0, "hand"};
        boost::random::exponential_distribution<> gap{mm1_load};
        boost::random::exponential_distribution<> service{1};
        std::deque<double> queue;
        double arrival = gap(generator);
        double departure = HUGE_VAL;
        double total = 0;
        for (long served = 0; served < mm1_customers;) {
            if (arrival < departure) {
                if (departure == HUGE_VAL) {
                    departure = arrival + service(generator);
                } else {
                    queue.push_back(arrival);
                }
                arrival += gap(generator);
                continue;
            }
            ++served;
            if (queue.empty()) {
                departure = HUGE_VAL;
            } else {
                total += departure - queue.front();
                queue.pop_front();
                departure += service(generator);
            }
        }
        waited = total;
    });
    verify("the hand loop's mean wait", waited / mm1_customers, mm1_wait, 0.05);
    return time;
}

double hold_priority_queue(int processes, long waits) {
    struct Wake {
        double time;
        int process;
        bool operator<(const Wake& other) const { return time > other.time; }
    };
    double clock = 0;
    const double time = seconds([&]() __attribute__((flatten)) {
        hawser::detail::Generator generator{1, 0, "hand"};
        boost::random::exponential_distribution<> delay{1};
        std::priority_queue<Wake> calendar;
        for (int process = 0; process < processes; ++process) calendar.push({delay(generator), process});
        for (long wait = 0; wait < waits; ++wait) {
            const Wake next = calendar.top();
            calendar.pop();
            calendar.push({next.time + delay(generator), next.process});
        }
        clock = calendar.top().time;
    });
    verify("the bare queue's clock", clock, static_cast<double>(waits) / processes, 0.01);
    return time;
}

}  // namespace bench
