// A search tree of waiting vehicles by load, which finds the oldest vehicle up to a given load, and adds up the waiting
// time of all vehicles by cause, in logarithmic time.
#pragma once

#include <hawser/terminal_models/port/visit.hpp>
#include <hawser/terminal_models/port/wait_causes.hpp>

namespace hawser::port {

class VehicleSearchTree {
public:
    struct Key {
        Kilograms load = 0;
        std::uint32_t order = 0;  ///< Unique, and lower for an earlier vehicle.

        friend bool operator<(Key a, Key b) { return a.load != b.load ? a.load < b.load : a.order < b.order; }
    };
    /// Numbers the vehicles from 1, for a table of the caller's. The slot of a removed vehicle is used again.
    using Slot = std::uint32_t;
    static constexpr Slot nobody = 0;

    /// What storage and quay have for the vehicles.
    struct Availability {
        Kilograms in_storage = 0;    ///< The largest load that the storage has cargo or room for.
        Lack at_quay = Lack::berth;  ///< Or `machine`; or `turn` if neither is lacking.
        Kilograms within_reach = 0;  ///< With `turn`: the same as `in_storage`, where a machine of the storage is free.

        friend bool operator==(const Availability&, const Availability&) = default;
    };

    Slot add(Key key, Time now);
    /// Removes the vehicle, and gives its waiting time by cause.
    Waits remove(Key key, Time now);
    Waits remove(Slot slot, Time now) { return remove(key(slot), now); }
    void set_availability(const Availability& availability, Time now) {
        if (availability != availability_) change_to(availability, now);
    }

    [[nodiscard]] const Availability& availability() const { return availability_; }
    [[nodiscard]] bool empty() const { return root_ == nobody; }
    /// `any_load` if the tree is empty.
    [[nodiscard]] Kilograms lightest() const { return lightest_; }
    /// The vehicle of the lowest order, among the vehicles of at most this load.
    [[nodiscard]] Slot first_up_to(Kilograms load) const;
    [[nodiscard]] Key key(Slot slot) const { return nodes_[slot].key; }

    /// Rounds down as the tree does, so that a wait has the same length however it is timed.
    [[nodiscard]] static Time in_whole_ticks(Time time) { return std::floor(time * ticks_per_hour) / ticks_per_hour; }

private:
    static constexpr double ticks_per_hour = 0x1p32;
    /// Whole numbers, so that sums are exact however an interval is cut up. Ticks may wrap round.
    using Ticks = std::uint64_t;
    /// For how long a vehicle has had cargo; a berth as well; and machines too.
    struct TimeAvailable {
        Ticks stock = 0;
        Ticks berth = 0;
        Ticks all = 0;

        void add(const TimeAvailable& more, Ticks times = 1) {
            stock += more.stock * times;
            berth += more.berth * times;
            all += more.all * times;
        }
        void subtract(const TimeAvailable& less) { add(less, UINT64_MAX); }
    };
    /// An order above a slot, so that the lowest is the earliest.
    using Ticket = std::uint64_t;
    /// A node of a treap by key, which fills one cache line.
    struct alignas(64) Node {
        Key key;
        std::array<Slot, 2> below{};  // The lighter, and the heavier.
        Ticket first = UINT64_MAX;    // The lowest ticket of the subtree.
        TimeAvailable available{};    // Counts for the node, and for its lighter subtree.
        Ticks came = 0;

        // By index, since a branch on the way down cannot be predicted.
        Slot& next(bool heavier) { return below[heavier ? 1 : 0]; }
        [[nodiscard]] Slot next(bool heavier) const { return below[heavier ? 1 : 0]; }
    };

    void change_to(const Availability& availability, Time now);
    void count_up_to(Time now);
    /// The time that has not yet been credited to the nodes.
    [[nodiscard]] TimeAvailable held_for(Kilograms load) const;
    void credit(Kilograms load, const TimeAvailable& available);
    Slot insert(Slot at, Slot added);
    Slot erase(Slot at, Key key);
    Slot rotate_up(Slot at, bool heavier);
    Slot refresh(Slot at);
    [[nodiscard]] Ticket ticket(Slot slot) const { return (Ticket{nodes_[slot].key.order} << 32U) | slot; }
    [[nodiscard]] std::uint64_t rank(Slot slot) const;

    Kilograms lightest_ = any_load;
    Kilograms heaviest_ = 0;  // An upper bound of the loads.
    Availability availability_;
    Slot root_ = nobody;
    Ticks counted_to_ = 0;
    TimeAvailable of_all_;
    // For the loads up to `in_storage` and up to `within_reach`, since each limit last changed.
    TimeAvailable with_stock_;
    TimeAvailable in_reach_;
    std::vector<Node> nodes_ = std::vector<Node>(1);
    std::vector<Slot> unused_;
};

}  // namespace hawser::port
