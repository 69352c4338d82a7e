// A level holds a bulk quantity, such as coal in a pile or fuel in a tank.
// Those who get, and those who put, are served strictly by priority and then arrival.
#pragma once

#include <cstdint>
#include <hawser/engine/simulation/simulation.hpp>
#include <hawser/pdl/clauses/advance.hpp>
#include <hawser/pdl/detail/clauses/wait_queue.hpp>
#include <hawser/pdl/detail/resources/capacity_pulse.hpp>
#include <hawser/pdl/detail/resources/compensated_sum.hpp>
#include <hawser/pdl/detail/resources/level_flows.hpp>
#include <memory>
#include <string>

namespace hawser {

namespace detail {
class LevelNode;
class Transfer;
}  // namespace detail

class Level : public Watchable, public Monitor {
public:
    explicit Level(Simulation& sim, std::string name = {}, double capacity = forever, double amount = 0);
    virtual ~Level();

    /// Waits until there is room for the whole amount.
    detail::Transfer put(double amount, Priority priority = {});
    /// Waits until the whole amount is there.
    detail::Transfer get(double amount, Priority priority = {});

    /// `try_put` and `try_get` need no process, and give false where `put` and `get` would wait.
    bool try_put(double amount, Priority priority = {}) { return try_to(detail::Direction::in, amount, priority); }
    bool try_get(double amount, Priority priority = {}) { return try_to(detail::Direction::out, amount, priority); }

    /// A capacity below the amount spills nothing: there is no room until enough has been taken.
    void set_capacity(double capacity, Site site = Site::here());

    [[nodiscard]] double amount() const { return flows_ ? flows_->read_amount() : contents_.value(); }
    [[nodiscard]] double capacity() const { return capacity_; }
    [[nodiscard]] double room() const { return capacity_ > amount() ? capacity_ - amount() : 0; }

    [[nodiscard]] TimeWeighted& amounts() { return amounts_; }
    [[nodiscard]] double total_put() const { return total(detail::Direction::in); }
    [[nodiscard]] double total_got() const { return total(detail::Direction::out); }
    [[nodiscard]] Tally& put_waits() { return in_.waits; }
    [[nodiscard]] Tally& get_waits() { return out_.waits; }

    [[nodiscard]] std::string watched_name() const override { return name().empty() ? "a level" : name(); }

private:
    friend detail::LevelNode;
    friend detail::Transfer;

    struct Side {
        explicit Side(Simulation& sim) : queue_length(sim), waits(sim, {}, Keep::moments) {}
        detail::QueueLength queue_length;
        detail::WaitQueue queue{&queue_length};
        Tally waits;
        double total = 0;
    };

    Side& side(detail::Direction direction) { return direction == detail::Direction::in ? in_ : out_; }
    [[nodiscard]] double total(detail::Direction direction) const;
    [[nodiscard]] double present_amount() const { return flows_ ? flows_->amount() : contents_.value(); }
    bool try_to(detail::Direction direction, double amount, Priority priority);
    [[nodiscard]] bool allows(detail::Direction direction, double lot) const;
    [[nodiscard]] double rounding(double lot) const;
    void move(detail::Direction direction, double lot, Time waited);
    void add_warnings(detail::WarningCollector& collector) const override;
    void warn_of_long_waits(detail::WarningCollector& collector) const;
    void reset() override;
    void report(Figures& figures) const override;
    void add_to_snapshot(Snapshot& snapshot) const override;

    detail::Kernel* kernel_;
    double capacity_;
    double highest_capacity_;
    detail::CapacityPulse pulse_;
    detail::CompensatedSum contents_;
    double turnover_;  // The amount moved since the level was last empty, which bounds the rounding error.
    TimeWeighted amounts_;
    Side in_;
    Side out_;
    std::unique_ptr<detail::LevelFlows> flows_;  // Null until a flow uses the level.
};

namespace detail {

class HAWSER_CLAUSE Transfer final : public QueuedClause<Transfer, Level> {
public:
    Transfer(Level& level, Direction direction, double amount, Priority priority);

    [[nodiscard]] bool over() {
        note_use();
        return QueuedClause::over();
    }
    [[nodiscard]] bool is_available() override { return owner_->allows(direction_, quantity()); }
    void begin(Wait& wait) {
        QueuedClause::begin(wait);
        tell_flows();
    }
    void end() {
        QueuedClause::end();
        tell_flows();
    }
    void complete() { owner_->move(direction_, quantity(), take_waiting_time()); }
    [[nodiscard]] std::string describe(Wording wording) const;

private:
    [[nodiscard]] bool anything_left(double least) override { return owner_->allows(direction_, least); }
    void tell_flows() const {
        if (alive() && owner_->flows_) owner_->flows_->queue_changed();
    }

    Direction direction_;
};

}  // namespace detail

inline detail::Transfer Level::put(double amount, Priority priority) {
    return {*this, detail::Direction::in, amount, priority};
}
inline detail::Transfer Level::get(double amount, Priority priority) {
    return {*this, detail::Direction::out, amount, priority};
}

}  // namespace hawser
