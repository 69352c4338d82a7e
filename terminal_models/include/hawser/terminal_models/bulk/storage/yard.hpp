// The stockyard of a bulk terminal: strips, their stackers and reclaimers, and a pile on each strip for each customer.
#pragma once

#include <deque>
#include <hawser/events.hpp>
#include <hawser/terminal_models/bulk/data/blend.hpp>
#include <hawser/terminal_models/bulk/data/yard_allocation.hpp>
#include <hawser/terminal_models/port/machine.hpp>
#include <hawser/terminal_models/port/stated_needs.hpp>
#include <hawser/terminal_models/port/storage.hpp>

namespace hawser::bulk {

class Pile : public Level {
public:
    Pile(Simulation& sim, std::string name, double capacity = forever, double tonnes = 0);

    /// The amount, to the kilogram.
    [[nodiscard]] Kilograms mass() const {
        return static_cast<Kilograms>((amount() * 1000) + 0.5);  // NOLINT(bugprone-incorrect-roundings): not negative.
    }
};

struct Stacker : port::Machine {
    using Machine::Machine;
};
struct Reclaimer : port::Machine {
    using Machine::Machine;
};

struct PileLot;

/// Customers and strips count from 0.
class Yard : public port::IndexableStorage, public port::StatedNeeds {
public:
    using Lot = PileLot;
    struct Layout {
        std::size_t strips = 1;
        double strip_capacity = 1e9;
        double grid = 0.001;  ///< A pile takes up whole grids of so many tonnes.
        Time storage_period = 0;
    };
    struct Account {
        std::string name;
        std::vector<std::size_t> strips{};  ///< By default all.
        double quota = forever;             ///< The most that the customer may keep.
        double stock = 0;                   ///< Ready from the start, and spread evenly over the strips.
        bool as_far_as_room = false;        ///< Else stock that does not fit is an error.
        double efficiency = 1;              ///< A factor on the rate at which the customer's cargo is handled.
        std::vector<Ingredient> blend{};    ///< If there are any, the customer has no piles, and draws on theirs.
    };

    class Strip;
    /// A customer's pile on one strip.
    class Plot : public Pile {
    public:
        /// The pile belongs to the customer that was added last.
        Plot(Yard& of_yard, Strip& on_strip, std::string name, Kilograms stock);

        [[nodiscard]] Kilograms taken() const { return mass() + coming_; }
        /// What has lain for the storage period, and is promised to nobody.
        [[nodiscard]] Kilograms ready() const { return std::max<Kilograms>(0, mass() - resting_ - promised_); }
        /// The room in the pile's own grids, and in the free grids of its strip.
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
        // As of the customer's last `add_up`.
        Kilograms last_taken_ = 0;
        Kilograms last_ready_ = 0;
        Kilograms last_covered_ = 0;  // The capacity of the pile's grids.
    };
    class Strip {
    public:
        /// Null if no machine is free.
        [[nodiscard]] port::Machine* free_machine(Side side) const;

        std::size_t number = 0;
        PerSide<std::vector<port::Machine*>> machines;  ///< Stackers and reclaimers.
        std::vector<Plot*> plots;

    private:
        friend Yard;

        // As of the last `update_free_room` and `update_reach`.
        Kilograms free_ = 0;                     // In whole grids.
        mutable PerSide<Kilograms> in_reach_{};  // 1 or 0, as a factor: a branch on it cannot be predicted.
    };
    class Customer {
    public:
        [[nodiscard]] Kilograms taken() const { return sums().taken; }
        [[nodiscard]] Kilograms ready() const { return sums().ready; }
        [[nodiscard]] std::uint64_t changes() const { return news_.changes(); }

        std::string name;
        Kilograms quota = any_load;
        std::vector<Plot*> plots;
        double efficiency = 1;
        std::vector<Ingredient> blend;

    private:
        friend Yard;

        struct Sums {
            std::uint64_t as_of = UINT64_MAX;
            Kilograms taken = 0;
            Kilograms ready = 0;
        };
        /// Every decision reads the sums, so they are added up only after a change.
        [[nodiscard]] const Sums& sums() const { return sums_.as_of == news_.changes() ? sums_ : add_up(); }
        const Sums& add_up() const;

        mutable Sums sums_;
        WatchList news_;
    };

    Yard(Simulation& sim, std::string name, const Layout& layout);
    ~Yard() override;

    /// Gives the customer's number.
    std::size_t add_customer(const Account& account);
    /// Without `strips`, the machine reaches all strips. One machine may be added as both.
    void add_stacker(port::Machine& machine, const std::vector<std::size_t>& strips = {}) {
        add(Side::inbound, machine, strips);
    }
    void add_reclaimer(port::Machine& machine, const std::vector<std::size_t>& strips = {}) {
        add(Side::outbound, machine, strips);
    }

