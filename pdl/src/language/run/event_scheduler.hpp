// The events and activities of a model, on the engine's callbacks and its three-phase scan.
#pragma once

#include <hawser/engine/events/callbacks.hpp>
#include <map>
#include "language/run/element_and_set_objects.hpp"

namespace hawser::language {

class EventScheduler {
public:
    explicit EventScheduler(World& world);
    ~EventScheduler();

    /// The operands are Self and the arguments. The event lapses if Self is destroyed first.
    void schedule(Index event, std::span<const Value> operands, Time time, Priority priority, Site site);
    /// Cancels the events whose operands begin with these. Gives how many.
    std::size_t cancel(Index event, std::span<const Value> operands);
    void add_activities();
    [[nodiscard]] std::uint64_t activities_begun() const { return activities_begun_; }
    void clear();

private:
    struct Pending {
        std::vector<Value> operands;
        Scheduled handle;
    };
    /// Sorted by as many operands as any Cancel names.
    using PendingEvents = std::multimap<std::vector<Identity>, Pending>;
    class Trigger;

    void happen(Index event, PendingEvents::iterator pending);

    World& world_;
    std::vector<PendingEvents> pending_;    // Per routine.
    std::vector<std::size_t> key_lengths_;  // Per routine.
    std::vector<std::unique_ptr<Trigger>> triggers_;
    std::uint64_t activities_begun_ = 0;
};

}  // namespace hawser::language
