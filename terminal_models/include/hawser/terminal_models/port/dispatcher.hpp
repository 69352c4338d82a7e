// The dispatcher, which decides who is served next, at which berth, and by which machines.
#pragma once

#include <hawser/terminal_models/port/vehicle.hpp>

namespace hawser::port {

class BerthingQueue;
class Reassignment;
class RuleWatcher;

/// A dispatcher starts by itself, and serves its quays in the order given.
class Dispatcher : public SimElement {
public:
    /// A port's own rules, for the vehicles of all quays. Each may depend on anything, and must change nothing.
    struct Rules {
        /// In place of Quay::berthing. Of the vehicles that can be served, the lowest rank goes first, and then the
        /// oldest.
        std::function<double(const Vehicle&)> rank{};
        /// While it is false, the vehicle is not called to the berth. It is asked again after every event.
        std::function<bool(const Vehicle&, const Berth&)> may_berth{};
        /// In place of the rate of a quay's machine, when that begins on the vehicle.
        std::function<double(const Machine&, const Vehicle&)> rate_of{};
        /// Set it if the answer of `may_berth` for a vehicle and a berth never changes. That saves asking again.
        bool may_berth_is_constant = false;
    };

    Dispatcher(Storage& store, std::vector<Quay*> served);
    void start(Site /*site*/ = {}) {}

    /// Whether berths, machines, channel and storage could ever take the visit. If not, its arrival is an error.
    [[nodiscard]] bool can_ever_serve(const Quay& quay, const Visit& visit) const;
    /// The first berth that fits, is free and has a free machine; but null if the quay's patience says to wait for an
    /// earlier berth. An override may depend on anything, and is asked anew at each decision.
    [[nodiscard]] virtual Berth* berth_for(const Quay& quay, const Visit& visit) const;

    Storage& storage;
    const std::vector<Quay*> quays;
    Rules rules;
    Var<std::uint64_t> rounds = 0;  ///< How often the dispatcher has decided all that it could.

protected:
    ~Dispatcher() override;

    Process process() override;

    /// Long queues are indexed only without own rules. A subclass that leaves `berth_for` alone may return false.
    [[nodiscard]] virtual bool has_own_rules() const { return typeid(*this) != typeid(Dispatcher); }

    // The steps of `process`.

    void list_arrivals();
    /// The first vehicle that a berthing policy chooses, quay by quay; or null.
    [[nodiscard]] Vehicle* next_vehicle();
    /// Books the vehicle's berth, its machines, and its cargo or room. If the machine must come from another job, only
    /// tells that machine to leave; the vehicle is then chosen again.
    void call(Vehicle& vehicle);
    /// Waits for any change of the quays or the storage.
    auto news() {
        end_round();
        return advance_until([this, known = news_.changes()] { return news_.changes() != known || has_unlisted(); },
                             news_);
    }

private:
    friend BerthingQueue;

    [[nodiscard]] bool has_unlisted() const;
    void end_round();
    /// As `berth_for`, among the berths that `rules` allow.
    [[nodiscard]] Berth* allowed_berth(const Vehicle& vehicle) const;
    void apply_rate_rule(Job& job, Vehicle& vehicle);
    [[nodiscard]] Job& plan_job(Vehicle& vehicle, const Place& place);

    WatchList news_{"the terminal"};
    std::vector<std::unique_ptr<BerthingQueue>> queues_;  // Per quay.
    std::unique_ptr<Reassignment> reassignment_;          // Null until a quay needs it.
    Signal rule_news_{"a rule"};
    RuleWatcher* watcher_ = nullptr;
    std::vector<Machine*> quay_machines_;  // Kept to save an allocation for each job.
};

}  // namespace hawser::port
