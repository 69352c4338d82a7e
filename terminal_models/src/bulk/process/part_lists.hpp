// The log and the totals of a terminal that consists of parts, whether a scenario or a model has built it.
#pragma once

#include <hawser/terminal_models/bulk/data/log.hpp>
#include <hawser/terminal_models/bulk/storage/yard.hpp>
#include <hawser/terminal_models/port/dispatcher.hpp>
#include "bulk/data/kpis.hpp"

namespace hawser::bulk {

/// The parts, in the order in which a Terminal describes them.
struct PartLists {
    PerSide<std::vector<port::Quay*>> quays;
    PerSide<std::vector<port::Berth*>> berths;
    std::vector<port::Machine*> machines;
    std::vector<port::Belt*> belts;  ///< Those that machines were given.
    const Yard* yard = nullptr;
    std::vector<Event> turned_away;

    /// Lacks the stock at the start. Its tallies are those of each side's first quay.
    [[nodiscard]] Totals totals(const Terminal& terminal, Time now) const;
};

/// The event of a log that stands for the step. A call, a halt and the end of a halt have no event.
[[nodiscard]] std::optional<Event> event_of(const port::Vehicle& vehicle, port::Step step,
                                            const std::vector<port::Berth*>& berths);

/// Writes the vehicles' steps in the words of a log.
class LogWriter {
public:
    explicit LogWriter(const PartLists& parts) : parts_(parts) {}

    /// A listener of each quay must call it.
    void note(const port::Vehicle& vehicle, port::Step step);
    void fill(Log& log);

private:
    struct Entry {
        Time time;
        std::uint64_t job;
        Order order;
    };

    [[nodiscard]] Job describe(const port::Vehicle& vehicle) const;
    void correct_duties(const port::Vehicle& vehicle);

    const PartLists& parts_;
    std::vector<Event> events_;
    std::vector<Entry> orders_;
};

template <class T>
std::size_t position_of(const T* item, const std::vector<T*>& items) {
    return static_cast<std::size_t>(std::ranges::find(items, item) - items.begin());
}

}  // namespace hawser::bulk
