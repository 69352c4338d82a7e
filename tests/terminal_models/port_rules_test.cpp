// A port's own rules in C++.
#include <doctest/doctest.h>
#include <hawser/events.hpp>
#include <hawser/terminal_models/bulk/process/custom_parts.hpp>
#include <hawser/terminal_models/open.hpp>
#include <support/checks.hpp>

namespace {

// support/bay.hpp has the data of the hand calculations.
hawser::bulk::Terminal bay(const std::string& rules = "") {
    return hawser::scenario::open_bulk_terminal(HAWSER_SOURCE_DIR "/examples/port/bay.toml",
                                                {{"terminal.rules", rules}});
}

}  // namespace

TEST_CASE("a C++ program gives a scenario its own rules") {
    using namespace hawser;
    const bulk::Terminal terminal = bay();
    Simulation sim;
    bool is_open = false;
    schedule_at(sim, 7, [&] { is_open = true; });
    const port::Dispatcher::Rules rules{
        .rank = [](const port::Vehicle& vehicle) { return -vehicle.tonnes(); },
        .may_berth = [&](const port::Vehicle& /*vehicle*/, const port::Berth& /*berth*/) { return is_open; },
        .rate_of = [](const port::Machine& machine, const port::Vehicle& /*vehicle*/) { return 2 * machine.rate; }};
    const Figures figures = simulate_with(sim, terminal, bulk::Replacements{}.rules(rules));
    // Avocet is called at 7, and frees its berth at 20 for Dunlin. Brant frees the other at 26 for Curlew.
    CHECK(figures.at("inbound_wait_mean_h") == doctest::Approx((3 + 8 + 16) / 5.0));
    CHECK(figures.at("inbound_wait_cause.turn_h") == doctest::Approx(3 / 5.0));
}

TEST_CASE("a channel asks its own condition again after every event") {
    using namespace hawser;
    Simulation sim;
    bool is_calm = false;
    schedule_at(sim, 6.5, [&] { is_calm = true; });
    const auto rule = [&](const port::Visit& /*visit*/, port::Passage::Way way) {
        return is_calm || way == port::Passage::Way::out;
    };
    CHECK(simulate_with(sim, bay(), bulk::Replacements{}.may_set_out(rule)).at("inbound_wait_cause.channel_h") ==
          doctest::Approx(2.5 / 5));
}

TEST_CASE("a terminal that was opened with a rules file runs with it") {
    using namespace hawser;
    const bulk::Terminal terminal = bay(HAWSER_SOURCE_DIR "/examples/port/rules/contract.pdl");
    Simulation sim;
    CHECK(simulate_with(sim, terminal, {}).at("inbound_wait_mean_h") == doctest::Approx((15 + 31) / 5.0));
    Simulation other;
    CHECK_THROWS_AS(simulate_with(other, terminal, bulk::Replacements{}.rules({})), InputError);
}
