#include <charconv>
#include <chrono>
#include <cstdio>
#include <hawser/engine/text/strings.hpp>
#include <map>
#include <string_view>
#include "devstone.hpp"

namespace {

int count_in(std::string_view text) {
    int value = 0;
    const char* const begin = text.data();
    const auto [end, error] = std::from_chars(begin, begin + text.size(), value);
    return error == std::errc{} && end == begin + text.size() ? value : 0;
}

}  // namespace

int main(int argc, char** argv) {
    using devstone::Type;
    const std::map<std::string, Type> types{
        {"li", Type::li}, {"hi", Type::hi}, {"ho", Type::ho}, {"homod", Type::homod}};
    const auto type = argc == 4 ? types.find(hawser::text::lower(argv[1])) : types.end();
    const int width = argc == 4 ? count_in(argv[2]) : 0;
    const int depth = argc == 4 ? count_in(argv[3]) : 0;
    constexpr double most_atomics = 2e7;
    if (type == types.end() || width < 1 || depth < 1 ||
        static_cast<double>(width) * depth * (type->second == Type::homod ? width : 1) > most_atomics) {
        std::fputs(
            "usage: devstone LI|HI|HO|HOmod WIDTH DEPTH\n"
            "Prints INTERNALS EXTERNALS SECONDS. Width and depth are 1 or more, for up to 20 million atomics.\n"
            "example: devstone HI 200 200\n",
            stderr);
        return 2;
    }

    devstone::Counts counts;
    hawser::Simulation sim;
    devstone::build(sim, type->second, width, depth, counts);
    const auto begin = std::chrono::steady_clock::now();
    sim.run();
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - begin;
    std::printf("%llu %llu %.6f\n", static_cast<unsigned long long>(counts.internals),
                static_cast<unsigned long long>(counts.externals), time.count());
}
