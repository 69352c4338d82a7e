// A k-d tree of waiting vehicles by their needs. A vehicle that needs more never has a later cause of waiting, so if
// the two corners of a subtree's box have one cause, all its vehicles have that cause.
#pragma once

#include <functional>
#include <hawser/terminal_models/port/vehicle.hpp>

namespace hawser::port {

class NeedsTree {
public:
    using Point = std::span<const double>;
    using CauseOf = std::function<Lack(Point needs)>;
    /// Earlier vehicles have lower ones.
    using Seniority = std::pair<Time, std::uint32_t>;

    struct Item {
        ElementRef<Vehicle> vehicle;
        Seniority seniority;
        std::vector<double> needs;
        Waits waited{};  ///< Before the item came into this tree.
    };

    /// The tree takes no more items later. It tells `on_place` the leaf of each.
    NeedsTree(std::vector<Item> items, const std::function<void(const Item&, std::uint32_t leaf)>& on_place);

    [[nodiscard]] std::size_t size() const { return size_; }
    /// Gives the item with all its waiting time.
    Item remove(std::uint32_t leaf, Time now);
    void move_all_to(std::vector<Item>& items, Time now);
    /// The causes count until the next call.
    void set_causes(const CauseOf& cause_of, Time now);
    /// Replaces `best` by the earliest vehicle that is earlier, passes `is_wanted`, and has needs that pass `may_hold`.
    /// If some needs fail `may_hold`, all larger ones must.
    void find_earlier(Vehicle*& best, const std::function<bool(Point)>& may_hold,
                      const std::function<bool(Vehicle&)>& is_wanted, std::uint32_t at = root) const;

private:
    // The children of node n are 2n and 2n + 1, and the leaves are the last `items_.size()` nodes.
    static constexpr std::uint32_t root = 1;
    static constexpr Seniority nobody{forever, 0};

    [[nodiscard]] bool is_leaf(std::uint32_t node) const { return node >= items_.size(); }
    [[nodiscard]] Point lowest(std::uint32_t node) const { return {&lowest_[node * width_], width_}; }
    [[nodiscard]] Point highest(std::uint32_t node) const { return {&highest_[node * width_], width_}; }
    void place(std::span<Item> items, std::uint32_t node, std::size_t axis);
    void fit_to_children(std::uint32_t node);
    void find_causes(const CauseOf& cause_of, std::uint32_t node);
    void count_up_to(Time now);

    std::size_t size_;
    std::size_t width_;
    std::vector<Item> items_;
    // By node:
    std::vector<double> lowest_;
    std::vector<double> highest_;
    std::vector<Seniority> earliest_;
    std::vector<Waits> waited_;  // Counts for all leaves below.

    std::vector<std::pair<std::uint32_t, Lack>> causes_;
    Time counted_to_ = 0;
};

}  // namespace hawser::port
