// M/M/1 and the hold model in SystemC. Usage: bench-systemc mm1|hold COUNT. Prints the seconds and a check value.
#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <chrono>
#include <cstdio>
#include <deque>
#include <string>
#include <systemc>

namespace {

constexpr double load = 0.9;
constexpr int holders = 1000;

boost::random::mt19937_64 generator;

sc_core::sc_time exponential(double mean) {
    return {mean * boost::random::exponential_distribution<>{}(generator), sc_core::SC_US};
}

double now() { return sc_core::sc_time_stamp().to_seconds() * 1e6; }

double mm1(long customers) {
    std::deque<double> queue;
    sc_core::sc_event arrived;
    double waited = 0;
    sc_core::sc_spawn([&] {
        for (long count = 0; count < customers; ++count) {
            sc_core::wait(exponential(1 / load));
            queue.push_back(now());
            arrived.notify();
        }
    });
    sc_core::sc_spawn([&] {
        while (true) {
            while (queue.empty()) sc_core::wait(arrived);
            waited += now() - queue.front();
            queue.pop_front();
            sc_core::wait(exponential(1));
        }
    });
    sc_core::sc_start();
    return waited / static_cast<double>(customers);
}

double hold(long waits) {
    long done = 0;
    for (int i = 0; i < holders; ++i) {
        sc_core::sc_spawn([&] {
            for (;; ++done) sc_core::wait(exponential(1));
        });
    }
    sc_core::sc_start(static_cast<double>(waits) / holders, sc_core::SC_US);
    return static_cast<double>(done);
}

}  // namespace

int sc_main(int argc, char* argv[]) {
    if (argc != 3) return 2;
    const long count = std::stol(argv[2]);
    const auto begin = std::chrono::steady_clock::now();
    const double check = std::string{argv[1]} == "mm1" ? mm1(count) : hold(count);
    std::printf("%f %f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - begin).count(), check);
    return 0;
}
