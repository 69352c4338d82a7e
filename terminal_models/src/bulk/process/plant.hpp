// A scenario's terminal, put together from the parts.
#pragma once

#include <deque>
#include <hawser/terminal_models/bulk/process/replacements.hpp>
#include "bulk/data/listed_calls.hpp"

namespace hawser::bulk {

/// It is an element so that it lives as long as the simulation, as the elements that use it do.
class Plant final : public SimElement {
public:
    Plant(const Terminal& scenario, Replacements replacements);

    /// Creates the vehicle, which comes at its time of arrival.
    void receive(const Visit& visit);

    const Terminal& terminal;
    parts::Yard yard;
    PerSide<parts::Quay> quays;
    std::vector<parts::Machine*> machines;  ///< By Terminal::machines.
    parts::Channel* channel = nullptr;
    parts::Dispatcher* dispatcher = nullptr;
    std::vector<Event> turned_away;
    ListedCalls listed{terminal};
    rail::Journal approach;
    double stock_after_warmup = 0;

private:
    template <class Standard>
    parts::Machine& add_machine(std::size_t index);
    void build_side(Side side);
    void check_replacements() const;

    Replacements replacements_;
    std::deque<parts::Berth> berths_;
    std::deque<parts::Belt> belts_;
};

/// Starts the processes that bring vehicles and stop machines.
void start_traffic(Plant& plant);

/// A ship, a train or a barge, as the words say.
parts::Vehicle& create_vehicle(Simulation& sim, parts::Quay& quay, const Vocabulary& words, const Visit& visit);
/// Nothing for a call, a halt or its end.
[[nodiscard]] std::optional<Event> event_of(const parts::Quay& quay, const parts::Vehicle& vehicle, parts::Step step);

template <class T>
std::size_t position_of(const T* item, const std::vector<T*>& items) {
    return static_cast<std::size_t>(std::ranges::find(items, item) - items.begin());
}

}  // namespace hawser::bulk
