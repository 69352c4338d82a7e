// Runs member models under a time server, after Duinkerken, Ottjes and Lodewijks. The member with the earliest event
// has control, and ties go to the event generated first, so the result equals that of a single simulation.
#pragma once

#include <hawser/studies/members/member.hpp>
#include <memory>
#include <vector>

namespace hawser {

struct LogEntry {
    Time time = 0;
    std::string member;
    std::string text;
    std::string bytes;

    /// The logged value, which must be of type `Entry`.
    template <class Entry>
    [[nodiscard]] Entry as() const {
        return detail::Bytes{bytes}.take<Entry>();
    }

    auto fields() { return std::tie(time, member, text, bytes); }
    friend bool operator==(const LogEntry&, const LogEntry&) = default;
};

/// Message counts by sender and addressee, with the time server first. Every message has an answer, so the table is
/// symmetric.
struct MessageCounts {
    std::vector<std::string> names;
    std::vector<std::vector<std::uint64_t>> from_to;

    [[nodiscard]] std::uint64_t total() const;
    [[nodiscard]] std::vector<std::vector<std::string>> rows() const;

    auto fields() { return std::tie(names, from_to); }
    friend bool operator==(const MessageCounts&, const MessageCounts&) = default;
};

namespace detail {

struct Briefing {
    std::string layout;
    std::string bytes;

    auto fields() { return std::tie(layout, bytes); }
};

/// An empty `briefing_layout` accepts any briefing.
void play_member(std::string_view name, std::string_view briefing_layout,
                 const std::function<std::unique_ptr<Member>(const std::string&)>& make);

}  // namespace detail

class Federation {
public:
    struct Run {
        std::uint64_t seed = 1;
        std::uint64_t replication = 0;
        Time until = forever;
        bool keep_log = false;
        TraceSink* trace = nullptr;  ///< In a distributed run, the first rank's sink gets the trace.
        /// A simulation that runs each event of a member as an event of its own. A Pace of that simulation then paces
        /// the members. Its trace shows them too, and in one process so does its snapshot.
        Simulation* pacemaker = nullptr;
    };
    struct Outcome {
        Figures figures;  ///< The figures of all members, in their order.
        Time end = 0;
        MessageCounts messages;
        std::vector<LogEntry> log;
        std::vector<std::string> guests{};  ///< The members that other programs played.

        auto fields() { return std::tie(figures, end, messages, log, guests); }
    };

    /// Each run makes a new member from copies of the arguments.
    template <class Kind, class... Args>
    void add(std::string name, Args... args) {
        add_factory(std::move(name), [... args = std::move(args)] { return std::make_unique<Kind>(args...); });
    }

    template <class Kind, class... Args>
    void replace(std::string_view name, Args... args) {
        factories_[position_of(name)] = [... args = std::move(args)] { return std::make_unique<Kind>(args...); };
    }
    /// Sets what a program that plays a member is told before each run. A briefing follows the rules of a message.
    template <class Briefing>
    void brief(const Briefing& briefing) {
        briefing_ = {detail::message_type<Briefing>().layout, detail::bytes_of(briefing)};
    }

    /// Runs all members in this process. A member's failure is a ModelError that names the member.
    [[nodiscard]] Outcome run(const Run& run) const;

    /// Call on every rank that is not in `play_member`. The first rank is the time server, and the others take the
    /// remaining members in order. All ranks return the same outcome, or throw the same error.
    [[nodiscard]] Outcome run_distributed(const Run& run) const;
    /// Throws InputError for a wrong number of ranks, as `run_distributed` does.
    void check_ranks() const;

private:
    using Factory = std::function<std::unique_ptr<Member>()>;

    void add_factory(std::string name, Factory factory);
    [[nodiscard]] std::size_t position_of(std::string_view name) const;

    std::vector<std::string> names_;
    std::vector<Factory> factories_;
    detail::Briefing briefing_;
};

/// Replaces one member of a federation in another program, which mpirun must have started first, for all of that
/// program's runs. The other program reports failures. Throws InputError if there is no such program.
template <class Kind, class... Args>
void play_member(std::string_view name, Args... args) {
    detail::play_member(name, {}, [&](const std::string& /*briefing*/) { return std::make_unique<Kind>(args...); });
}

/// As `play_member`, but `make` builds the member from the federation's briefing.
template <class Briefing, class Make>
void play_briefed_member(std::string_view name, Make make) {
    detail::play_member(name, detail::message_type<Briefing>().layout,
                        [&](const std::string& bytes) { return make(detail::Bytes{bytes}.take<Briefing>()); });
}

}  // namespace hawser
