#include "members/time_server.hpp"
#include <fmt/format.h>
#include <algorithm>

namespace hawser::detail {

TimeServer::TimeServer(const std::vector<std::string>& names, const Federation::Run& run, CallMember call_member)
    : run_(run), call_member_(std::move(call_member)), next_events_(names.size()), counts_{{"server"}, {}} {
    counts_.names.insert(counts_.names.end(), names.begin(), names.end());
    counts_.from_to.assign(counts_.names.size(), std::vector<std::uint64_t>(counts_.names.size()));
}

void TimeServer::take_log_and_trace(Packet& packet) {
    for (LogEntry& entry : std::exchange(packet.log, {})) log_.push_back(std::move(entry));
    for (auto& [entry, file] : std::exchange(packet.steps, {})) {
        entry.site.file = file.empty() ? nullptr : file.c_str();
        if (run_.trace != nullptr) run_.trace->record(entry);
    }
}

void TimeServer::count(std::size_t a, std::size_t b) {
    ++counts_.from_to[a][b];
    ++counts_.from_to[b][a];
}

// A member runs on without asking until another can be due.
EventKey TimeServer::horizon_of(std::size_t member) const {
    EventKey horizon = stopped_ ? EventKey{-1} : run_limit_;
    for (std::size_t other = 0; other < next_events_.size(); ++other) {
        if (other != member) horizon = std::min(horizon, next_events_[other]);
    }
    return horizon;
}

// The first failure ends the run, even if a member catches the exception.
Packet TimeServer::call(std::size_t member, Packet request) {
    if (!failure_) {
        Packet answer = call_member_(member, std::move(request));
        take_log_and_trace(answer);
        if (answer.kind == Packet::Kind::failure && !failure_) failure_ = answer.payload;
        stopped_ = stopped_ || answer.kind == Packet::Kind::stop;
        next_events_[member] = answer.next_event;
        clock_ = answer.clock;
        if (!failure_) return answer;
    }
    return {.kind = Packet::Kind::failure, .payload = *failure_};
}

Packet TimeServer::route(std::size_t from, Packet message) {
    constexpr int deepest = 100;
    const std::size_t to = message.member;
    if (++depth_ > deepest && !failure_) {
        failure_ =
            fmt::format("t={}: members {} and {} answer messages with messages, {} deep; let a process send instead",
                        format_number(message.clock.now), counts_.names[from + 1], counts_.names[to + 1], deepest);
    }
    take_log_and_trace(message);
    count(from + 1, to + 1);
    Packet answer = call(to, std::move(message));
    --depth_;
    answer.next_event = horizon_of(from);
    return answer;
}

std::string TimeServer::command(std::size_t member, Packet::Kind kind) {
    count(0, member + 1);
    Packet answer = call(member, {kind, clock_, horizon_of(member)});
    if (failure_) throw ModelError(*failure_);
    return std::move(answer.payload);
}

Federation::Outcome TimeServer::run() {
    const Time until = run_.until;
    const EventKey end{std::min(until, std::numeric_limits<Time>::max()), UINT64_MAX, 0};
    std::vector<DeclaredMessages> declared;
    declared.reserve(next_events_.size());
    for (std::size_t member = 0; member < next_events_.size(); ++member)
        declared.push_back(Bytes{command(member, Packet::Kind::open)}.take<DeclaredMessages>());
    check_declared_messages({counts_.names.begin() + 1, counts_.names.end()}, declared);
    run_limit_ = end;
    while (!stopped_) {
        const auto first = std::min_element(next_events_.begin(), next_events_.end());
        if (first == next_events_.end() || !(*first < end)) break;
        if (run_.pacemaker != nullptr) {
            run_.pacemaker->run_until(first->time);
            run_limit_.time = first->time;
        }
        command(static_cast<std::size_t>(first - next_events_.begin()), Packet::Kind::grant);
    }
    if (!stopped_ && until != forever) {
        if (run_.pacemaker != nullptr) run_.pacemaker->run_until(until);
        clock_.now = until;
    }

    const Time end_time = clock_.now;
    Figures figures;
    for (std::size_t member = 0; member < next_events_.size(); ++member)
        figures.add(Bytes{command(member, Packet::Kind::close)}.take<Figures>());
    return {std::move(figures), end_time, counts_, std::move(log_)};
}

}  // namespace hawser::detail
