// A member's controller, which owns the member's simulation and its end of the protocol.
#pragma once

#include <deque>
#include <unordered_map>
#include "members/protocol.hpp"

namespace hawser::detail {

class Controller final : Pinned, TraceSink {
public:
    Controller(RunSetup run, std::size_t own, std::function<std::unique_ptr<Member>()> factory, CallServer call_server);

    /// Turns a request into its answer. Never throws: a failure is an answer.
    void handle(Packet& packet);

    [[nodiscard]] Simulation& sim() { return sim_; }

private:
    friend Member;

    /// An element that other members may control, until its process ends.
    struct Published final : Attachment {
        Actor* element = nullptr;
        void process_ended() override { element = nullptr; }
    };

    void serve(Packet& packet);
    void deliver(Packet& message);
    void open_or_close(Packet& packet);
    [[gnu::cold]] void describe_failure(Packet& packet) const;
    void record(const TraceEntry& entry) override;
    void hand_over_log_and_trace(Packet& packet);
    [[nodiscard]] Packet& next_packet();
    Bytes& send(std::string_view member, const MessageType& type);
    [[noreturn]] void refuse_call(std::string_view member) const;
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
        std::uint64_t id;
        std::uint64_t shape;
        std::function<void(Bytes&)> handle;
    };
    std::deque<Handler> handlers_;
    DeclaredMessages declared_;
    std::unordered_map<std::string, Published> published_;
    std::vector<std::unique_ptr<Packet>> packets_;  // One for each message that can be under way, to save allocations.
    std::size_t under_way_ = 0;
    EventKey horizon_;
    bool may_send_ = false;
    bool is_traced_ = false;
    std::vector<LogEntry> log_;
    std::vector<PortableTraceEntry> steps_;
};

}  // namespace hawser::detail
