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
        /// For the customer that was added last.
        Plot(Yard& of_yard, Strip& on_strip, std::string name, Kilograms stock);

        [[nodiscard]] Kilograms taken() const { return mass() + coming_; }
        /// What has lain for the storage period, and is promised to nobody.
        [[nodiscard]] Kilograms ready() const { return std::max<Kilograms>(0, mass() - resting_ - promised_); }
        /// In its own grids, and in the free ones of its strip.
        [[nodiscard]] Kilograms room() const;
        [[nodiscard]] Kilograms on_offer(bulk::Side way) const { return way == bulk::Side::inbound ? room() : ready(); }

        Yard& yard;
        Strip& strip;
        const std::size_t customer;

    private:
        friend Yard;

        [[nodiscard]] Kilograms last_room() const;
        void note(Kilograms Plot::* part, Kilograms change) {
            this->*part += change;
            changed();
        }

        Kilograms coming_ = 0;
        Kilograms resting_ = 0;
        Kilograms promised_ = 0;
        // As its customer was last added up.
        Kilograms last_taken_ = 0;
        Kilograms last_ready_ = 0;
        Kilograms last_covered_ = 0;  // By its whole grids.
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

        // As the yard last took stock.
        Kilograms free_ = 0;                           // In whole grids.
        mutable bulk::PerSide<Kilograms> in_reach_{};  // 1 or 0, as a factor: a branch on it cannot be predicted.
    };
    class Customer {
    public:
        [[nodiscard]] Kilograms taken() const { return sums().taken; }
        [[nodiscard]] Kilograms ready() const { return sums().ready; }
        [[nodiscard]] std::uint64_t changes() const { return news_.changes(); }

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
    /// `set_aside` is room on its strips that does not count.
    [[nodiscard]] Kilograms on_offer(Side side, std::size_t customer, bool within_reach, Kilograms set_aside = 0) const;
    /// No larger load can ever be served.
    [[nodiscard]] Kilograms largest_load(Side side, std::size_t customer, Kilograms set_aside = 0) const;
    /// The same for all parcels of a visit. Each needs room beside those before it with which it shares a strip.
    [[nodiscard]] bool can_serve(const Visit& visit, bool within_reach) const;
    [[nodiscard]] bool can_ever_serve(const Visit& visit) const;

    /// It grows whenever a stacker, or a reclaimer, is booked, freed, stopped or repaired.
    [[nodiscard]] std::uint64_t machine_changes(Side side) const { return machine_news_[side].changes(); }
    [[nodiscard]] std::uint64_t pile_changes() const {
        return news.changes() - machine_changes(Side::inbound) - machine_changes(Side::outbound);
    }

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
    /// These two look again only after a change.
    void see_to_strips() const;
    void see_to_reach(Side side) const;
    [[nodiscard]] Kilograms in_whole_grids(Kilograms mass) const {
        return mass > 0 ? (mass + grid_ - 1) / grid_ * grid_ : 0;
    }
    [[nodiscard]] std::vector<Lot> offers_in_order(const Visit& visit);
    [[nodiscard]] Kilograms room_ahead_of(std::size_t customer, const Visit& visit) const;
    [[nodiscard]] std::vector<Lot> book_parcel(const Visit& visit, Job& job, Machine*& machine);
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
    bulk::PerSide<WatchList> machine_news_{WatchList{"stackers"}, WatchList{"reclaimers"}};
    mutable std::uint64_t strips_as_of_ = UINT64_MAX;
    mutable bulk::PerSide<std::uint64_t> reach_as_of_{UINT64_MAX, UINT64_MAX};
};

}  // namespace hawser::parts
