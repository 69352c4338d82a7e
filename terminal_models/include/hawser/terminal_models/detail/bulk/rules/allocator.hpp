// One side's queue in the DEVS terminal, and the choice of place, machines and strips for each visit.
#pragma once

#include <hawser/terminal_models/detail/bulk/rules/stockyard.hpp>
#include <hawser/terminal_models/detail/bulk/rules/waiting_list.hpp>
#include <hawser/terminal_models/detail/port/vehicle_search_tree.hpp>

namespace hawser::bulk {

struct MachineState {
    bool booked = false;
    int outages = 0;

    [[nodiscard]] bool free() const { return !booked && outages == 0; }
};

class Allocator final : Waiting {
    using VehicleSearchTree = port::VehicleSearchTree;

public:
    Allocator(const Terminal& terminal, Side side, Stockyard& stockyard, std::vector<MachineState>& machines);

    /// Call `add` at the visit's time of arrival.
    void add(const Visit& visit);
    /// The job at the place has halted, so nobody shall wait for that place.
    void delay(std::size_t place) { due_free_[place] = forever; }
    void vacate(std::size_t place) { due_free_[place].reset(); }

    [[nodiscard]] Kilograms waiting_load(std::size_t customer) const { return loads_[customer]; }

    /// The next job that the berthing policy allows, with all that it needs booked; or null.
    [[nodiscard]] std::shared_ptr<const Job> next_job(Time now);
    /// Notes what each vehicle lacks, which counts until the next call. Call it once no more can be served.
    void note_lacks(Time now);

private:
    /// Visits that fit the same places.
    struct BerthFitGroup {
        std::vector<std::size_t> fitting;
        std::optional<std::size_t> place{};  // Where such a visit would go, by the last survey.
        Lack lack = Lack::berth;
    };
    /// One customer's visits of one BerthFitGroup; or one visit with parcels, which is listed under its first customer.
    struct Group {
        std::size_t fit_group;
        bool has_parcels;
        WaitingList list{};
        VehicleSearchTree lacks{};
    };

    [[nodiscard]] std::size_t customers() const override { return terminal_.customers.size(); }
    [[nodiscard]] const Visit* oldest(std::size_t customer) const override;
    [[nodiscard]] const Visit* oldest_servable(std::size_t customer) const override;
    [[nodiscard]] std::vector<const Visit*> all() const override;
    [[nodiscard]] bool yard_ready(const Visit& visit) const override { return yard_has(visit, false); }
    [[nodiscard]] bool servable(const Visit& visit) const override;

    /// Finds the free places and machines. False if nothing can be served.
    bool survey(Time now);
    void survey_strips();
    [[nodiscard]] std::optional<std::size_t> place_for(const BerthFitGroup& fit_group, Time now) const;
    /// One past the last group if no group has these places yet.
    [[nodiscard]] std::size_t fit_group_of(const Visit& visit) const;
    [[nodiscard]] Kilograms yard_limit(std::size_t customer, bool within_reach, Kilograms set_aside = 0) const;
    [[nodiscard]] Kilograms yard_limit(const Group& group, std::size_t customer, bool within_reach) const;
    [[nodiscard]] bool yard_has(const Visit& visit, bool within_reach) const;
    [[nodiscard]] std::optional<std::size_t> free_line_at(std::size_t place) const;
    [[nodiscard]] bool reaches(std::size_t machine, std::size_t strip) const;
    void rank_strips(const Visit& visit);
    [[nodiscard]] std::optional<std::size_t> sole_machine(const Visit& visit) const;
    [[nodiscard]] std::size_t machine_for(std::size_t strip, const Job& job) const;
    [[nodiscard]] Job dequeue(const Visit& visit, Time now);
    void plan_work(Job& job);
    void plan_parcel(const Visit& parcel, double quay_rate, Time quay_setup, Job& job);

    const Terminal& terminal_;
    Side side_;
    const SideData& data_;
    Stockyard& stockyard_;
    std::vector<MachineState>& machines_;
    std::vector<BerthFitGroup> fit_groups_;
    std::vector<std::vector<Group>> groups_;  // Per customer.
    std::size_t count_ = 0;
    std::vector<Kilograms> loads_;               // Per customer, of the waiting visits.
    std::vector<std::optional<Time>> due_free_;  // Per place that is occupied: when it should be free.

    // From the last survey and ranking.
    std::vector<unsigned char> strip_in_reach_;
    std::vector<std::pair<double, std::size_t>> ranked_strips_;
    std::vector<std::size_t> quay_machines_;
    mutable std::vector<std::size_t> fitting_;
};

}  // namespace hawser::bulk
