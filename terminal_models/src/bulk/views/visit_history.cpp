#include "bulk/views/visit_history.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <cctype>
#include <hawser/terminal_models/detail/bulk/rules/stockyard.hpp>
#include <map>

namespace hawser::bulk {

using enum Event::Kind;

std::string heading(std::string name) {
    std::replace_if(name.begin(), name.end(), [](char c) { return c == '_' || c == '.'; }, ' ');
    name[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(name[0])));
    return name;
}

std::vector<Recording::Span> VisitHistory::work_between(Time from, Time until, Time end) const {
    end = std::min(end, at(finish));  // A halt while the belt runs out is never lifted.
    std::vector<Recording::Span> spans;
    const auto add = [&](Time begin, Time stop, Activity activity) {
        if (begin < std::min(stop, end)) spans.push_back({begin, std::min(stop, end), activity, label});
    };
    Time clock = at(start);
    Time done = 0;
    for (std::size_t i = 0; i <= halts.size() && clock < end && done < until; ++i) {
        const auto [halt, go_on] = i < halts.size() ? halts[i] : std::pair{forever, forever};
        if (halt < at(start)) continue;
        add(clock + std::max(0.0, from - done), std::min(halt, clock + (until - done)), Activity::working);
        done += halt - clock;
        if (done >= from && done < until) add(halt, go_on, Activity::stopped);
        clock = go_on;
    }
    return spans;
}

std::vector<Recording::Span> VisitHistory::stay(Time end) const {
    std::vector<Recording::Span> spans;
    const auto add = [&](Time from, Time until, Activity activity) {
        if (from + 1e-9 < std::min(until, end)) spans.push_back({from, std::min(until, end), activity, {}});
    };
    const Time alongside = std::min(at(berth) + transit + visit.approach, at(start));
    const Time prepared = std::min(alongside + visit.preparation, at(start));
    add(called, at(berth), Activity::waiting);
    add(at(berth), alongside, Activity::moving);
    add(alongside, prepared, Activity::preparing);
    add(prepared, at(start), Activity::stopped);
    const std::vector<Recording::Span> work = work_between(0, forever, end);
    spans.insert(spans.end(), work.begin(), work.end());
    add(at(finish), at(finish) + visit.departure, Activity::moving);
    add(at(finish) + visit.departure, at(depart), Activity::waiting);
    // A vehicle with a process of its own may be quicker than its visit says.
    std::erase_if(spans, [this](const Recording::Span& span) { return span.from >= at(depart); });
    for (Recording::Span& span : spans) span.until = std::min(span.until, at(depart));
    return spans;
}

std::string customers_of(const Terminal& terminal, const Visit& visit) {
    std::string customers;
    for_each_parcel(visit, [&](const Visit& parcel) {
        customers += (customers.empty() ? "" : " + ") + terminal.customers[parcel.customer].name;
    });
    return customers;
}

std::vector<Lot> first_piles(const Terminal& terminal, const Log& log) {
    if (log.first_piles) return *log.first_piles;
    const Stockyard initial{terminal};
    std::vector<Lot> piles;
    for (std::size_t customer = 0; customer < terminal.customers.size(); ++customer) {
        for (const std::size_t strip : terminal.customers[customer].strips)
            piles.push_back({strip, initial.taken(customer, strip), customer});
    }
    return piles;
}

std::vector<VisitHistory> histories_of(const Terminal& terminal, const Log& log) {
    std::vector<VisitHistory> histories;
    std::map<std::pair<Side, std::uint32_t>, std::size_t> positions;
    for (const Event& event : log.events) {
        const Visit& visit = event.visit;
        if (positions.try_emplace({visit.side, visit.number}, histories.size()).second) {
            VisitHistory& history = histories.emplace_back();
            const SideData& data = terminal.sides[visit.side];
            if (data.schedule) {
                history.label = (*data.schedule)[visit.number - 1].name;
                history.measured = (*data.schedule)[visit.number - 1].measured;
            }
            if (visit.number <= log.measured[visit.side].size())
                history.measured = log.measured[visit.side][visit.number - 1];
            if (visit.number <= log.names[visit.side].size()) history.label = log.names[visit.side][visit.number - 1];
            if (history.label.empty()) history.label = fmt::format("{} {}", heading(data.words.vehicle), visit.number);
            if (terminal.uses_channel(visit.side)) history.transit = terminal.channel->transit;
        }
        VisitHistory& history = histories[positions.at({visit.side, visit.number})];
        history.visit = visit;  // A vehicle's own process may change its times.
        history.times.at(static_cast<std::size_t>(event.kind)) = event.time;
    }
    for (const auto& [time, order] : log.orders) {
        VisitHistory& history = histories[positions.at({order.job->visit.side, order.job->visit.number})];
        if (order.kind == Order::Kind::serve) history.called = time;
        if (order.kind == Order::Kind::serve || order.kind == Order::Kind::set_out) history.job = order.job;
        if (order.kind == Order::Kind::halt) history.halts.emplace_back(time, forever);
        if (order.kind == Order::Kind::go_on) history.halts.back().second = time;
    }
    return histories;
}

}  // namespace hawser::bulk
