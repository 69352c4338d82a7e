// The packets between the time server and the members. Every request has one answer, and requests nest.
#pragma once

#include <hawser/studies/members/federation.hpp>

namespace hawser::detail {

/// Passed along with control, so that all members number their events and waits in one sequence.
struct SharedClock {
    Time now = 0;
    std::uint64_t events = 0;
    std::uint64_t waits = 0;

    /// As Entry::copy_to.
    void copy_to(SharedClock& other) const {
        auto time_bits = std::bit_cast<std::uint64_t>(now);
        std::uint64_t count = events;
        keep_apart(time_bits, count);
        other = {std::bit_cast<Time>(time_bits), count, waits};
    }
};

/// The entry's pointer to a file name cannot be sent, so `file` holds that name.
struct PortableTraceEntry {
    TraceEntry entry{.time = 0, .site = Site{}, .subject = {}, .action = {}, .detail = {}, .data = {}};
    std::string file;

    auto fields() {
        auto& [object, is_unnamed, quantity, at, text, awaited, by, is_first, is_early, position, rate, limit, flow,
               is_awaited] = entry.data;
        return std::tie(entry.time, file, entry.site.line, entry.subject, entry.action, entry.detail, object,
                        is_unnamed, quantity, at, text, awaited, by, is_first, is_early, position, rate, limit, flow,
                        is_awaited);
    }
};

struct DeclaredMessages {
    struct Sent {
        std::string to;
        MessageType type;
        auto fields() { return std::tie(to, type); }
    };

    std::vector<MessageType> takes;
    std::vector<Sent> sends;

    auto fields() { return std::tie(takes, sends); }
};

/// Returns an empty text if `to` takes the message as sent.
[[nodiscard]] std::string describe_mismatch(const MessageType& sent, std::string_view from, std::string_view to,
                                            const DeclaredMessages& declared_by_receiver);
/// Throws a ModelError that lists all mismatches.
void check_declared_messages(const std::vector<std::string>& names, const std::vector<DeclaredMessages>& declared);

struct MemberFigures {
    Figures first;
    Figures further;

    auto fields() { return std::tie(first, further); }
};

struct RunSetup {
    std::vector<std::string> names;
    std::uint64_t seed = 0;
    std::uint64_t replication = 0;
    bool keep_log = false;

    static RunSetup of(const std::vector<std::string>& names, const Federation::Run& run) {
        return {names, run.seed, run.replication, run.keep_log};
    }
    auto fields() { return std::tie(names, seed, replication, keep_log); }
};

/// A request, which its receiver turns into the answer.
struct Packet {
    enum class Kind : std::uint32_t {
        open,        ///< Make the member, and answer with its DeclaredMessages.
        grant,       ///< Run your next event, and then those before `next_event`.
        message,     ///< To the server for `member`, or from the server.
        close,       ///< Answer with your MemberFigures.
        end_of_run,  ///< Carries the outcome of the run, and has no answer.
        answer,      ///< From a member, `next_event` is its next event; from the server, the member's new horizon.
        stop,        ///< An answer from a member that has stopped the run.
        failure,     ///< An answer that tells why the run has failed.
    };

    Kind kind = Kind::answer;
    SharedClock clock{};
    EventKey next_event{};
    std::uint32_t member = 0;
    std::uint64_t id = 0;
    Bytes payload{};
    std::uint64_t shape = 0;
    bool is_traced = false;  // From the server: the run is traced from now on.
    // The member's entries since its last packet. Control always passes through the server, so entries stay in order.
    std::vector<LogEntry> log{};
    std::vector<PortableTraceEntry> steps{};

    [[nodiscard]] static Packet failure(std::string cause) {
        return {.kind = Kind::failure, .payload = Bytes{std::move(cause)}};
    }
    [[nodiscard]] bool is_answer() const { return kind >= Kind::answer; }
    [[nodiscard]] bool has_log_or_trace() const { return !log.empty() || !steps.empty(); }
    auto fields() { return std::tie(kind, clock, next_event, member, id, payload, shape, is_traced, log, steps); }
};

/// Sends a request, and replaces it by its answer.
using CallServer = std::function<void(Packet&)>;
using CallMember = std::function<void(std::size_t member, Packet&)>;

}  // namespace hawser::detail
