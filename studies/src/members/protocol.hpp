// What passes between the time server and the members. Every request has one answer, and requests nest.
#pragma once

#include <hawser/studies/members/federation.hpp>

namespace hawser::detail {

/// A member's next event, in the order of events of one simulation.
struct Turn {
    Time time = forever;
    std::uint64_t timed = 1;  // A wait that is over goes first.
    std::uint64_t order = 0;

    friend bool operator<(const Turn& a, const Turn& b) {
        return std::tie(a.time, a.timed, a.order) < std::tie(b.time, b.timed, b.order);
    }
};

/// Travels with control, so that all members number their events and waits as one.
struct Baton {
    Time now = 0;
    std::uint64_t events = 0;
    std::uint64_t waits = 0;
};

/// A TraceEntry that can travel.
struct TracedStep {
    Time time = 0;
    std::string file;
    unsigned line = 0;
    std::string subject;
    Action action{};
    std::string detail;
    TraceData data;

    auto fields() {
        auto& [object, is_unnamed, quantity, at, text, awaited, by, is_first, is_early] = data;
        return std::tie(time, file, line, subject, action, detail, object, is_unnamed, quantity, at, text, awaited, by,
                        is_first, is_early);
    }
};

/// The messages that a member has declared.
struct Terms {
    struct Sent {
        std::string to;
        MessageType type;
        auto fields() { return std::tie(to, type); }
    };

    std::vector<MessageType> takes;
    std::vector<Sent> sends;

    auto fields() { return std::tie(takes, sends); }
};

/// What a member needs to know of a run.
struct Opening {
    std::vector<std::string> names;
    std::uint64_t seed = 0;
    std::uint64_t replication = 0;
    bool keep_log = false;
    bool traced = false;

    static Opening of(const std::vector<std::string>& names, const Federation::Run& run) {
        return {names, run.seed, run.replication, run.keep_log, run.trace != nullptr};
    }
    auto fields() { return std::tie(names, seed, replication, keep_log, traced); }
};

struct Packet {
    enum class Kind : std::uint32_t {
        open,     ///< Make the member, and give its Terms.
        grant,    ///< Run while your next event is before `turn`.
        message,  ///< To the server for `member`, or from the server.
        close,    ///< Give your figures.
        dismiss,  ///< The run is over: here is its outcome. It has no answer.
        answer,   ///< From a member, `turn` is its next event; from the server, the member's new horizon.
        stop,     ///< An answer from a member that has stopped the run.
        failure,  ///< An answer that tells why the run has failed.
    };

    Kind kind = Kind::answer;
    Baton baton{};
    Turn turn{};
    std::uint32_t member = 0;
    std::uint64_t id = 0;
    std::string payload{};
    std::uint64_t shape = 0;
    // What a member has to tell since its last packet. As control passes the server each time, they arrive in order.
    std::vector<LogEntry> log{};
    std::vector<TracedStep> steps{};

    [[nodiscard]] bool is_answer() const { return kind >= Kind::answer; }
    auto fields() { return std::tie(kind, baton, turn, member, id, payload, shape, log, steps); }
};

/// Sends a request and gives its answer.
using AskServer = std::function<Packet(Packet)>;
using AskMember = std::function<Packet(std::size_t member, Packet)>;

}  // namespace hawser::detail
