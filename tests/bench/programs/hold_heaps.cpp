// The hold model without an engine. A third argument asks for a heap that replaces its top in one pass.
#include <boost/random/exponential_distribution.hpp>
#include <cmath>
#include <cstdio>
#include <hawser/engine/detail/random/generator.hpp>
#include <queue>
#include <string>
#include <vector>
#include "hold.hpp"

struct Wake {
    double time;
    int process;
    bool operator<(const Wake& other) const { return time > other.time; }
};

struct PriorityQueue : std::priority_queue<Wake> {
    void replace_top(Wake wake) {
        pop();
        push(wake);
    }
};

struct OnePassHeap : std::priority_queue<Wake> {
    void replace_top(Wake wake) {
        std::size_t slot = 0;
        for (std::size_t child = 1; child < c.size(); child = (2 * slot) + 1) {
            if (child + 1 < c.size()) child += static_cast<std::size_t>(c[child] < c[child + 1]);
            if (!(wake < c[child])) break;
            c[slot] = c[child];
            slot = child;
        }
        c[slot] = wake;
    }
};

template <class Heap, class Delay>
[[gnu::flatten, gnu::noinline, gnu::hot]] static long waits_on(int processes, Delay delay) {
    hawser::detail::Generator generator{1, 0, "hand"};
    const auto draw = [&] { return boost::random::exponential_distribution<>{}(generator); };
    Heap calendar;
    for (int process = 0; process < processes; ++process) calendar.push({delay(draw), process});
    const double end = static_cast<double>(hold_model::waits) / processes;
    long waits = 0;
    for (; calendar.top().time <= end; ++waits)
        calendar.replace_top({calendar.top().time + delay(draw), calendar.top().process});
    return waits;
}

int main(int argc, char** argv) {
    if (argc < 3) return 2;
    const int processes = std::stoi(argv[1]);
    hold_model::with_delays(argv[2], [&](auto delay) {
        std::printf("%ld\n",
                    argc > 3 ? waits_on<OnePassHeap>(processes, delay) : waits_on<PriorityQueue>(processes, delay));
    });
}
