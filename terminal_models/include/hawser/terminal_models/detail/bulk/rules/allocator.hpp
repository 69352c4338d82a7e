// Who waits on one side, what is free, and how a visit would be served: which place, machines and strips, how long.
#pragma once

#include <hawser/terminal_models/detail/bulk/rules/stockyard.hpp>
#include <hawser/terminal_models/detail/bulk/rules/waiting_list.hpp>

namespace hawser::bulk {

struct MachineState {
    bool booked = false;
    int outages = 0;

    [[nodiscard]] bool free() const { return !booked && outages == 0; }
};

class Allocator final : Waiting {
public:
    Allocator(const Terminal& terminal, Side side, Stockyard& stockyard, std::vector<MachineState>& machines);

    void add(const Visit& visit);
    /// Its job has halted, so nobody shall wait for it.
    void delay(std::size_t place) { due_free_[place] = forever; }
    void vacate(std::size_t place) { due_free_[place].reset(); }

    [[nodiscard]] Kilograms waiting_load(std::size_t customer) const { return loads_[customer]; }

    /// The next job that the berthing policy allows, with all that it needs booked; or null.
    [[nodiscard]] std::shared_ptr<const Job> next_job(Time now);

private:
    [[nodiscard]] std::size_t customers() const override { return terminal_.customers.size(); }
    [[nodiscard]] const Visit* oldest(std::size_t customer) const override;
    [[nodiscard]] const Visit* oldest_servable(std::size_t customer) const override;
    [[nodiscard]] std::vector<const Visit*> all() const override;
    [[nodiscard]] bool yard_ready(const Visit& visit) const override;
    [[nodiscard]] bool servable(const Visit& visit) const override;

    /// Looks what is free. False if nothing can be served.
    bool survey(Time now);
    [[nodiscard]] std::optional<std::size_t> place_for(Kilograms load, Time now) const;
    [[nodiscard]] std::size_t size_class(Kilograms load) const;
    [[nodiscard]] std::size_t list_of(const Visit& visit) const {
        return (visit.customer * sizes_.size()) + size_class(visit.load);
    }
    [[nodiscard]] Kilograms yard_limit(std::size_t customer, bool within_reach) const;
    [[nodiscard]] std::optional<std::size_t> free_line_at(std::size_t place) const;
    [[nodiscard]] bool reaches(std::size_t machine, std::size_t strip) const;
    void rank_strips(const Visit& visit);
    [[nodiscard]] std::optional<std::size_t> sole_machine(const Visit& visit) const;
    [[nodiscard]] std::size_t machine_for(std::size_t strip, const Job& job) const;
    void plan_work(Job& job);

    const Terminal& terminal_;
    Side side_;
    const SideData& data_;
    Stockyard& stockyard_;
    std::vector<MachineState>& machines_;
    std::vector<Kilograms> sizes_;      // The different sizes of places, rising. They part the loads into classes.
    std::vector<WaitingList> waiting_;  // Per customer and class.
    std::size_t count_ = 0;
    std::vector<Kilograms> loads_;               // Per customer, of those that wait.
    std::vector<std::optional<Time>> due_free_;  // Per place that is occupied: when it should be free.

    // From the last survey and ranking.
    std::vector<std::optional<std::size_t>> places_;  // Per class: where it would go now.
    std::vector<unsigned char> strip_in_reach_;
    std::vector<std::pair<double, std::size_t>> ranked_strips_;
};

}  // namespace hawser::bulk
