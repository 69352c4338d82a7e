// Member models under a time server, after Duinkerken, Ottjes and Lodewijks. One member has control at a time: the
// one with the smallest event time, and of equals the first generated. So the result is that of one simulation.
#pragma once

#include <cstdint>
#include <functional>
#include <hawser/studies/members/member.hpp>
#include <memory>
#include <string>
#include <tuple>
#include <vector>

namespace hawser {

struct LogEntry {
    Time time = 0;
    std::string member;
    std::string text;
    std::string bytes;

    /// The value that was logged, which must be of this type.
    template <class Entry>
    [[nodiscard]] Entry as() const {
        return detail::Bytes{bytes}.take<Entry>();
    }

    auto fields() { return std::tie(time, member, text, bytes); }
    friend bool operator==(const LogEntry&, const LogEntry&) = default;
};

/// Messages by sender and addressee. The first name is the time server's. Every message has an answer, so the table
/// is symmetric.
struct MessageCounts {
    std::vector<std::string> names;
    std::vector<std::vector<std::uint64_t>> from_to;

    [[nodiscard]] std::uint64_t total() const;
    /// With a header row, for write_columns or a report.
    [[nodiscard]] std::vector<std::vector<std::string>> rows() const;

    auto fields() { return std::tie(names, from_to); }
    friend bool operator==(const MessageCounts&, const MessageCounts&) = default;
};

class Federation {
public:
    struct Run {
        std::uint64_t seed = 1;
        std::uint64_t replication = 0;
        Time until = forever;
        bool keep_log = false;
        TraceSink* trace = nullptr;  ///< Give one on every rank or on none; the first rank's gets the steps.
    };
    struct Outcome {
        Figures figures;  ///< Those of all members, in their order.
        Time end = 0;
        MessageCounts messages;
        std::vector<LogEntry> log;

        auto fields() { return std::tie(figures, end, messages, log); }
    };

    /// Each run makes a new member from copies of the arguments.
    template <class Kind, class... Args>
    void add(std::string name, Args... args) {
        add_recipe(std::move(name), [... args = std::move(args)] { return std::make_unique<Kind>(args...); });
    }

    /// All members in this process. A member's failure is a ModelError that names it.
    [[nodiscard]] Outcome run(const Run& run) const;

    /// Called on every rank: the first is the time server, and the others are the members in their order. All return
    /// the same, or throw the same. A wrong number of ranks is an InputError.
    [[nodiscard]] Outcome run_distributed(const Run& run) const;
    /// Throws that InputError, if need be.
    void check_ranks() const;

private:
    using Recipe = std::function<std::unique_ptr<Member>()>;

    void add_recipe(std::string name, Recipe recipe);

    std::vector<std::string> names_;
    std::vector<Recipe> recipes_;
};

}  // namespace hawser
