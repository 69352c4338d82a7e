// A shortcut for a long queue that a WaitingVehicleIndex cannot hold, since more than its load decides when a vehicle
// can be served: it has parcels, or its length counts, or it carries containers.
#pragma once

#include <hawser/terminal_models/port/stated_needs.hpp>
#include <list>
#include <map>
#include <unordered_map>
#include "port/needs_tree.hpp"

namespace hawser::port {

class NeedsIndex {
public:
    NeedsIndex(const Quay& quay, StatedNeeds& storage, const Simulation& sim)
        : quay_(quay), storage_(storage), sim_(sim) {}

    void add(Vehicle& vehicle, const std::vector<Berth*>& fitting);
    /// These two give the vehicles their waiting time by cause.
    void remove(Vehicle& vehicle);
    void remove_all();

    /// Takes in what has changed at the quay and in the storage. Call it before any of the functions below.
    void update();
    /// Notes what each vehicle lacks, which counts until the next call.
    void set_causes();
    [[nodiscard]] Vehicle* oldest(std::size_t customer);
    /// Asks `is_servable` only about vehicles that have an open berth, and their load within reach.
    [[nodiscard]] Vehicle* oldest_servable(std::size_t customer, const std::function<bool(Vehicle&)>& is_servable,
                                           bool has_own_rule);

private:
    /// What the vehicles that fit the same berths lack there, as of the last update.
    struct BerthFit {
        bool has_lengths = false;  // A berth is continuous.
        std::map<double, Lack> by_length{};
    };
    using BerthFits = std::map<std::vector<Berth*>, BerthFit>;
    /// One customer's vehicles that fit the same berths. A new vehicle is merged with the smallest trees, so there are
    /// few trees, and a vehicle is seldom moved (Bentley and Saxe's method).
    struct Group {
        BerthFits::iterator fit;
        std::list<NeedsTree> trees{};
    };
    struct Leaf {
        Group* group;
        NeedsTree* tree;
        std::uint32_t node;
    };

    [[nodiscard]] std::vector<double> needs_of(const Visit& visit) const;
    void insert(Group& group, NeedsTree::Item item);
    [[nodiscard]] Lack cause_of(const Group& group, NeedsTree::Point needs);
    [[nodiscard]] Lack lack_at(BerthFits::value_type& fit, double length) const;
    [[nodiscard]] bool is_waiting(const Vehicle& vehicle) const {
        return !vehicle.is_called() && vehicle.is_in(quay_.waiting);
    }

    const Quay& quay_;
    StatedNeeds& storage_;
    const Simulation& sim_;
    BerthFits fits_;
    std::map<std::size_t, std::list<Group>> groups_;  // By customer.
    std::unordered_map<const Vehicle*, Leaf> leaves_;
    std::unordered_map<std::uint32_t, ElementRef<Vehicle>> by_number_;
    std::vector<Kilograms> in_storage_;
    std::vector<Kilograms> within_reach_;  // Empty until it is needed.
};

}  // namespace hawser::port
