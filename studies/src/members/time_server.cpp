#include "members/time_server.hpp"
#include <fmt/format.h>
#include <algorithm>
#include "members/terms.hpp"

namespace hawser::detail {

TimeServer::TimeServer(const std::vector<std::string>& names, const Federation::Run& run, AskMember ask_member)
    : run_(run), ask_member_(std::move(ask_member)), turns_(names.size()), counts_{{"server"}, {}} {
    counts_.names.insert(counts_.names.end(), names.begin(), names.end());
    counts_.from_to.assign(counts_.names.size(), std::vector<std::uint64_t>(counts_.names.size()));
}

void TimeServer::take_news(Packet& packet) {
    for (LogEntry& entry : std::exchange(packet.log, {})) log_.push_back(std::move(entry));
    for (const TracedStep& step : std::exchange(packet.steps, {})) {
        if (run_.trace == nullptr) break;
        run_.trace->record({step.time,
                            {step.file.empty() ? nullptr : step.file.c_str(), step.line},
                            step.subject,
                            step.action,
                            step.detail,
                            step.data});
    }
}

void TimeServer::count(std::size_t a, std::size_t b) {
    ++counts_.from_to[a][b];
    ++counts_.from_to[b][a];
}

// A member runs on without asking until another can be due.
Turn TimeServer::horizon_of(std::size_t member) const {
    Turn horizon = stopped_ ? Turn{-1} : last_turn_;
    for (std::size_t other = 0; other < turns_.size(); ++other) {
        if (other != member) horizon = std::min(horizon, turns_[other]);
    }
    return horizon;
}

// The first failure ends the run, also if a member catches it on its way out.
Packet TimeServer::ask(std::size_t member, Packet request) {
    if (!failure_) {
        Packet answer = ask_member_(member, std::move(request));
        take_news(answer);
        if (answer.kind == Packet::Kind::failure && !failure_) failure_ = answer.payload;
        stopped_ = stopped_ || answer.kind == Packet::Kind::stop;
        turns_[member] = answer.turn;
        baton_ = answer.baton;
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
                        format_number(message.baton.now), counts_.names[from + 1], counts_.names[to + 1], deepest);
    }
    take_news(message);
    count(from + 1, to + 1);
    Packet answer = ask(to, std::move(message));
    --depth_;
    answer.turn = horizon_of(from);
    return answer;
}

std::string TimeServer::command(std::size_t member, Packet::Kind kind) {
    count(0, member + 1);
    Packet answer = ask(member, {kind, baton_, horizon_of(member)});
    if (failure_) throw ModelError(*failure_);
    return std::move(answer.payload);
}

Federation::Outcome TimeServer::run() {
    const Time until = run_.until;
    const Turn end{std::min(until, std::numeric_limits<Time>::max()), UINT64_MAX, 0};
    std::vector<Terms> terms;
    terms.reserve(turns_.size());
    for (std::size_t member = 0; member < turns_.size(); ++member)
        terms.push_back(Bytes{command(member, Packet::Kind::open)}.take<Terms>());
    check_terms({counts_.names.begin() + 1, counts_.names.end()}, terms);
    last_turn_ = end;
    while (!stopped_) {
        const auto first = std::min_element(turns_.begin(), turns_.end());
        if (first == turns_.end() || !(*first < end)) break;
        if (run_.pacemaker != nullptr) {
            run_.pacemaker->run_until(first->time);
            last_turn_.time = first->time;
        }
        command(static_cast<std::size_t>(first - turns_.begin()), Packet::Kind::grant);
    }
    if (!stopped_ && until != forever) {
        if (run_.pacemaker != nullptr) run_.pacemaker->run_until(until);
        baton_.now = until;
    }

    Federation::Outcome outcome;
    outcome.end = baton_.now;
    for (std::size_t member = 0; member < turns_.size(); ++member) {
        outcome.figures.add(Bytes{command(member, Packet::Kind::close)}.take<Figures>());
    }
    outcome.log = std::move(log_);
    outcome.messages = counts_;
    return outcome;
}

}  // namespace hawser::detail
