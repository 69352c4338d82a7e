// A resource has a capacity, of which processes claim a quantity for a while.
// Requests are served strictly by priority and then arrival: a large one is not overtaken by smaller ones.
#pragma once

#include <cstdint>
#include <hawser/engine/simulation/simulation.hpp>
#include <hawser/pdl/detail/resources/capacity_pulse.hpp>
#include <hawser/pdl/detail/resources/compensated_sum.hpp>
#include <hawser/pdl/resources/claim.hpp>
#include <optional>
#include <string>
#include <vector>

namespace hawser {

class Resource : public Watchable, public Monitor {
public:
    /// Keeps capacity away until `end` or the end of its scope. Overlapping outages add up.
    class [[nodiscard("an outage ends at once unless you keep it in a variable")]] Outage final
        : detail::ChainLink<Outage> {
    public:
        Outage() noexcept = default;
        Outage(Outage&& other) noexcept { *this = std::move(other); }
        Outage& operator=(Outage&& other) noexcept;
        ~Outage() { end(); }

        void end();

    private:
        friend Resource;
        friend detail::Chain<Outage>;

        Resource* resource_ = nullptr;
        double quantity_ = 0;
    };

    /// An element that holds a claim, or waits for a claim.
    struct Claimant {
        Actor* element;
        double quantity;
        int priority;
    };

    /// A capacity of `forever` is unlimited.
    explicit Resource(Simulation& sim, std::string name = {}, double capacity = 1);
    virtual ~Resource();

    detail::ClaimClause claim(Request request = {}) { return {*this, request}; }
    detail::ClaimClause claim(double quantity) { return {*this, {.quantity = quantity}}; }

    /// Changes the priority of the element's requests and claims here. False if it has none.
    bool set_priority(const Actor& element, int priority);

    /// Lowering the capacity pre-empts no claim.
    void set_capacity(double capacity, Site site = Site::here());
    /// For a breakdown or the end of a shift. Claims that no longer fit are taken, the least urgent and latest first,
    /// but never the caller's own. Their holders pause or abort as `holders` says, or else as each has asked.
    Outage take_away(double quantity = forever, std::optional<IfPreempted> holders = {}, Site site = Site::here());

    /// The capacity as it was set, including what outages keep away.
    [[nodiscard]] double capacity() const { return capacity_; }
    [[nodiscard]] double in_use() const { return used_.value(); }
    [[nodiscard]] double available() const { return on_offer_ > in_use() ? on_offer_ - in_use() : 0; }
    [[nodiscard]] std::size_t waiting() const { return queue_length_.size(); }
    /// By priority, and then in the order of service.
    [[nodiscard]] std::vector<Claimant> holders() const;
    [[nodiscard]] std::vector<Claimant> waiters() const;

    /// Use over the capacity that was there to be used, both summed over time. 0 if that was unlimited.
    [[nodiscard]] double utilisation() const;
    [[nodiscard]] std::uint64_t preemptions() const { return preemptions_; }
    [[nodiscard]] TimeWeighted& usage() { return usage_; }
    [[nodiscard]] TimeWeighted& line_length() { return queue_length_.lengths; }
    [[nodiscard]] Tally& waiting_times() { return waiting_times_; }

    [[nodiscard]] std::string watched_name() const override { return name().empty() ? "a resource" : name(); }

protected:
    /// Switches off the warning that every claim was released at once, where no claim can be dropped by mistake.
    void allow_instant_claims() { allows_instant_claims_ = true; }
    using Marks = detail::Marks;
    /// Makes this a stretch, on which `gap` stays free between two claims.
    void give_claims_a_place(double gap = 0) {
        is_stretch_ = true;
        gap_ = gap;
    }
    [[nodiscard]] bool has_places() const { return is_stretch_; }
    /// Where a claim on the stretch would begin now.
    [[nodiscard]] std::optional<double> free_place(double length, Marks marks) const {
        return find_place({.quantity = length}, marks, nullptr);
    }
    /// A stretch may have chosen an element's piece beforehand. The element's claim is then for just that piece.
    [[nodiscard]] virtual std::optional<Marks> place_booked_for(const Actor& /*element*/) const { return {}; }

private:
    friend Claim;
    friend detail::ClaimClause;
    friend detail::RequeuedClaim;
    friend detail::DeadlockSearch;
    friend detail::ClaimRequest;

    [[nodiscard]] bool fits(double quantity, double used) const;
    [[nodiscard]] bool can_grant(const Request& request, const Actor* requester) const;
    Claim grant(const Request& request, Time waited, double position = 0);
    void make_room(double quantity, std::optional<IfPreempted> holders, Site site);
    void preempt(Claim& victim, std::optional<IfPreempted> holders, Site site);
    // For a stretch, in stretch.cpp:
    void require_place(double length, detail::Marks marks) const;
    [[nodiscard]] std::optional<double> find_place(const Request& request, detail::Marks marks,
                                                   const Actor* requester) const;
    [[nodiscard]] bool has_place(const detail::ClaimRequest& request) const;
    Claim grant_place(const Request& request, detail::Marks marks, Time waited);
    void clear_place(detail::Marks place, std::optional<IfPreempted> holders, Site site);

    void hold(Claim& claim, Site site);
    void let_go(Claim& claim, double quantity, Action action, Site site);
    void trace_claim(const Claim& claim, Action action, double quantity, Site site) const;
    void update_offer();
    void count_offer();
    [[nodiscard]] double offered() const;
    [[nodiscard]] std::string amount(double quantity) const;
    void reset() override;
    void add_to_snapshot(Snapshot& snapshot) const override;
    void report(Figures& figures) const override;
    void add_warnings(detail::WarningCollector& collector) const override;
    void warn_of_deadlocks(detail::WarningCollector& collector) const;
    void warn_of_long_wait(detail::WarningCollector& collector) const;

    double capacity_ = 0;
    double on_offer_ = 0;  // The capacity, less the outages.
    detail::Chain<Outage> outages_;
    detail::CompensatedSum used_;
    TimeWeighted usage_;
    // The larger of `on_offer_` and the quantity in use, integrated over time.
    double offered_ = 0;
    double offering_ = 0;
    Time offering_since_;

    detail::QueueLength queue_length_;
    Tally waiting_times_;
    std::uint64_t grants_ = 0;
    std::uint64_t preemptions_ = 0;
    double highest_capacity_ = 0;
    double largest_wanted_ = 0;
    double gap_ = 0;
    detail::CapacityPulse pulse_;
    bool is_stretch_ = false;
    bool has_preemptors_ = false;
    bool allows_instant_claims_ = false;
    bool claims_are_handed_on_ = false;  // A claim was released by a process other than its owner.
    detail::PriorityList<Claim> holders_;
    detail::WaitQueue queue_{&queue_length_};
};

}  // namespace hawser
