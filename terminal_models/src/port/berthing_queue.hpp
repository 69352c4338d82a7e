// A quay's queue as a berthing policy sees it. The plain rules give every answer, unless all rules are the built-in
// ones: then a WaitingVehicleIndex or a NeedsIndex gives the same answers faster. Dispatcher::rules play no part in the
// causes of a wait, so with those an index still adds up the causes.
#pragma once

#include "port/berthing_rules.hpp"
#include "port/needs_index.hpp"
#include "port/waiting_vehicle_index.hpp"

namespace hawser::port {

class BerthingQueue final : Waiting {
public:
    BerthingQueue(const Dispatcher& dispatcher, const Quay& quay) : dispatcher_(dispatcher), quay_(quay) {}

    [[nodiscard]] bool has_arrivals() const { return !quay_.waiting.empty() && !quay_.waiting.last().is_listed_; }
    /// Arrivals of one instant are listed in the order of their numbers.
    void list_arrivals();
    /// Asks the policy. Null for nobody.
    [[nodiscard]] Vehicle* choose();
    /// Notes what each vehicle lacks, which counts until the next update.
    void update_wait_causes() {
        if (!quay_.waiting.empty()) index_ ? index_->update() : update_causes_without_index();
    }
    /// Gives the vehicle its waiting time by cause.
    static void stop_timing(Vehicle& vehicle);

private:
    [[nodiscard]] std::size_t customers() const override { return customers_; }
    [[nodiscard]] const Visit* oldest(std::size_t customer) const override;
    [[nodiscard]] const Visit* oldest_servable(std::size_t customer) const override;
    [[nodiscard]] std::vector<const Visit*> all() const override;
    [[nodiscard]] bool yard_ready(const Visit& visit) const override {
        return dispatcher_.storage.can_serve(visit, false);
    }
    [[nodiscard]] bool servable(const Visit& visit) const override;
    [[nodiscard]] bool is_servable(const Vehicle& vehicle) const {
        return can_be_called(dispatcher_.storage, vehicle.visit, [&] { return dispatcher_.allowed_berth(vehicle); });
    }
    /// Null unless the policy was shown the visit.
    [[nodiscard]] Vehicle* vehicle_of(const Visit& visit) const;
    [[nodiscard]] Vehicle* lowest_in_rank() const;

    [[nodiscard]] static bool is_waiting(const Vehicle& vehicle) { return vehicle.is_listed_ && !vehicle.is_called(); }
    void decide_on_index();
    void drop_indices();
    void update_causes_without_index();
    void update_needs_index();
    const std::vector<Berth*>& berths_that_fit(const Visit& visit);
    [[nodiscard]] const Visit* scan(std::size_t customer, bool only_servable) const;
    [[nodiscard]] const Visit* show(Vehicle* vehicle) const {
        return vehicle != nullptr ? &shown_.emplace_back(vehicle)->visit : nullptr;
    }

    const Dispatcher& dispatcher_;
    const Quay& quay_;
    std::optional<WaitingVehicleIndex> index_;
    StatedNeeds* stated_needs_ = nullptr;  // Null unless the rules allow a NeedsIndex.
    std::unique_ptr<NeedsIndex> needs_index_;
    std::size_t berths_known_ = 0;
    std::size_t customers_ = 0;
    mutable std::vector<Vehicle*> shown_;  // The policy must choose one of the vehicles that it was shown.
    std::vector<Vehicle*> arrivals_;       // These two vectors are kept to save allocations.
    std::vector<Berth*> fitting_;
};

}  // namespace hawser::port
