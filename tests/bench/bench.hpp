// The benchmarks' harness. Every figure is a ratio to a baseline that is timed in the same run.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

namespace bench {

/// Does the work, and returns the seconds that count.
using Timed = std::function<double()>;

double seconds(const std::function<void()>& work);
/// All of `work` counts.
Timed whole(std::function<void()> work);

struct Pair {
    double subject;
    double baseline;
};
/// The median times of each, run in turn so that both see the same machine.
Pair race(const Timed& subject, const Timed& baseline, int rounds = 5);

/// Prints a line. `most` and `least` are targets; 0 is none.
struct Target {
    double most = 0;
    double least = 0;
};
void report(std::string_view what, Pair times, std::string_view baseline, Target target = {});
void report_figure(std::string_view what, double value, std::string_view unit, Target target = {});
void skip(std::string_view what, std::string_view why);

/// Stops the benchmarks if a model did not compute what it should.
void verify(std::string_view what, double value, double expected, double relative_tolerance);

std::size_t heap_bytes();
/// Throws if the command fails.
std::string output_of(const std::string& command);
bool succeeds(const std::string& command);

/// Adds a group of benchmarks. Groups run by `order`; the command line can name some.
struct Group {
    Group(int order, const char* name, void (*run)()) noexcept;
};

/// One whole run of a program in programs/, which is built as a user would. It prints one figure.
struct Run {
    double seconds;
    double figure;
    double peak_bytes;
};
Run run_program(const std::string& command);
/// The same, and its figure is verified.
Timed program(std::string command, double expected, double relative_tolerance);

/// In M/M/1 at 90% load, with a mean service time of 1.
inline constexpr double mm1_wait = 9;
/// The yardstick of most benchmarks.
double mm1_hand_loop();

}  // namespace bench
