#include <hawser/terminal_models/bulk/schedule.hpp>
#include <hawser/terminal_models/scenario/units.hpp>
#include "bulk/lists/calls.hpp"

namespace hawser::bulk {

std::vector<DatedCall> read_calls(std::string_view text, const std::string& source,
                                  const std::vector<Customer>& customers, Side side,
                                  std::optional<scenario::DateOrder> order) {
    const lists::Uses uses{.side = side, .customers = customers.size() > 1};
    return lists::read_list(text, source, {.key = to_string(side), .order = order}, uses, customers, {},
                            customers.front().loads[side].mean())
        .calls;
}

void set_schedules(Terminal& terminal, PerSide<std::optional<std::vector<DatedCall>>> lists) {
    constexpr double day = 24 * scenario::seconds_per_hour;
    std::optional<scenario::Moment> origin;
    for (const Side side : both_sides) {
        if (!lists[side] || lists[side]->empty()) continue;
        const scenario::Moment first = lists[side]->front().arrival;
        const scenario::Moment own{terminal.start.value_or(std::floor(first.local / day) * day), first.offset};
        if (!origin || own.local - own.offset < origin->local - origin->offset) origin = own;
    }
    if (origin) terminal.start = origin->local;
    const double zero = origin ? origin->local - origin->offset : 0;
    for (const Side side : both_sides) {
        if (!lists[side]) continue;
        std::vector<Call>& schedule = terminal.sides[side].schedule.emplace();
        for (DatedCall& dated : *lists[side]) {
            dated.call.arrival = (dated.arrival.local - dated.arrival.offset - zero) / scenario::seconds_per_hour;
            if (dated.call.arrival >= 0) schedule.push_back(std::move(dated.call));
        }
    }
}

}  // namespace hawser::bulk
