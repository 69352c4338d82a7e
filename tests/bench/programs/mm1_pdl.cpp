// Usage: mm1_pdl FILE. Prints the mean wait.
#include <cstdio>
#include <hawser/pdl.hpp>
#include <hawser/pdl/language/program.hpp>
#include <iostream>

int main(int argc, char** argv) {
    if (argc < 2) return 2;
    hawser::Simulation sim;
    const hawser::Figures figures = hawser::Program::load(argv[1]).run(sim, std::cout);
    std::printf("%g\n", figures.at("Line.completed") == 10'000'000 ? figures.at("Line.mean_time") : 0);
}
