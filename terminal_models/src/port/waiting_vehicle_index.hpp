// A shortcut for the built-in berthing rules, which keeps a long queue from slowing each decision. Those rules treat
// vehicles alike that share a customer and fit the same berths, except for their loads. It takes no parcels.
#pragma once

#include <hawser/terminal_models/detail/port/vehicle_search_tree.hpp>
#include <hawser/terminal_models/port/vehicle.hpp>

namespace hawser::port {

class WaitingVehicleIndex {
public:
    WaitingVehicleIndex(const Quay& quay, const IndexableStorage& storage, const Simulation& sim)
        : quay_(quay), storage_(storage), sim_(sim) {}

    void add(Vehicle& vehicle, const std::vector<Berth*>& fitting);
    /// Removes the vehicle, and gives it its waiting time by cause.
    static void remove(Vehicle& vehicle);
    void remove_all();
    /// Takes in what has changed at the quay and in the storage.
    void update();
    /// Call it after `update`, and before `oldest_servable`. False if no vehicle has an open berth and its load.
    [[nodiscard]] bool begin_choice();

    [[nodiscard]] Vehicle* oldest(std::size_t customer) const;
    /// Whether one of the customer's vehicles has an open berth, and its load within reach.
    [[nodiscard]] bool has_ready_vehicle(std::size_t customer) const {
        return customer < customers_.size() && customers_[customer].any_is_ready;
    }
    [[nodiscard]] Vehicle* oldest_servable(std::size_t customer) const {
        return has_ready_vehicle(customer) ? find_servable(customer) : nullptr;
    }

private:
    /// The vehicles that fit the same berths.
    struct BerthFitGroup {
        std::vector<Berth*> berths;
        Visit sample;
        Lack lack = Lack::berth;          // At the quay, as of the last update.
        std::optional<bool> has_berth{};  // Found at most once for each choice.
    };
    /// One customer's vehicles of one BerthFitGroup.
    struct Group {
        std::size_t fit_group = 0;
        VehicleSearchTree loads{};
        std::vector<ElementRef<Vehicle>> vehicles{};  // By slot.
    };
    struct Customer {
        const WatchList* news;
        std::vector<std::unique_ptr<Group>> groups{};
        Kilograms least_needed = any_load;  // With less cargo or room, no vehicle can be served.
        // As of the last update.
        bool any_has_stock = false;
        bool any_is_ready = false;
        std::uint64_t changes = UINT64_MAX;
    };

    /// Also drops the vehicles that it finds to have left the queue.
    [[nodiscard]] Vehicle* first_up_to(Group& group, Kilograms load) const;
    [[nodiscard]] Vehicle* find_servable(std::size_t customer) const;
    /// Gives whether anything has changed for the vehicles that have stock.
    bool update_fit_groups();
    void update_customer(std::size_t customer);

    const Quay& quay_;
    const IndexableStorage& storage_;
    const Simulation& sim_;
    std::vector<Customer> customers_;
    mutable std::vector<BerthFitGroup> fit_groups_;
    std::vector<std::unique_ptr<Group>> spare_;
    std::uint32_t count_ = 0;
    // The counts of changes at the last update.
    std::uint64_t quay_changes_ = 0;
    std::uint64_t machine_changes_ = 0;
    std::uint64_t stock_changes_ = 0;
};

}  // namespace hawser::port
