// The PDL interpreter: M/M/1 as text, in a program and in the page.
#include <fmt/format.h>
#include <algorithm>
#include <filesystem>
#include <hawser/pdl.hpp>
#include <hawser/pdl/language/program.hpp>
#include <sstream>
#include "bench.hpp"

namespace bench {

namespace {

constexpr const char* mm1_file = HAWSER_SOURCE_DIR "/tests/bench/programs/mm1.pdl";

// The simulation keeps what it has allocated, so the end shows the peak.
double kilobytes_of_mm1() {
    const std::size_t heap_before = heap_bytes();
    hawser::Simulation sim;
    std::ostringstream out;
    verify("the mean wait", hawser::Program::load(mm1_file).run(sim, out).at("Line.mean_time"), mm1_wait, 0.05);
    return static_cast<double>(std::max(heap_bytes(), heap_before) - heap_before) / 1024;
}

void run_pdl() {
    report("M/M/1 in PDL, 10 million customers",
           race(program(fmt::format("mm1_pdl '{}'", mm1_file), mm1_wait, 0.05), mm1_hand_loop), "hand loop");
    report_figure("memory for that", kilobytes_of_mm1(), "kB", {1024});
}

void run_page() {
    const std::filesystem::path page = HAWSER_BINARY_DIR "/../web/hawser.html";
    if (!std::filesystem::exists(page)) {
        skip("the page", "run ./dev web first");
        return;
    }
    const std::string model = mm1_file;
    double ready = 0;
    const auto in_page = [&] {
        std::istringstream said{output_of(fmt::format("python3 {}/tests/web/measure.py {} {} Line.mean_time",
                                                      HAWSER_SOURCE_DIR, page.string(), model))};
        double until_ready = 0;
        double run = 0;
        double wait = 0;
        said >> until_ready >> run >> wait;
        verify("the mean wait", wait, mm1_wait, 0.05);
        ready = std::max(ready, until_ready);
        return run;
    };
    const Pair times = race(in_page, whole([&] { output_of(HAWSER_BINARY_DIR "/hawser run " + model); }), 3);
    report("M/M/1 in the page, 10 million customers", times, "the command", {3});
    report_figure("until it is ready in a new browser, at worst", ready, "s", {2});
    report_figure("its size", static_cast<double>(std::filesystem::file_size(page)) / 1e6, "MB", {6});
}

const Group pdl_group{40, "pdl", run_pdl};
const Group page_group{41, "page", run_page};

}  // namespace

}  // namespace bench
