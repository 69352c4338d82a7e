// Processes that announce vehicles and stoppages as their times come.
#pragma once

#include <hawser/pdl.hpp>
#include <hawser/terminal_models/bulk/data/messages.hpp>
#include <hawser/terminal_models/detail/bulk/generators/arrival_generators.hpp>

namespace hawser::bulk {

/// Gives `announce` each vehicle of one side that comes by itself.
struct Agent final : SimElement {
    Agent(const Terminal& terminal, Side side, std::function<void(const Booking&)> receiver)
        : arrivals(sim(), terminal, side), announce(std::move(receiver)) {}

    Process process() override {
        while (const std::optional<Booking> booking = arrivals.next()) {
            co_await advance_to(booking->known_at);
            announce(*booking);
        }
    }

    ArrivalGenerator arrivals;
    std::function<void(const Booking&)> announce;
};

/// Gives `announce` the beginning and the end of each breakdown or closure of one series.
struct Stoppage final : SimElement {
    Stoppage(Stoppages given, std::function<void(Outage)> receiver)
        : series(std::move(given)), announce(std::move(receiver)) {}

    Process process() override {
        for (auto period = series.next(); period.from != forever; period = series.next()) {
            co_await advance_to(period.from);
            for (const std::size_t machine : series.machines()) announce({machine, true});
            co_await advance_to(period.until);
            for (const std::size_t machine : series.machines()) announce({machine, false});
        }
    }

    Stoppages series;
    std::function<void(Outage)> announce;
};

}  // namespace hawser::bulk
