// Random failures of a machine, which come whether the machine works or not.
#pragma once

#include <hawser/terminal_models/port/machine.hpp>

namespace hawser::port {

/// Starts by itself, and draws from the stream "NAME.breakdowns". `between` counts from the end of a repair.
class Breakdowns : public SimElement {
public:
    Breakdowns(Machine& machine, Distribution between, Distribution repair)
        : machine_(machine), between_(std::move(between)), repair_(std::move(repair)) {
        SimElement::start(Site{});
    }
    void start(Site /*site*/ = {}) {}

private:
    Process process() override {
        Stream stream = sim().stream(machine_.name() + ".breakdowns");
        while (true) {
            co_await advance(between_.sample(stream, now()));
            machine_.break_down();
            co_await advance(repair_.sample(stream, now()));
            machine_.repair();
        }
    }

    Machine& machine_;
    Distribution between_;
    Distribution repair_;
};

}  // namespace hawser::port
