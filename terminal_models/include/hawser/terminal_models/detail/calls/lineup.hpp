// Waiting vehicles that share a customer and fit the same berths, so that only their loads set them apart. It finds
// the first up to a load, and adds up why each waits, in logarithmic time: an overloaded port does not slow the run.
#pragma once

#include <hawser/terminal_models/calls/visit.hpp>
#include <hawser/terminal_models/calls/waits.hpp>

namespace hawser::bulk {

class Lineup {
public:
    struct Key {
        Kilograms load = 0;
        std::uint32_t order = 0;  ///< Each has its own.

        friend bool operator<(Key a, Key b) { return a.load != b.load ? a.load < b.load : a.order < b.order; }
    };
    /// Numbers those that wait from 1, for a table of the user's. One that has left passes its slot on.
    using Slot = std::uint32_t;
    static constexpr Slot nobody = 0;

    /// What there is for them.
    struct Outlook {
        Kilograms in_yard = 0;       ///< The largest load that the yard has cargo or room for.
        Lack at_quay = Lack::berth;  ///< Or `machine`; or `turn` if they lack neither.
        Kilograms within_reach = 0;  ///< With `turn`: the same as `in_yard`, where a yard machine is free.

        friend bool operator==(const Outlook&, const Outlook&) = default;
    };

    Slot add(Key key, Time now);
    /// `key` is one that waits.
    Waits remove(Key key, Time now);
    Waits remove(Slot slot, Time now) { return remove(key(slot), now); }
    /// It holds from now on.
    void expect(const Outlook& outlook, Time now) {
        if (outlook != outlook_) change_to(outlook, now);
    }

    [[nodiscard]] const Outlook& outlook() const { return outlook_; }
    [[nodiscard]] bool empty() const { return root_ == nobody; }
    /// `any_load` if it is empty.
    [[nodiscard]] Kilograms lightest() const { return lightest_; }
    /// The one of the lowest order.
    [[nodiscard]] Slot first_up_to(Kilograms load) const;
    [[nodiscard]] Key key(Slot slot) const { return nodes_[slot].key; }

private:
    /// Whole numbers, so that sums are exact however an interval is cut up. They may wrap round.
    using Ticks = std::uint64_t;
    /// For how long it has had cargo; a berth as well; and machines too.
    struct Had {
        Ticks stock = 0;
        Ticks berth = 0;
        Ticks all = 0;

        void add(const Had& more, Ticks times = 1) {
            stock += more.stock * times;
            berth += more.berth * times;
            all += more.all * times;
        }
        void subtract(const Had& less) { add(less, UINT64_MAX); }
    };
    /// An order above a slot, so that the lowest is the earliest.
    using Ticket = std::uint64_t;
    /// Of a treap by key. It fills one line of the cache.
    struct alignas(64) Node {
        Key key;
        std::array<Slot, 2> below{};  // The lighter, and the heavier.
        Ticket first = UINT64_MAX;    // Of it and all below it.
        Had had{};                    // Counts for it, and for all on its lighter side.
        Ticks came = 0;

        // By index, since a branch on the way down cannot be predicted.
        Slot& next(bool heavier) { return below[heavier ? 1 : 0]; }
        [[nodiscard]] Slot next(bool heavier) const { return below[heavier ? 1 : 0]; }
    };

    void change_to(const Outlook& outlook, Time now);
    void count_up_to(Time now);
    /// What has not gone into the nodes.
    [[nodiscard]] Had held_for(Kilograms load) const;
    void credit(Kilograms load, const Had& had);
    Slot insert(Slot at, Slot added);
    Slot erase(Slot at, Key key);
    Slot lift(Slot at, bool heavier);
    Slot refresh(Slot at);
    [[nodiscard]] Ticket ticket(Slot slot) const { return (Ticket{nodes_[slot].key.order} << 32U) | slot; }
    [[nodiscard]] std::uint64_t rank(Slot slot) const;

    Kilograms lightest_ = any_load;
    Kilograms heaviest_ = 0;  // None is heavier.
    Outlook outlook_;
    Slot root_ = nobody;
    Ticks counted_to_ = 0;
    Had of_all_;
    // For the loads up to the two of the outlook, since those last changed.
    Had with_stock_;
    Had in_reach_;
    std::vector<Node> nodes_ = std::vector<Node>(1);
    std::vector<Slot> unused_;
};

}  // namespace hawser::bulk
