// The stockyard: strips, the machines that reach them, and on each a pile for every customer that uses it.
#pragma once

#include <deque>
#include <hawser/events.hpp>
#include <hawser/terminal_models/calls/policies.hpp>
#include <hawser/terminal_models/parts/machine.hpp>

namespace hawser::parts {

/// Customers and strips count from 0.
class Yard {
public:
    struct Layout {
        std::size_t strips = 1;
        double strip_capacity = 1e9;
        double grid = 0.001;  ///< A pile takes up whole grids of so many tonnes.
        Time storage_period = 0;
    };
    struct Account {
        std::string name;
        std::vector<std::size_t> strips{};  ///< By default all.
        double quota = forever;             ///< The most that it may keep.
        double stock = 0;                   ///< Ready from the start. It is spread evenly over those strips.
        bool as_far_as_room = false;        ///< Else stock that does not fit is an error.
    };

    class Strip;
    /// A customer's pile on one strip.
    class Plot : public Pile {
    public:
        Plot(Yard& of_yard, Strip& on_strip, std::string name, Kilograms stock);

        [[nodiscard]] Kilograms taken() const { return mass() + coming_; }
        /// What has lain for the storage period, and is promised to nobody.
        [[nodiscard]] Kilograms ready() const { return std::max<Kilograms>(0, mass() - resting_ - promised_); }
        /// In its own grids, and in the free ones of its strip.
        [[nodiscard]] Kilograms room() const;
        [[nodiscard]] Kilograms on_offer(bulk::Side way) const { return way == bulk::Side::inbound ? room() : ready(); }

        Yard& yard;
        Strip& strip;

    private:
        friend Yard;

        void note(Kilograms Plot::* part, Kilograms change) {
            this->*part += change;
            changed();
        }

        Kilograms coming_ = 0;
        Kilograms resting_ = 0;
        Kilograms promised_ = 0;
    };
    class Strip {
    public:
        /// Null if none is free.
        [[nodiscard]] Machine* free_machine(Side side) const;

        std::size_t number = 0;
        bulk::PerSide<std::vector<Machine*>> machines;  ///< Stackers and reclaimers.
        std::vector<Plot*> plots;

    private:
        friend Yard;

        mutable Kilograms free_ = 0;  // In whole grids, and as of so many changes to its piles.
        mutable std::uint64_t as_of_ = UINT64_MAX;
        WatchList news_;
    };
    class Customer {
    public:
        [[nodiscard]] Kilograms taken() const { return sums().taken; }
        [[nodiscard]] Kilograms ready() const { return sums().ready; }

        std::string name;
        Kilograms quota = bulk::any_load;
        std::vector<Plot*> plots;

    private:
        friend Yard;

        struct Sums {
            std::uint64_t as_of = UINT64_MAX;
            Kilograms taken = 0;
            Kilograms ready = 0;
        };
        /// They are asked for at every decision, and so are added up only after a change.
        [[nodiscard]] const Sums& sums() const { return sums_.as_of == news_.changes() ? sums_ : add_up(); }
        const Sums& add_up() const;

        mutable Sums sums_;
        WatchList news_;
    };
    /// The part of a load that goes to or comes from one pile.
    struct Lot {
        Plot* plot;
        Kilograms mass;
    };

    Yard(Simulation& sim, std::string name, const Layout& layout);
    Yard(const Yard&) = delete;
    ~Yard() { next_ripe_.cancel(); }

    /// Gives the customer's number.
    std::size_t add_customer(const Account& account);
    /// Without strips, it reaches all. One machine may be added as both.
    void add_stacker(Machine& machine, const std::vector<std::size_t>& strips = {}) {
        add(Side::inbound, machine, strips);
    }
    void add_reclaimer(Machine& machine, const std::vector<std::size_t>& strips = {}) {
        add(Side::outbound, machine, strips);
    }

    [[nodiscard]] const std::deque<Customer>& customers() const { return customers_; }
    [[nodiscard]] Kilograms capacity() const { return static_cast<Kilograms>(strips_.size()) * strip_capacity_; }
    /// What lies on the piles.
    [[nodiscard]] double tonnes() const;
    /// The largest load that it could take from the customer now, or give; or only where a machine is free.
    [[nodiscard]] Kilograms on_offer(Side side, std::size_t customer, bool within_reach) const;
    /// No larger load can ever be served.
    [[nodiscard]] Kilograms largest_load(Side side, std::size_t customer) const;

    /// Chooses piles and machines for a load that is on offer within reach, adds them to the job, and books the lots.
    [[nodiscard]] std::vector<Lot> book(const Visit& visit, Job& job);
    static void cancel(Side side, const std::vector<Lot>& lots);
    /// Stacks or reclaims lots that were booked.
    Process hand_over(Side side, const std::vector<Lot>& lots);

    bulk::YardAllocation allocation = bulk::emptiest_strip();
    TimeWeighted stock;
    WatchList news;  ///< Of its piles and machines.

private:
    void add(Side side, Machine& machine, const std::vector<std::size_t>& strips);
    [[nodiscard]] std::vector<Strip*> strips_at(const std::vector<std::size_t>& numbers, const std::string& user);
    [[nodiscard]] Kilograms free_on(const Strip& strip) const;
    [[nodiscard]] Kilograms in_whole_grids(Kilograms mass) const {
        return mass > 0 ? (mass + grid_ - 1) / grid_ * grid_ : 0;
    }
    [[nodiscard]] std::vector<Lot> offers_in_order(const Visit& visit);
    void store(Lot lot);
    void end_storage();

    Simulation& sim_;
    Time storage_period_;
    Kilograms grid_;
    Kilograms strip_capacity_;
    std::deque<Strip> strips_;
    std::deque<Plot> plots_;
    std::deque<Customer> customers_;
    std::deque<std::pair<Time, Lot>> resting_;  // With the end of its storage period.
    Scheduled next_ripe_;
};

}  // namespace hawser::parts
