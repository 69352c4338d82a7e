#include <fmt/format.h>
#include <hawser/terminal_models/bulk/data/messages.hpp>
#include <tuple>

namespace hawser::bulk {

bool comes_before(const Event& a, const Event& b) {
    return std::tie(a.time, a.visit.side, a.visit.number, a.kind) <
           std::tie(b.time, b.visit.side, b.visit.number, b.kind);
}

bool comes_before_in_instant(const Order& a, const Order& b) {
    const auto rank = [](const Order& order) {
        return std::pair{order.job->visit.side, order.kind == Order::Kind::set_out ? order.job->visit.number : 0};
    };
    return rank(a) < rank(b);
}

std::string to_string(Event::Kind kind) {
    constexpr std::array names{"turned away", "arrive", "berth", "start", "finish", "depart", "clear"};
    return names.at(static_cast<std::size_t>(kind));
}

std::string to_string(const Order& order) {
    constexpr std::array names{"serve", "halt", "go on with", "set out"};
    return fmt::format("{} {}", names.at(static_cast<std::size_t>(order.kind)), to_string(order.job->visit));
}

std::string to_string(const Event& event) {
    return fmt::format("{} {}{}", to_string(event.kind), to_string(event.visit),
                       event.kind >= Event::Kind::berth ? fmt::format(" at {}", event.place + 1) : "");
}

}  // namespace hawser::bulk
