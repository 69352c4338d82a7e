// A member's controller, which owns the member's simulation and its end of the protocol.
#pragma once

#include <map>
#include "members/protocol.hpp"

namespace hawser::detail {

class Controller final : Pinned, TraceSink {
public:
    Controller(RunSetup run, std::size_t own, std::function<std::unique_ptr<Member>()> factory, CallServer call_server);

    /// Never throws: a failure is an answer.
    Packet handle(Packet request);

private:
    friend Member;

    /// An element that other members may control, until its process ends.
    struct Published final : Attachment {
        Actor* element = nullptr;
        void process_ended() override { element = nullptr; }
    };

    std::string serve(Packet& request);
    std::string deliver(Packet& message);
    void record(const TraceEntry& entry) override;
    [[nodiscard]] Packet with_log_and_trace(Packet packet);
    std::string call(std::string_view member, const MessageType& type, std::string payload);
    [[nodiscard]] EventKey next_event();
    [[nodiscard]] SharedClock clock() const;
    void take(const SharedClock& clock);

    RunSetup run_;
    const std::vector<std::string>& names_ = run_.names;
    std::size_t own_;
    std::function<std::unique_ptr<Member>()> factory_;
    CallServer call_server_;
    std::unique_ptr<Member> member_;  // Outlives the simulation, whose processes refer to it.
    Simulation sim_;
    Kernel& kernel_;
    struct Handler {
        std::uint64_t shape;
        std::function<std::string(std::string)> handle;
    };
    std::unordered_map<std::uint64_t, Handler> handlers_;
    DeclaredMessages declared_;
    std::map<std::string, Published> published_;
    EventKey horizon_;
    bool may_send_ = false;
    std::vector<LogEntry> log_;
    std::vector<PortableTraceEntry> steps_;
};

}  // namespace hawser::detail
