// Grants control, routes the members' messages and counts them.
#pragma once

#include "members/protocol.hpp"

namespace hawser::detail {

class TimeServer : Pinned {
public:
    TimeServer(const std::vector<std::string>& names, const Federation::Run& run, AskMember ask_member);

    /// Throws ModelError if a member fails.
    Federation::Outcome run();
    /// A message from the member that has control.
    Packet route(std::size_t from, Packet message);

private:
    Packet ask(std::size_t member, Packet request);
    std::string command(std::size_t member, Packet::Kind kind);
    [[nodiscard]] Turn horizon_of(std::size_t member) const;
    void take_news(Packet& packet);
    void count(std::size_t a, std::size_t b);

    Federation::Run run_;
    AskMember ask_member_;
    std::vector<LogEntry> log_;
    std::vector<Turn> turns_;
    Turn last_turn_;
    Baton baton_;
    MessageCounts counts_;
    int depth_ = 0;
    bool stopped_ = false;
    std::optional<std::string> failure_;
};

}  // namespace hawser::detail