    [[nodiscard]] const std::deque<Customer>& customers() const { return customers_; }
    [[nodiscard]] Kilograms capacity() const { return static_cast<Kilograms>(strips_.size()) * strip_capacity_; }
    /// What lies on the piles.
    [[nodiscard]] double tonnes() const;
    /// The largest load that the yard could take or give now. `set_aside` is room on the customer's strips that does
    /// not count.
    [[nodiscard]] Kilograms on_offer(Side side, std::size_t customer, bool within_reach, Kilograms set_aside) const;
    [[nodiscard]] Kilograms blend_on_offer(std::size_t customer, bool within_reach) const;
    /// No larger load can ever be served.
    [[nodiscard]] Kilograms largest_load(Side side, std::size_t customer, Kilograms set_aside = 0) const;
    [[nodiscard]] std::uint64_t pile_changes() const { return stock_changes(); }

    [[nodiscard]] std::size_t customer_count() const final { return customers_.size(); }
    [[nodiscard]] const WatchList& news_of(std::size_t customer) const final { return customers_[customer].news_; }
    [[nodiscard]] Kilograms on_offer(Side side, std::size_t customer, bool within_reach) const final;
    [[nodiscard]] double efficiency_of(std::size_t customer) const final { return by_number_[customer]->efficiency; }
    /// Each parcel needs room beside the earlier parcels with which it shares a strip.
    [[nodiscard]] bool can_serve(const Visit& visit, bool within_reach) const final;
    [[nodiscard]] bool can_ever_serve(const Visit& visit) const final;
    [[nodiscard]] std::string obstacle_to(const Visit& visit) const final;
    [[nodiscard]] std::unique_ptr<port::Reservation> reserve(const Visit& visit, port::Job& job) final;

    /// Chooses piles and machines for a load that is on offer within reach, adds them to the job, and books the lots.
    [[nodiscard]] std::vector<Lot> book(const Visit& visit, port::Job& job);
    [[nodiscard]] static std::unique_ptr<port::Reservation> reservation_of(Side side, std::vector<Lot> lots);
    /// Empty unless the reservation is of a yard.
    [[nodiscard]] static const std::vector<Lot>& lots_of(const port::Reservation* reservation);
    static void cancel(Side side, const std::vector<Lot>& lots);
    /// Stacks or reclaims lots that were booked.
    Process hand_over(Side side, const std::vector<Lot>& lots);

    YardAllocation allocation = emptiest_strip();
    TimeWeighted stock;

private:
    [[nodiscard]] std::vector<Kilograms> needs_of(const Visit& visit) const final;
    [[nodiscard]] std::vector<Kilograms> amounts_on_offer(Side side, bool within_reach) const final;
    /// These two answer as of the last updates.
    [[nodiscard]] static Kilograms last_room_for(const Customer& owner, bool within_reach, Kilograms at_most);
    [[nodiscard]] static Kilograms last_on_offer(Side side, const Customer& owner, bool within_reach,
                                                 Kilograms set_aside);
    void add(Side side, port::Machine& machine, const std::vector<std::size_t>& strips);
    [[nodiscard]] std::vector<Strip*> strips_at(const std::vector<std::size_t>& numbers, const std::string& user);
    /// The two updates do their work only after a change.
    void update_free_room() const;
    void update_reach(Side side) const;
    [[nodiscard]] Kilograms in_whole_grids(Kilograms mass) const {
        return mass > 0 ? (mass + grid_ - 1) / grid_ * grid_ : 0;
    }
    [[nodiscard]] std::vector<Lot> offers_in_order(const Visit& visit);
    [[nodiscard]] Kilograms room_ahead_of(std::size_t customer, const Visit& visit) const;
    [[nodiscard]] std::vector<Lot> book_parcel(const Visit& visit, port::Job& job, port::Machine*& machine);
    [[nodiscard]] static bool can_do_alone(const port::Machine& machine, const Visit& visit,
                                           const std::vector<Lot>& offers);
    /// Books the load on the first `offers`; with a `sole` machine, only on those that it reaches.
    [[nodiscard]] static std::vector<Lot> book_lots(const Visit& visit, std::vector<Lot> offers,
                                                    const port::Machine* sole);
    [[nodiscard]] std::vector<Lot> book_blend(const Visit& visit, port::Job& job, port::Machine*& machine);
    void link_blends();
    /// Whether each part of the load is at most what `most` gives for its customer, and the room that is set aside.
    template <class Most>
    [[nodiscard]] bool is_within(const Visit& visit, Most most) const;
    void store(const Lot& lot);
    void end_storage();

    Simulation& sim_;
    Time storage_period_;
    Kilograms grid_;
    Kilograms strip_capacity_;
    std::deque<Strip> strips_;
    std::deque<Plot> plots_;
    std::deque<Customer> customers_;
    std::vector<const Customer*> by_number_;  // Every decision looks up customers, and a deque is slow at that.
    std::deque<std::tuple<Time, Plot*, Kilograms>> resting_;  // Lots, by the end of their storage period.
    Scheduled next_storage_end_;
    mutable std::uint64_t strips_as_of_ = UINT64_MAX;
    mutable PerSide<std::uint64_t> reach_as_of_{UINT64_MAX, UINT64_MAX};
};

/// The part of a load that goes to or comes from one pile.
struct PileLot {
    Yard::Plot* plot;
    Kilograms mass;
};

}  // namespace hawser::bulk
