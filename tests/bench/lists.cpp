// Reading a large workbook of calls.
#include <fmt/format.h>
#include <filesystem>
#include <hawser/experiments.hpp>
#include <hawser/pdl/tables/dates.hpp>
#include "bench.hpp"

namespace bench {

namespace {

constexpr int listed_calls = 100'000;

void write_calls(const std::filesystem::path& path) {
    hawser::write_rows(path, [](const hawser::AddRow& add_row) {
        add_row({"Vessel", "Class", "ETA date", "ETA time", "Receiver", "Cargo", "Quantity (MT)", "LOA", "Draft",
                 "Agent", "From", "Status"});
        for (int i = 0; i < listed_calls; ++i) {
            const std::string moment = hawser::tables::format_moment(1735689600.0 + (i * 300.0));
            add_row({fmt::format("Invented {}", i), "Panamax", moment.substr(0, 10), moment.substr(11), "Steelworks",
                     "Coal", 60'000.0 + (i % 9973), 229.0, 12 + ((i % 20) / 10.0), fmt::format("Agent {}", i % 50),
                     fmt::format("Port {}", i % 200), "Confirmed"});
        }
    });
}

void run_lists() {
    if (!hawser::can_write_xlsx()) {
        skip("a workbook of 100,000 calls", "built without workbooks");
        return;
    }
    const std::filesystem::path path = std::filesystem::temp_directory_path() / "hawser-bench-calls.xlsx";
    write_calls(path);
    // The whole command, so that its peak of memory is its own.
    const std::string check = fmt::format(
        "/usr/bin/time -f 'peak %M' {}/hawser check {}/examples/bulk/tidal_import.toml --set inbound.schedule={} 2>&1",
        HAWSER_BINARY_DIR, HAWSER_SOURCE_DIR, path.string());
    std::string said;
    const Pair times = race(whole([&] { said = output_of(check); }), mm1_hand_loop, 3);
    std::filesystem::remove(path);
    verify("the calls that were read", said.find("100,000 calls") != std::string::npos ? 1 : 0, 1, 0);
    report("a workbook of 100,000 calls in 12 columns", times, "M/M/1 hand loop");
    report_figure("its time", times.subject, "s", {3});
    report_figure("its memory", std::stod(said.substr(said.rfind("peak") + 4)) * 1024 / 1e6, "MB", {300});
}

const Group lists_group{55, "lists", run_lists};

}  // namespace

}  // namespace bench
