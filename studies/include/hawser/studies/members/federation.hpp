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

namespace detail {

struct Briefing {
    std::string layout;
    std::string bytes;

    auto fields() { return std::tie(layout, bytes); }
};

/// Without a layout, any briefing will do.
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
        TraceSink* trace = nullptr;  ///< On ranks, the first one's gets the steps.
        /// It is run up to each instant before the members are. So if it is paced, they are.
        Simulation* pacemaker = nullptr;
    };
    struct Outcome {
        Figures figures;  ///< Those of all members, in their order.
        Time end = 0;
        MessageCounts messages;
        std::vector<LogEntry> log;
        std::vector<std::string> guests{};  ///< The members that other programs played.

        auto fields() { return std::tie(figures, end, messages, log, guests); }
    };

    /// Each run makes a new member from copies of the arguments.
    template <class Kind, class... Args>
    void add(std::string name, Args... args) {
        add_recipe(std::move(name), [... args = std::move(args)] { return std::make_unique<Kind>(args...); });
    }

    /// Puts another in the place of a member.
    template <class Kind, class... Args>
    void replace(std::string_view name, Args... args) {
        recipes_[position_of(name)] = [... args = std::move(args)] { return std::make_unique<Kind>(args...); };
    }
    /// What a program that plays a member is told before each run. It is a value like a message.
    template <class Briefing>
    void brief(const Briefing& briefing) {
        briefing_ = {detail::message_type<Briefing>().layout, detail::bytes_of(briefing)};
    }

    /// All members in this process. A member's failure is a ModelError that names it.
    [[nodiscard]] Outcome run(const Run& run) const;

    /// Called on every rank but those in `play_member`. The first is the time server, and the others are the remaining
    /// members in their order. All return the same, or throw the same. A wrong number of ranks is an InputError.
    [[nodiscard]] Outcome run_distributed(const Run& run) const;
    /// Throws that InputError, if need be.
    void check_ranks() const;

private:
    using Recipe = std::function<std::unique_ptr<Member>()>;

    void add_recipe(std::string name, Recipe recipe);
    [[nodiscard]] std::size_t position_of(std::string_view name) const;

    std::vector<std::string> names_;
    std::vector<Recipe> recipes_;
    detail::Briefing briefing_;
};

/// For a program that mpirun has started behind one with a federation: plays one member in the place of that program's
/// own, in every run until that program ends. Failures are told there. Without such a program it throws InputError.
template <class Kind, class... Args>
void play_member(std::string_view name, Args... args) {
    detail::play_member(name, {}, [&](const std::string& /*briefing*/) { return std::make_unique<Kind>(args...); });
}

/// The same for a member that `make` makes from the federation's briefing.
template <class Briefing, class Make>
void play_briefed_member(std::string_view name, Make make) {
    detail::play_member(name, detail::message_type<Briefing>().layout,
                        [&](const std::string& bytes) { return make(detail::Bytes{bytes}.take<Briefing>()); });
}

}  // namespace hawser
