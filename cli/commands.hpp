// The arguments, exit codes and entry points of the commands.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace hawser::cli {

enum ExitCode : std::uint8_t { done = 0, failed = 1, bad_input = 2 };
enum class Format : std::uint8_t { table, json, csv };

struct Arguments {
    std::string file;
    std::string other_file;
    std::vector<std::string> settings;
    std::vector<std::string> factors;
    std::optional<std::uint64_t> replications;
    std::optional<std::uint64_t> seed;
    std::optional<std::uint64_t> threads;
    std::optional<std::uint64_t> only_replication;
    std::string formulation;
    Format format = Format::table;
    std::string precision;
    std::string trace;
    std::string report;
    std::string xlsx;
    std::string out;
    std::string calls;
    std::vector<std::string> kpis;
    std::string minimize;
    std::string maximize;
    std::vector<std::string> limits;
    std::string tolerance;
    std::string designs;
    std::string baseline;
    std::vector<std::string> pairs;
    std::optional<std::string> states;
    std::optional<std::string> pace;
    double most_gigabytes = 2;
    bool quiet = false;
    bool suggest_warmup = false;
    bool distributed = false;
    bool timed = false;
    bool ties = false;
    bool reasons = false;
};

ExitCode run(const Arguments& arguments);
ExitCode sweep(const Arguments& arguments);
ExitCode search(const Arguments& arguments);
ExitCode sensitivity(const Arguments& arguments);
ExitCode compare(const Arguments& arguments);
ExitCode check(const Arguments& arguments);
ExitCode step(const Arguments& arguments);
ExitCode graph(const Arguments& arguments);
ExitCode print_new(const Arguments& arguments);
[[nodiscard]] std::string describe_example_kinds();

}  // namespace hawser::cli
