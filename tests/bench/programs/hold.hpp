// The hold model: processes only wait, 10 million times in all. Its programs take PROCESSES DELAYS, and print the
// waits.
#pragma once

#include <string_view>

namespace hold_model {

inline constexpr long waits = 10'000'000;

/// Calls `run` with what turns a source of exponential values into a delay. Each has a mean of 1.
template <class Run>
void with_delays(std::string_view name, Run run) {
    if (name == "equal") {
        run([](auto /*draw*/) { return 1.0; });
    } else if (name == "skewed") {  // Half are below 0.06, and one in a thousand is above 55.
        run([](auto draw) {
            const double value = draw();
            return value * value * value / 6;
        });
    } else {
        run([](auto draw) { return draw(); });
    }
}

}  // namespace hold_model
