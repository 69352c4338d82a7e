// Machine instructions under Callgrind, which depend far less on the machine than times do.
#include <fmt/format.h>
#include "bench.hpp"

namespace bench {

namespace {

double instructions_of(const std::string& command) {
    const std::string said =
        output_of("valgrind --tool=callgrind --callgrind-out-file=/dev/null " + command + " 2>&1 >/dev/null");
    constexpr std::string_view label = "Collected :";
    return std::stod(said.substr(said.rfind(label) + label.size()));
}

/// `command` lacks only a count. The difference of two runs leaves out the program's start.
double instructions_each(const std::string& command, int count) {
    const auto at = [&](int chosen) { return instructions_of(command + std::to_string(chosen)); };
    return (at(3 * count) - at(count)) / (2 * count);
}

void count_instructions() {
    const std::string in_cpp = "'" HAWSER_PROGRAMS_DIR "/mm1_sums' ";
    const std::string command = "'" HAWSER_BINARY_DIR "/hawser' run --threads 1 '" HAWSER_SOURCE_DIR;
    constexpr int customers = 100'000;
    report_figure("M/M/1 as coroutines", instructions_each(in_cpp + "coroutine ", customers), "a customer", {500});
    report_figure("with a fiber as server", instructions_each(in_cpp + "fiber ", customers), "a customer", {600});
    report_figure("in PDL",
                  instructions_each(command + "/tests/bench/programs/mm1_sums.pdl' --set Customers=", customers),
                  "a customer", {1100});
    report_figure("the coal terminal",
                  instructions_each(command + "/examples/bulk/coal_export.toml' --replications ", 1) / 1e6,
                  "million a replication", {110});
    for (const char* const name : {"own_moment", "status"}) {  // Their times also depend on the size of the cache.
        const auto at = [&](int size) {
            return instructions_of(fmt::format("{}/tests/bench/growth/{}.pdl' --set N={}", command, name, size));
        };
        const double start = at(0);
        report_figure(fmt::format("growth/{}.pdl, 10,000 waits", name), (at(10'000) - start) / (at(1000) - start),
                      "times those of 1,000", {15});
    }
}

const Group instructions_group{5, "instructions", count_instructions};

}  // namespace

}  // namespace bench
