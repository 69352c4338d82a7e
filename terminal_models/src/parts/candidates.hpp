// A quay's queue as a berthing policy sees it. It is only an index: who waits is told by the queue itself.
#pragma once

#include <hawser/terminal_models/parts/dispatcher.hpp>
#include <map>

namespace hawser::parts {

class Candidates final : bulk::Waiting {
public:
    Candidates(const Dispatcher& dispatcher, const Quay& quay) : dispatcher_(dispatcher), quay_(quay) {}

    [[nodiscard]] bool has_newcomers() const { return !quay_.waiting.empty() && !quay_.waiting.last().is_candidate_; }
    /// Those of one instant count in the order of their numbers.
    void add_newcomers();
    /// Asks the policy. Null for nobody.
    [[nodiscard]] Vehicle* choose();

private:
    struct Entry {
        ElementRef<Vehicle> vehicle;
        Kilograms load;
        std::uint64_t skip_to;  // None that lies between is lighter. So a long queue is not read at every decision.
    };
    using Entries = std::map<std::uint64_t, Entry>;
    /// Vehicles that fit the same berths.
    struct Grade {
        std::vector<bool> fits;
        std::optional<bool> has_berth{};  // Found at most once for each choice.
    };
    /// Those of one customer, in order of arrival.
    struct Group {
        std::size_t grade;
        Entries entries{};
        Kilograms lightest = bulk::any_load;  // None is lighter.
    };

    struct Customer {
        const Yard::Customer* in_yard;
        std::vector<Group> groups{};
        Kilograms lightest = bulk::any_load;  // Of its groups.
    };

    [[nodiscard]] std::size_t customers() const override { return customers_.size(); }
    [[nodiscard]] const Visit* oldest(std::size_t customer) const override;
    [[nodiscard]] const Visit* oldest_servable(std::size_t customer) const override;
    [[nodiscard]] std::vector<const Visit*> all() const override;
    [[nodiscard]] bool yard_ready(const Visit& visit) const override;
    [[nodiscard]] bool servable(const Visit& visit) const override;

    void add(Vehicle& vehicle);
    /// The first from there on that still waits. It drops the others on its way.
    [[nodiscard]] Entries::iterator waiting_from(Group& group, Entries::iterator at) const;
    [[nodiscard]] Entries::iterator next_lighter(Group& group, Entries::iterator from) const;
    [[nodiscard]] const Visit* first_up_to(Group& group, Kilograms load) const;
    [[nodiscard]] bool has_berth(Group& group) const;
    [[nodiscard]] const Visit* show(const Entry& entry) const;

    const Dispatcher& dispatcher_;
    const Quay& quay_;
    mutable std::vector<Customer> customers_;
    mutable std::vector<Grade> grades_;
    std::uint64_t count_ = 0;
    mutable std::vector<Vehicle*> shown_;  // To the policy, which must choose one of these.

    // Room to work in.
    std::vector<Vehicle*> newcomers_;
    std::vector<bool> fits_;
    mutable std::vector<Entries::iterator> open_;
};

}  // namespace hawser::parts
