// A quay's queue as a berthing policy sees it. It is only an index: who waits is told by the queue itself.
#pragma once

#include <hawser/terminal_models/detail/calls/lineup.hpp>
#include <hawser/terminal_models/parts/dispatcher.hpp>

namespace hawser::parts {

class Candidates final : bulk::Waiting {
public:
    Candidates(const Dispatcher& dispatcher, const Quay& quay) : dispatcher_(dispatcher), quay_(quay) {}

    [[nodiscard]] bool has_newcomers() const { return !quay_.waiting.empty() && !quay_.waiting.last().is_candidate_; }
    /// Those of one instant count in the order of their numbers.
    void add_newcomers();
    /// Asks the policy. Null for nobody.
    [[nodiscard]] Vehicle* choose();
    /// It learns why it has waited.
    static void strike_off(Vehicle& vehicle);
    /// Notes what they lack now, which holds until the next look.
    void look();

private:
    /// Vehicles that fit the same berths.
    struct Grade {
        std::vector<Berth*> berths;
        Visit sample;
        Lack lack = Lack::berth;          // At the quay, by the last look.
        std::optional<bool> has_berth{};  // Found at most once for each choice.
    };
    /// Those of one customer; or one vehicle with parcels of several.
    struct Group {
        std::size_t grade = 0;
        std::unique_ptr<const Visit> with_parcels;
        bulk::Lineup lineup{};
        std::vector<ElementRef<Vehicle>> vehicles{};  // By slot.
    };
    struct Customer {
        const Yard::Customer* in_yard;
        std::vector<std::unique_ptr<Group>> groups{};
        Kilograms least_needed = bulk::any_load;  // With less of its cargo or room than this, none can be served.
        // By the last look.
        bool any_has_stock = false;
        bool any_is_ready = false;
        std::uint64_t changes = UINT64_MAX;
    };

    [[nodiscard]] std::size_t customers() const override { return customers_.size(); }
    [[nodiscard]] const Visit* oldest(std::size_t customer) const override;
    [[nodiscard]] const Visit* oldest_servable(std::size_t customer) const override;
    [[nodiscard]] std::vector<const Visit*> all() const override;
    [[nodiscard]] bool yard_ready(const Visit& visit) const override;
    [[nodiscard]] bool servable(const Visit& visit) const override;

    void add(Vehicle& vehicle);
    [[nodiscard]] Kilograms on_offer(const Group& group, std::size_t customer, bool within_reach) const;
    /// Drops those on its way that have left the queue.
    [[nodiscard]] const Visit* first_up_to(Group& group, Kilograms load) const;
    [[nodiscard]] bool has_berth(Grade& grade) const;
    /// Gives whether anything has changed for those that have stock.
    bool look_at_quay();
    void look_at(std::size_t customer);

    const Dispatcher& dispatcher_;
    const Quay& quay_;
    std::vector<Customer> customers_;
    mutable std::vector<Grade> grades_;
    std::uint32_t count_ = 0;
    // The last look came after so many changes.
    std::uint64_t quay_changes_ = 0;
    std::uint64_t machine_changes_ = 0;
    std::uint64_t pile_changes_ = 0;
    mutable std::vector<Vehicle*> shown_;  // To the policy, which must choose one of these.

    // Room to work in.
    std::vector<std::unique_ptr<Group>> spare_;
    std::vector<Vehicle*> newcomers_;
    std::vector<Berth*> fitting_;
};

}  // namespace hawser::parts
