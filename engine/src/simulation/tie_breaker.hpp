// Runs simultaneous events of one priority in another order, so that a comparison can see whether the order matters.
#pragma once

#include <hawser/engine/detail/kernel/kernel.hpp>
#include <map>
#include <optional>
#include <tuple>

namespace hawser::detail {

/// An order is a series of choices. Each choice lets one event overtake others, or lets input overtake a transition.
struct TieOrder {
    enum class Kind : std::uint8_t {
        usual,
        effects_first,  ///< What an event causes at once, such as a start or a message, overtakes the other events.
        reversed,
        shuffled,
    };

    Kind kind = Kind::usual;
    std::uint64_t seed = 0;
    /// At time 0, the elements of one class keep their order. In a random model, that order only numbers them.
    bool keeps_starts = false;

    Time from = 0;  ///< Earlier events have the usual order.

    // To find the choice that matters, an order can end: at the time `until`, after so many `choices` for that time,
    // and after so many `places` of the next choice. All later events have the usual order.
    Time until = forever;
    std::size_t choices = SIZE_MAX;
    std::size_t places = 0;
};

class TieBreaker {
public:
    struct Choice {
        std::size_t places = 0;
        bool is_last = false;  ///< The order ends here, and the caller must set `last_pair`.
    };

    explicit TieBreaker(TieOrder its_order) : order(its_order) {}

    /// All kernels that are not nested share one order, as the members of a federation do.
    [[nodiscard]] static std::unique_ptr<EventListBackend> event_list(std::shared_ptr<TieBreaker> ties, Kernel& kernel);
    /// The name, with the source line.
    [[nodiscard]] static std::string describe(const CalendarItem& event);

    /// How many of the `count` pending events of its time and priority a new event overtakes. Each call of `previous`
    /// gives one of those, beginning with the last.
    [[nodiscard]] Choice overtake(Time time, const CalendarItem& event, bool is_effect, std::size_t count,
                                  const std::function<const CalendarItem*()>& previous);
    /// One place if an atomic that is due lets input go first.
    [[nodiscard]] Choice postpone(Time time);
    void note_tie(Time time);
    /// Whether the order ends at this time, so that `last_pair` may need the names of its events.
    [[nodiscard]] bool needs_names(Time time) const { return time == order.until && order.places > 0; }
    /// Only if `needs_names`.
    [[nodiscard]] std::string describe_running() const;

    const TieOrder order;

    // What the run has shown:
    std::vector<Time> instants;  ///< Those with a tie, rising.
    bool has_kept_starts = false;
    std::size_t choices_at_end = 0;
    std::size_t places_at_end = 0;  ///< Those that the last choice would take if the order went on.
    /// The two events that the last place has swapped, in their usual order.
    std::optional<std::pair<std::string, std::string>> last_pair;
    /// If `needs_names`: for each atomic, the event that has begun to fill its bags.
    std::map<const CalendarItem*, std::string> senders;

private:
    class Backend;
    using GroupKey = std::tuple<const Kernel*, std::uint64_t, int>;  // The nested kernel, the time and the priority.
    using Group = std::map<std::uint64_t, const CalendarItem*>;      // By Entry::order.

    [[nodiscard]] static GroupKey key_of(const Kernel& kernel, const Entry& entry);
    [[nodiscard]] Choice choose(Time time, std::size_t pending);
    [[nodiscard]] Choice limit(Time time, std::size_t places);
    /// Gives the entry's new order.
    [[nodiscard]] std::uint64_t insert(const Kernel& kernel, const Entry& entry);
    void erase(const Kernel& kernel, const Entry& entry);
    void name_if_last(const Entry& first);

    std::map<GroupKey, Group> groups_;
    std::map<Time, std::uint64_t> draws_;  // How many a shuffle has made for each time.
    // An event gets its name when it is about to run, since its owner may be incomplete when it is scheduled.
    const CalendarItem* overtaker_ = nullptr;
    const CalendarItem* overtaken_ = nullptr;
    std::string running_;
};

}  // namespace hawser::detail
