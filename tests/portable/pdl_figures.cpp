// Prints what PDL models write and their figures, to the last bit, so that two machines can be compared.
#include <fmt/format.h>
#include <hawser/pdl.hpp>
#include <hawser/pdl/language/program.hpp>
#include <iostream>

int main(int argc, char** argv) {
    for (int i = 1; i < argc; ++i) {
        hawser::Simulation sim{7};
        const hawser::Figures figures = hawser::Program::load(argv[i]).run(sim, std::cout);
        for (const hawser::Figure& figure : figures.all())
            std::cout << fmt::format("{} {}\n", figure.name, figure.value);
        std::cout << fmt::format("{}: {} events until {}\n", argv[i], sim.events(), sim.now());
    }
}
