// The PDL interpreter: the M/M/1 model of processes.cpp, as text, in the command and in the page.
#include <fmt/format.h>
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <hawser/pdl.hpp>
#include <hawser/pdl/language/program.hpp>
#include <sstream>
#include "bench.hpp"

namespace bench {

namespace {

constexpr std::string_view mm1_text = R"(
Definition Section
Parameter Customers = 10000000
Parameter Load = 0.9
Line: Queue of Customer
Customer: (SimElement)
Source: (SimElement)
Server: (SimElement)
  Current: Customer

Process Section
Source.Process
  Loop(Customers)
    Advance(Sample(Exponential(1 / Load)))
    Customer.Arrive.Enter(Line)
Server.Process
  Loop
    Advance(Line.IsEmpty)
    Current = Line.First
    Current.Leave(Line)
    Advance(Sample(Exponential(1)))
    Current.Depart

Model Control Section
Main
  Source.Create.Start
  Server.Create.Start
)";

// Reading and checking the text counts too. The simulation keeps what it has allocated, so the end shows the peak.
double mm1(double& kilobytes) {
    const std::size_t heap_before = heap_bytes();
    hawser::Simulation sim;
    std::ostringstream out;
    hawser::Figures figures;
    const double time = seconds([&] { figures = hawser::Program::parse(mm1_text).run(sim, out); });
    verify("the mean wait", figures.at("Line.mean_time"), mm1_wait, 0.05);
    verify("the number served", figures.at("Line.completed"), mm1_customers, 0);
    kilobytes = static_cast<double>(std::max(heap_bytes(), heap_before) - heap_before) / 1024;
    return time;
}

void run_pdl() {
    double kilobytes = 0;
    report("M/M/1 in PDL, 10 million customers", race([&] { return mm1(kilobytes); }, mm1_hand_loop), "hand loop", {6});
    report_figure("memory for that", kilobytes, "kB", {1024});
}

void run_page() {
    const std::filesystem::path page = HAWSER_BINARY_DIR "/../web/hawser.html";
    if (!std::filesystem::exists(page)) {
        skip("the page", "run ./dev web first");
        return;
    }
    const std::string model = (std::filesystem::temp_directory_path() / "hawser-bench-mm1.pdl").string();
    std::ofstream{model} << mm1_text;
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
    std::filesystem::remove(model);
    report("M/M/1 in the page, 10 million customers", times, "the command", {3});
    report_figure("until it is ready in a new browser, at worst", ready, "s", {2});
    report_figure("its size", static_cast<double>(std::filesystem::file_size(page)) / 1e6, "MB", {6});
}

const Group pdl_group{40, "pdl", run_pdl};
const Group page_group{41, "page", run_page};

}  // namespace

}  // namespace bench
