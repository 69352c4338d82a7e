// What the port asks of the place where cargo is kept, such as a stockyard or a tank.
#pragma once

#include <hawser/terminal_models/port/job.hpp>
#include <memory>

namespace hawser::port {

/// Cargo, or room for cargo, that a storage holds for one visit.
class Reservation {
public:
    virtual ~Reservation() = default;

    /// Changes the stock. The job awaits it, once the cargo has moved and the belt is empty.
    virtual Process complete() = 0;
    /// Frees the cargo or the room, if the vehicle leaves before its job has ended.
    virtual void cancel() = 0;
};

/// An outbound visit needs cargo, and an inbound visit needs room.
class Storage {
public:
    explicit Storage(std::string name) : news(std::move(name)) {}
    virtual ~Storage() = default;

    /// Visit::customer must be below this number.
    [[nodiscard]] virtual std::size_t customer_count() const { return 1; }
    [[nodiscard]] virtual bool can_ever_serve(const Visit& visit) const = 0;
    /// Says why `can_ever_serve` is false, for an error message.
    [[nodiscard]] virtual std::string obstacle_to(const Visit& /*visit*/) const {
        return news.watched_name() + " cannot keep its load, or does not know its customer";
    }
    /// A factor on the rate at which the customer's cargo is handled.
    [[nodiscard]] virtual double efficiency_of(std::size_t /*customer*/) const { return 1; }
    /// Whether the cargo or the room is there now. With `within_reach`, the storage's own machines must be free too.
    [[nodiscard]] virtual bool can_serve(const Visit& visit, bool within_reach) const = 0;
    /// Must call `job.move` for the whole load, naming any machines of the storage that take part.
    [[nodiscard]] virtual std::unique_ptr<Reservation> reserve(const Visit& visit, Job& job) = 0;

    WatchList news;  ///< Add all that `can_serve` reads: a change wakes the dispatcher.
};

/// A storage that lets the dispatcher index long queues. For a visit without parcels, `can_serve` must be true just if
/// the load is at most `on_offer`.
class IndexableStorage : public Storage {
public:
    explicit IndexableStorage(std::string name) : Storage(std::move(name)) {
        for (const Side side : both_sides) news.add(machine_news_[side]);
    }

    [[nodiscard]] virtual Kilograms on_offer(Side side, std::size_t customer, bool within_reach) const = 0;
    /// A member of `news`, which changes whenever the customer's cargo does.
    [[nodiscard]] virtual const WatchList& news_of(std::size_t customer) const = 0;

    /// Grows whenever a machine of the storage is booked, freed, stopped or repaired.
    [[nodiscard]] std::uint64_t machine_changes(Side side) const { return machine_news_[side].changes(); }
    [[nodiscard]] std::uint64_t stock_changes() const {
        return news.changes() - machine_changes(Side::inbound) - machine_changes(Side::outbound);
    }

protected:
    PerSide<WatchList> machine_news_{WatchList{"inbound machines"}, WatchList{"outbound machines"}};
};

}  // namespace hawser::port
