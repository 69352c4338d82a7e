// Generators of vehicles and stoppages, which all formulations share.
#pragma once

#include <hawser/engine/simulation/simulation.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>

namespace hawser::bulk {

/// Numbers the visits of one side and draws their loads and times.
class VisitMaker {
public:
    VisitMaker(Simulation& sim, const Terminal& terminal, Side side);

    [[nodiscard]] std::uint32_t draw_class();
    [[nodiscard]] Kilograms draw_load(std::size_t customer, Time now, std::uint32_t ship_class = 0);
    [[nodiscard]] Hull draw_hull(std::uint32_t ship_class, Time now);
    [[nodiscard]] Visit make(std::size_t customer, Kilograms load, Time arrival);

    /// The load of the next vehicle that is sent for. That load can be served.
    [[nodiscard]] Kilograms next_load(std::size_t customer, Time now) {
        if (next_loads_[customer] == 0) draw_next_load(customer, now);
        return next_loads_[customer];
    }
    /// The vehicle with `next_load`, which arrives its lead time after `from`.
    [[nodiscard]] Visit send_for(std::size_t customer, Time from);

private:
    void draw_next_load(std::size_t customer, Time now);

    const Terminal& terminal_;
    Side side_;
    std::uint32_t count_ = 0;
    std::vector<Stream> loads_;
    std::vector<Kilograms> next_loads_;
    Stream lead_times_;
    Stream approaches_;
    Stream preparations_;
    Stream departures_;
    Stream classes_;
    Stream hulls_;
    Distribution class_shares_;
    std::vector<std::pair<std::uint32_t, Hull>> next_ships_;  // Beside `next_loads_`.
};

/// A vehicle that comes by itself, as it is announced to the terminal.
struct Booking {
    Time known_at = 0;
    Visit visit;
    bool turned_away = false;       ///< The vehicle can never be served.
    std::vector<Visit> sent_for{};  ///< On the other side, in the modes where one side drives the other.
};

class ArrivalGenerator {
public:
    ArrivalGenerator(Simulation& sim, const Terminal& terminal, Side side);

    /// Bookings come in order of time; nothing follows the last booking.
    [[nodiscard]] std::optional<Booking> next();

private:
    [[nodiscard]] std::optional<Visit> next_visit();
    [[nodiscard]] Visit visit_of(const Call& call);
    void send_for_other_side(Booking& booking);
    void send_for_blends(Booking& booking);

    const Terminal& terminal_;
    Side side_;
    VisitMaker maker_;
    Stream intervals_;
    Stream customers_;
    Distribution customer_shares_;
    Time last_arrival_ = 0;
    std::size_t rows_read_ = 0;
    std::size_t next_blend_ = 0;
    std::optional<VisitMaker> other_side_;
    std::vector<Kilograms> unmatched_;  // Per customer: booked here, less what was sent for on the other side.
};

/// One series of stoppages: the breakdowns of a machine or of several together, or a closure that may repeat.
class Stoppages {
public:
    struct Period {
        Time from;
        Time until;
    };

    /// Every series of a terminal.
    static std::vector<Stoppages> of(Simulation& sim, const Terminal& terminal);

    [[nodiscard]] const std::vector<std::size_t>& machines() const { return machines_; }
    /// After the last period, `from` is `forever`.
    [[nodiscard]] Period next();

private:
    std::vector<std::size_t> machines_;
    const Closure* closure_ = nullptr;
    const Breakdowns* breakdowns_ = nullptr;
    std::optional<Stream> stream_;
    double count_ = 0;
    Time last_end_ = 0;
};

}  // namespace hawser::bulk
