// Properties that hold for models made from a seed.
#include <algorithm>
#include <cctype>
#include <hawser/engine/text/strings.hpp>
#include "models.hpp"

using namespace support;

namespace {

class Dice {
public:
    explicit Dice(std::uint64_t seed) : stream_(seed, 0, "dice") {}
    std::size_t below(std::size_t count) {
        return static_cast<std::size_t>(stream_.uniform_int(0, static_cast<std::int64_t>(count) - 1));
    }

private:
    hawser::Stream stream_;
};

/// With no more brackets than precedence needs.
struct Formula {
    std::string text;
    double value;
    int binding;  // 0 for a sum, 1 for a product, 2 for a number.

    [[nodiscard]] std::string bound(int least) const { return binding < least ? std::string{"("} + text + ")" : text; }
};

Formula formula(Dice& dice, int depth) {
    if (depth == 0 || dice.below(5) == 0) {
        const std::size_t number = dice.below(9) + 1;
        return {std::to_string(number), static_cast<double>(number), 2};
    }
    const Formula a = formula(dice, depth - 1);
    const Formula b = formula(dice, depth - 1);
    switch (dice.below(b.value != 0 ? 4 : 3)) {
        case 0: return {a.text + " + " + b.bound(1), a.value + b.value, 0};
        case 1: return {a.text + " - " + b.bound(1), a.value - b.value, 0};
        case 2: return {a.bound(1) + " * " + b.bound(2), a.value * b.value, 1};
        default: return {a.bound(1) + " / " + b.bound(2), a.value / b.value, 1};
    }
}

/// The same random blocks in both layouts, and the sum that they add up.
struct Blocks {
    std::string indented = "Sum\nKPI Total = Sum\nMain\n";
    std::string numbered = indented;

    double add(Dice& dice, const std::string& prefix, std::size_t depth) {
        double sum = 0;
        for (std::size_t step = 1, steps = 1 + dice.below(3); step <= steps; ++step) {
            const std::string number = prefix + std::to_string(step) + ".";
            const std::size_t count = dice.below(4);
            const bool nests = depth < 4 && dice.below(2) == 0;
            const std::string line = (nests ? std::string{"Loop("} : "Sum = Sum + (") + std::to_string(count) + ")\n";
            indented.append(2 * depth, ' ').append(line);
            numbered.append(dice.below(3), ' ').append(number).append(" ").append(line);
            sum += static_cast<double>(count) * (nests ? add(dice, number, depth + 1) : 1);
        }
        return sum;
    }
};

std::string example(Dice& dice) {
    const std::vector<std::string> names{"job_shop", "bank", "breakdowns", "terminal"};
    return contents_of(project_file("examples/pdl/" + names[dice.below(names.size())] + ".pdl"));
}

std::string trace_of(const std::string& text, std::uint64_t seed, bool polled) {
    std::ostringstream trace;
    hawser::Simulation sim{seed};
    sim.set_instant_limit(200);
    sim.check_watched_lists(polled);
    sim.trace_to(trace);
    hawser::Program::parse(text).start_in(sim, trace);
    for (int event = 0; event < 150 && sim.step(); ++event) {
    }
    return trace.str();
}

}  // namespace

TEST_CASE("a formula has the value that C++ gives it") {
    Dice dice{1};
    for (int round = 0; round < 200; ++round) {
        const Formula made = formula(dice, 4);
        CAPTURE(made.text);
        CHECK(run("KPI X = " + made.text + "\nMain").figures.at("X") == made.value);
    }
}

TEST_CASE("indentation and step numbers make the same blocks") {
    Dice dice{2};
    for (int round = 0; round < 100; ++round) {
        Blocks blocks;
        const double sum = blocks.add(dice, "", 1);
        CAPTURE(blocks.numbered);
        CHECK(run(blocks.indented).figures.at("Total") == sum);
        CHECK(run(blocks.numbered).figures.at("Total") == sum);
    }
}

TEST_CASE("neither letter case nor polling changes the story") {
    Dice dice{3};
    for (std::uint64_t seed = 1; seed <= 12; ++seed) {
        const std::string text = example(dice);
        std::string shouted = text;
        for (char& c : shouted) c = dice.below(2) == 0 ? static_cast<char>(std::toupper(c)) : c;
        CHECK(hawser::text::lower(trace_of(text, seed, false)) == hawser::text::lower(trace_of(shouted, seed, true)));
    }
}

TEST_CASE("a damaged model is refused with a place, fails with a time, or runs") {
    Dice dice{4};
    int refused = 0;
    int ran = 0;
    for (int round = 0; round < 300; ++round) {
        std::vector<std::string> parts = hawser::text::split(example(dice), round % 2 == 0 ? '\n' : ' ');
        const std::string other = parts[dice.below(parts.size())];
        parts[dice.below(parts.size())] = other;
        std::string text;
        for (const std::string& part : parts) text.append(part).append(round % 2 == 0 ? "\n" : " ");
        CAPTURE(text);
        try {
            static_cast<void>(trace_of(text, 1, false));
            ++ran;
        } catch (const hawser::InputError& error) {
            ++refused;
            CHECK(std::string{error.what()} == Has{"^"});
        } catch (const hawser::ModelError& error) {
            CHECK(std::string{error.what()}.starts_with("t="));
        }
    }
    CHECK(refused > 50);
    CHECK(ran > 20);
}
