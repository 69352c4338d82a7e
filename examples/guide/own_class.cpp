// A C++ class that a PDL model can create, wait for, and derive from.
#include <hawser/pdl.hpp>
#include <hawser/pdl/language/library.hpp>
#include <hawser/pdl/language/program.hpp>
#include <iostream>

struct Crane : hawser::SimElement {
    explicit Crane(double tonnes_per_hour) : rate(tonnes_per_hour) {}
    hawser::Process lift(double tonnes) {
        co_await advance(tonnes / rate);
        lifted += tonnes;
    }
    double rate;
    double lifted = 0;
};

int main() {
    hawser::language::Library library;
    library.add_class<Crane, double>("Crane").method("Lift", &Crane::lift).property("Lifted", &Crane::lifted);

    const auto program = hawser::Program::parse(library, R"(
GrabCrane: (Crane)
GrabCrane.Process
  Loop(3)
    Lift(40)
Main
  GrabCrane.Create(20).Start
  Advance(until GrabCrane.Lifted >= 100)
  Write(GrabCrane, "has lifted", GrabCrane.Lifted, "t at", Now))");
    hawser::Simulation sim;
    program.run(sim, std::cout);
}
