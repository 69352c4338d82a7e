// The PDL interpreter: the M/M/1 model of processes.cpp, as text.
#include <algorithm>
#include <hawser/pdl.hpp>
#include <hawser/pdl/language/program.hpp>
#include <sstream>
#include "bench.hpp"

namespace bench {

namespace {

constexpr std::string_view mm1_text = R"(
Definition Section
Parameter Customers = 1
Parameter Load = 0.5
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
    const double time = seconds([&] {
        auto program = hawser::Program::parse(mm1_text);
        program.set("Customers", std::to_string(mm1_customers));
        program.set("Load", std::to_string(mm1_load));
        figures = program.run(sim, out);
    });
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

const Group pdl_group{40, "pdl", run_pdl};

}  // namespace

}  // namespace bench
