// M/M/1 at 90% load with 10 million customers, without an engine. Prints the mean wait.
#include <boost/random/exponential_distribution.hpp>
#include <cmath>
#include <cstdio>
#include <deque>
#include <hawser/engine/detail/random/generator.hpp>

// Not in `main`, which GCC takes to be cold.
[[gnu::flatten, gnu::noinline, gnu::hot]] static double mean_wait(long customers) {
    hawser::detail::Generator generator{1, 0, "hand"};
    boost::random::exponential_distribution<> gap{0.9};
    boost::random::exponential_distribution<> service{1};
    std::deque<double> queue;
    double arrival = gap(generator);
    double departure = HUGE_VAL;
    double total = 0;
    for (long served = 0; served < customers;) {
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
    return total / static_cast<double>(customers);
}

int main() { std::printf("%g\n", mean_wait(10'000'000)); }
