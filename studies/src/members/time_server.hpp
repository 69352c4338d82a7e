// The time server, which grants control to one member at a time, and routes and counts their messages.
#pragma once

#include "members/protocol.hpp"

namespace hawser::detail {

class TimeServer : Pinned {
public:
    TimeServer(const std::vector<std::string>& names, const Federation::Run& run, CallMember call_member);

    /// Throws ModelError if a member fails. `simulations` are those of the members in this process, for the snapshots
    /// of a pacemaker.
    Federation::Outcome run(std::span<Simulation* const> simulations = {});
    /// Delivers a message from the member that has control, and replaces the message by the answer.
    void route(std::size_t from, Packet& packet);

private:
    class Pacemaker;
    static constexpr std::size_t nobody = SIZE_MAX;

    void call(std::size_t member, Packet& packet);
    void command(std::size_t member, Packet& packet);
    template <class Answer>
    Answer ask(std::size_t member, Packet::Kind kind);
    /// `nobody` if the run is over.
    [[nodiscard]] std::size_t next_member() const;
    void grant(std::size_t member);
    [[nodiscard]] TraceSink* trace_sink() const;
    [[nodiscard]] const EventKey& horizon_of(std::size_t member) const;
    void take_log_and_trace(Packet& packet);
    [[nodiscard]] MessageCounts counts() const;

    Federation::Run run_;
    CallMember call_member_;
    std::vector<LogEntry> log_;
    std::vector<EventKey> next_events_;
    EventKey end_;
    EventKey limit_ = end_;  // No horizon lies beyond it.
    SharedClock clock_;
    std::vector<std::string> names_{"server"};
    std::vector<std::uint64_t> requests_;  // By sender and addressee, as in MessageCounts.
    Packet grant_;                         // Kept, since most packets are grants.
    int depth_ = 0;
    bool stopped_ = false;
    std::optional<std::string> failure_;
};

}  // namespace hawser::detail
