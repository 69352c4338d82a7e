// One member's end of the protocol: its simulation, and all its communication.
#pragma once

#include <map>
#include "members/protocol.hpp"

namespace hawser::detail {

class Controller final : Pinned, TraceSink {
public:
    Controller(Opening run, std::size_t own, std::function<std::unique_ptr<Member>()> recipe, AskServer ask_server);

    /// Never throws: a failure is an answer.
    Packet handle(Packet request);

private:
    friend Member;

    /// An element that others may control. It knows when its process has ended.
    struct Published final : Attachment {
        Actor* element = nullptr;
        void process_ended() override { element = nullptr; }
    };

    std::string serve(Packet& request);
    std::string deliver(Packet& message);
    [[nodiscard]] std::string open();
    void record(const TraceEntry& entry) override;
    [[nodiscard]] Packet with_news(Packet packet);
    Actor& published(const std::string& name);
    std::string call(std::string_view member, const MessageType& type, std::string payload);
    [[nodiscard]] Turn next_turn();
    [[nodiscard]] Baton baton() const;
    void take(const Baton& baton);

    Opening run_;
    const std::vector<std::string>& names_ = run_.names;
    std::size_t own_;
    std::function<std::unique_ptr<Member>()> recipe_;
    AskServer ask_server_;
    std::unique_ptr<Member> member_;  // Outlives the simulation, whose processes refer to it.
    Simulation sim_;
    Kernel& kernel_;
    struct Handler {
        std::uint64_t shape;
        std::function<std::string(std::string)> handle;
    };
    std::unordered_map<std::uint64_t, Handler> handlers_;
    Terms terms_;
    std::map<std::string, Published> published_;
    Turn horizon_;
    bool may_send_ = false;
    std::vector<LogEntry> log_;
    std::vector<TracedStep> steps_;
};

}  // namespace hawser::detail
