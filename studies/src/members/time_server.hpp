// The time server, which grants control to one member at a time, and routes and counts their messages.
#pragma once

#include "members/protocol.hpp"

namespace hawser::detail {

class TimeServer : Pinned {
public:
    TimeServer(const std::vector<std::string>& names, const Federation::Run& run, CallMember call_member);

    /// Throws ModelError if a member fails.
    Federation::Outcome run();
    /// Delivers a message from the member that has control, and returns the answer.
    Packet route(std::size_t from, Packet message);

private:
    Packet call(std::size_t member, Packet request);
    std::string command(std::size_t member, Packet::Kind kind);
    [[nodiscard]] EventKey horizon_of(std::size_t member) const;
    void take_log_and_trace(Packet& packet);
    void count(std::size_t a, std::size_t b);

    Federation::Run run_;
    CallMember call_member_;
    std::vector<LogEntry> log_;
    std::vector<EventKey> next_events_;
    EventKey run_limit_;
    SharedClock clock_;
    MessageCounts counts_;
    int depth_ = 0;
    bool stopped_ = false;
    std::optional<std::string> failure_;
};

}  // namespace hawser::detail
