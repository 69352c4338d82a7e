// A scenario's terminal, put together from the parts.
#pragma once

#include <hawser/terminal_models/bulk/process/custom_parts.hpp>
#include "bulk/data/list_progress.hpp"

namespace hawser::bulk {

/// An element, so that the parts live as long as the simulation.
class TerminalParts final : public SimElement {
public:
    TerminalParts(const Terminal& scenario, Replacements replacements);

    /// Creates the vehicle, which comes at its time of arrival.
    void receive(const Visit& visit);

    const Terminal& terminal;
    Yard yard;
    PerSide<port::Quay> quays;
    std::vector<port::Machine*> machines;  ///< By Terminal::machines.
    port::Channel* channel = nullptr;
    port::Dispatcher* dispatcher = nullptr;
    std::vector<Event> turned_away;
    ListProgress listed{terminal};
    rail::Journal approach;
    double stock_after_warmup = 0;

private:
    [[nodiscard]] std::string default_name() const override { return "Plant.1"; }  // As in released traces.
    template <class Standard>
    port::Machine& add_machine(std::size_t index);
    void build_side(Side side);
    void check_replacements() const;

    Replacements replacements_;
    std::deque<port::Berth> berths_;
    std::deque<port::Belt> belts_;
};

/// Starts the processes that bring vehicles and stop machines.
void start_traffic(TerminalParts& parts);

/// A ship, a train or a barge, as the words say.
port::Vehicle& create_vehicle(Simulation& sim, port::Quay& quay, const Vocabulary& words, const Visit& visit);
/// The event of a log that stands for the step. A call, a halt and the end of a halt have no event.
[[nodiscard]] std::optional<Event> event_of(const port::Quay& quay, const port::Vehicle& vehicle, port::Step step);

template <class T>
std::size_t position_of(const T* item, const std::vector<T*>& items) {
    return static_cast<std::size_t>(std::ranges::find(items, item) - items.begin());
}

}  // namespace hawser::bulk
