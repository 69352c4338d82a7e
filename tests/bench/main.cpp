#include <fmt/format.h>
#include <malloc.h>
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <map>
#include <sstream>
#include <stdexcept>
#include <vector>
#include "bench.hpp"

namespace bench {

namespace {

struct Entry {
    std::string_view name;
    void (*run)();
};

std::map<int, Entry>& groups() {
    static std::map<int, Entry> all;
    return all;
}

std::string verdict(double value, Target target) {
    if (target.most > 0) return fmt::format("at most {:g}: {}", target.most, value <= target.most ? "met" : "MISSED");
    if (target.least > 0)
        return fmt::format("at least {:g}: {}", target.least, value >= target.least ? "met" : "MISSED");
    return {};
}

}  // namespace

Group::Group(int order, const char* name, void (*run)()) noexcept { groups()[order] = {name, run}; }

double seconds(const std::function<void()>& work) {
    const auto begin = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - begin).count();
}

Timed whole(std::function<void()> work) {
    return [work = std::move(work)] { return seconds(work); };
}

Pair race(const Timed& subject, const Timed& baseline, int rounds) {
    std::vector<double> subjects;
    std::vector<double> baselines;
    for (int round = 0; round < rounds; ++round) {
        baselines.push_back(baseline());
        subjects.push_back(subject());
    }
    const auto median = [](std::vector<double>& times) {
        std::sort(times.begin(), times.end());
        return (times[(times.size() - 1) / 2] + times[times.size() / 2]) / 2;
    };
    return {median(subjects), median(baselines)};
}

void report(std::string_view what, Pair times, std::string_view baseline, Target target) {
    const double ratio = times.subject / times.baseline;
    fmt::print("  {:<50} {:>8.4f} s {:>8.2f}x {:<36} {}\n", what, times.subject, ratio,
               fmt::format("{} ({:.4f} s)", baseline, times.baseline), verdict(ratio, target));
    static_cast<void>(std::fflush(stdout));
}

void report_figure(std::string_view what, double value, std::string_view unit, Target target) {
    fmt::print("  {:<50} {:>10.6g} {:<46} {}\n", what, value, unit, verdict(value, target));
}

void skip(std::string_view what, std::string_view why) { fmt::print("  {:<50} skipped: {}\n", what, why); }

void verify(std::string_view what, double value, double expected, double relative_tolerance) {
    if (std::abs(value - expected) <= relative_tolerance * std::abs(expected)) return;
    throw std::runtime_error(fmt::format("{} is {}, but should be {}", what, value, expected));
}

std::size_t heap_bytes() {
    const auto info = mallinfo2();
    return info.uordblks + info.hblkhd;
}

std::string output_of(const std::string& command) {
    std::FILE* const pipe = popen(command.c_str(), "r");
    if (pipe == nullptr) throw std::runtime_error("cannot run " + command);
    std::string output;
    std::array<char, 256> line{};
    while (std::fgets(line.data(), line.size(), pipe) != nullptr) output += line.data();
    if (pclose(pipe) != 0) throw std::runtime_error("this failed: " + command);
    return output;
}

bool succeeds(const std::string& command) { return std::system((command + " >/dev/null 2>&1").c_str()) == 0; }

Run run_program(const std::string& command) {
    std::istringstream said;
    const double time =
        seconds([&] { said.str(output_of("/usr/bin/time -f %M '" HAWSER_PROGRAMS_DIR "'/" + command + " 2>&1")); });
    double figure = 0;
    double kibibytes = 0;
    if (!(said >> figure >> kibibytes)) throw std::runtime_error(command + " said: " + said.str());
    return {time, figure, 1024 * kibibytes};
}

Timed program(std::string command, double expected, double relative_tolerance) {
    return [=, command = std::move(command)] {
        const Run run = run_program(command);
        verify("the figure of " + command, run.figure, expected, relative_tolerance);
        return run.seconds;
    };
}

double mm1_hand_loop() { return program("hand_loop", mm1_wait, 0.05)(); }

}  // namespace bench

int main(int argc, char** argv) try {
    const std::vector<std::string_view> wanted(argv + 1, argv + argc);
    bool any = false;
    for (const auto& [order, group] : bench::groups()) {
        if (!wanted.empty() && std::find(wanted.begin(), wanted.end(), group.name) == wanted.end()) continue;
        fmt::print("{}\n", group.name);
        group.run();
        any = true;
    }
    if (any) return 0;
    fmt::print(stderr, "no such benchmark; choose from:\n");
    for (const auto& [order, group] : bench::groups()) fmt::print(stderr, "  {}\n", group.name);
    return 2;
} catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
    return 1;
}
