// SetCore, the untyped base of all sets: the order of the elements, and the statistics.
#pragma once

#include <cstddef>
#include <hawser/pdl/detail/clauses/wait_queue.hpp>
#include <hawser/pdl/element/sim_element.hpp>
#include <memory>
#include <string>

namespace hawser::detail {

/// A position in a set that survives the removal of any element, the one that it points at included.
class Cursor : public ChainLink<Cursor> {
public:
    Cursor() = default;
    Cursor(const SetCore& set, Membership* at);
    Cursor(const Cursor& other) : ChainLink(other) { *this = other; }
    Cursor& operator=(const Cursor& other);

    [[nodiscard]] Membership* at() const { return at_; }
    void step();

private:
    friend SetCore;

    const SetCore* set_ = nullptr;
    Membership* at_ = nullptr;
    bool stepped_ = false;  // The cursor's element has left, and the cursor is already on the next.
};

class SetCore : public Watchable, public Monitor {
public:
    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] std::size_t length() const { return size_; }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] bool is_empty() const { return size_ == 0; }
    [[nodiscard]] bool is_not_empty() const { return size_ != 0; }
    [[nodiscard]] bool contains(const SimElement& element) const { return find(this, element) != nullptr; }

    /// All elements leave; none is destroyed.
    void clear(Site site = Site::here());

    // Length statistics are time-weighted.
    [[nodiscard]] double mean_length() const;
    [[nodiscard]] std::size_t max_length() const { return trend_.most(); }
    [[nodiscard]] std::size_t min_length() const { return trend_.least(); }

    // Time statistics cover completed stays.
    [[nodiscard]] std::uint64_t completed() const { return times_.count(); }
    [[nodiscard]] Time mean_time() const { return times_.mean(); }
    [[nodiscard]] Time max_time() const { return times_.max(); }
    [[nodiscard]] Time min_time() const { return times_.min(); }

    // Ages cover the elements that are still inside.
    [[nodiscard]] Time mean_age() const { return size_ > 0 ? total_age() / static_cast<double>(size_) : 0; }
    [[nodiscard]] Time max_age() const;

    [[nodiscard]] Tally& times() { return times_; }
    [[nodiscard]] const Tally& times() const { return times_; }
    /// The length is recorded from the first call on, so call this before the run.
    [[nodiscard]] TimeWeighted& lengths();

    [[nodiscard]] std::string watched_name() const override { return name().empty() ? "a set" : name(); }

protected:
    SetCore(Simulation& sim, std::string name);
    ~SetCore();

    /// Lets in the elements of all simulations that share this one's clock.
    void admit_across_adapters() { crosses_adapters_ = true; }

    /// Looks at the element only, since the set may be gone while a simulation is torn down.
    static Membership* find(const SetCore* set, const SimElement& element) {
        if (element.membership_.set == set) [[likely]]
            return const_cast<Membership*>(&element.membership_);
        FurtherMembership* further = element.membership_.further;
        while (further != nullptr && further->set != set) further = further->next;
        return further;
    }

    Membership& membership_of(const SimElement& element, const char* call, Site site) const {
        Membership* const membership = find(this, element);
        if (membership == nullptr) [[unlikely]]
            fail_not_member(this, element, call, site);
        return *membership;
    }

    void insert(SimElement& element, Membership* next, Site site) {
        Membership* membership = &element.membership_;
        if (element.in_any_set() || &Control::kernel(element) != kernel_) [[unlikely]]
            membership = &further_membership(element, site);
        const Time now = clock();
        membership->set = this;
        membership->entered = now;
        if (next == nullptr) {
            members_.push_back(*membership);
        } else {
            membership->list_before(*next);
        }
        entry_times_ += now;
        trend_.rise_to(++size_, now);
        changed();
        if (is_observed_ || kernel_->tracer != nullptr) [[unlikely]]
            notify_entry(element, site);
    }

    static void erase_from(SetCore& set, SimElement& element, Site site) {
        if (Membership* const membership = find(&set, element)) [[likely]] {
            set.erase(*membership, site);
        } else if (!Control::kernel(element).closing) {
            fail_not_member(&set, element, "leave", site);
        }
    }

    void erase(Membership& membership, Site site) {
        erase(membership, [site] { return site; });
    }
    /// Only a trace needs the site.
    void erase(Membership& membership, std::invocable auto site) {
        if (is_observed_ || kernel_->tracer != nullptr) [[unlikely]]
            notify_exit(membership, site());
        const Time stay = clock() - membership.entered;
        stayed_ += stay;
        times_.add(stay);
        entry_times_ -= membership.entered;
        trend_.fall_to(--size_);
        assume(membership.listed());
        membership.unlist();
        membership.set = nullptr;
        if (membership.is_further()) [[unlikely]]
            free_membership(membership);
        changed();
    }

    /// From now on, `on_member_move` is called after each entry and before each exit.
    void report_member_moves() { is_observed_ = reports_moves_ = true; }
    virtual void on_member_move(const Membership& /*membership*/, bool /*enters*/) {}

    void report_figures(Figures& figures) const;
    void warn_of_growth(WarningCollector& collector) const;
    [[noreturn]] void fail_empty(const char* call, Site site) const;
    [[noreturn]] void fail_wrong_class(const SimElement& element, const std::type_info& wanted, Site site) const;

    List<Membership> members_;
    WaitQueue takers_;
    mutable bool is_observed_ = false;  ///< There may be takers, cursors or a record of lengths to keep up to date.

private:
    friend SimElement;
    friend Cursor;

    bool crosses_adapters_ = false;
    bool reports_moves_ = false;

    Membership& further_membership(SimElement& element, Site site);
    static void free_membership(Membership& membership);
    void notify_entry(const SimElement& element, Site site);
    void notify_exit(const Membership& membership, Site site);
    void trace_membership(const SimElement& element, Action action, Site site) const;
    [[nodiscard]] Time total_age() const;
    void reset() override;
    void add_to_snapshot(Snapshot& snapshot) const override;
    [[nodiscard]] bool has_figures() const override { return false; }
    [[noreturn]] static void fail_not_member(const SetCore* set, const SimElement& element, const char* call,
                                             Site site);

    Kernel* kernel_;
    std::size_t size_ = 0;
    QueueTrend trend_;
    // The area under the length is the sum of all stays, ended or not, so it needs no bookkeeping of its own.
    Time entry_times_ = 0;  // Summed over the present members.
    Time since_;
    Time stayed_ = 0;  // The completed stays, less the part of any stay before the last reset.
    Tally times_;
    std::unique_ptr<TimeWeighted> lengths_;
    mutable Chain<Cursor> cursors_;
};

}  // namespace hawser::detail
