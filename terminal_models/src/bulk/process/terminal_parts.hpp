// A scenario's terminal, put together from the parts.
#pragma once

#include <hawser/terminal_models/bulk/process/custom_parts.hpp>
#include "bulk/process/part_lists.hpp"

namespace hawser::bulk {

/// Creates the parts of a scenario that have a process. Each function gives the standard part.
class PartFactory {
public:
    enum class MachineClass : std::uint8_t { loader, unloader, dumper, stacker, reclaimer };

    virtual ~PartFactory() = default;

    virtual port::Machine& machine(Simulation& sim, MachineClass standard, const Machine& data);
    virtual port::Vehicle& vehicle(port::Quay& quay, Simulation& sim, const Vocabulary& words, const Visit& visit);
    virtual port::Channel& channel(Simulation& sim, const Fairway& fairway);
    virtual port::Dispatcher& dispatcher(Simulation& sim, port::Storage& storage,
                                         const std::vector<port::Quay*>& quays);
};

/// An element, so that the parts live as long as the simulation.
class TerminalParts final : public SimElement {
public:
    /// A scenario without a yard needs `storage`.
    TerminalParts(const Terminal& scenario, std::unique_ptr<PartFactory> factory, port::Storage* storage = nullptr);

    /// Creates the vehicle, which comes at its time of arrival.
    void receive(const Visit& visit);
    void turn_away(const Visit& visit);

    const Terminal& terminal;
    Yard yard;
    PerSide<port::Quay> quays;
    PartLists lists;
    port::Channel* channel = nullptr;
    port::Dispatcher* dispatcher = nullptr;
    ListProgress listed{terminal};
    rail::Journal approach;

private:
    [[nodiscard]] std::string default_name() const override { return "Plant.1"; }  // As in released traces.
    port::Machine& add_machine(PartFactory::MachineClass standard, std::size_t index);
    void build_yard();
    void build_side(Side side);
    void add_places(Side side);
    void add_machines(Side side);

    std::unique_ptr<PartFactory> factory_;
    std::vector<std::unique_ptr<port::Berth>> berths_;
    std::vector<std::unique_ptr<port::Belt>> belts_;
};

/// A scenario's parts in one run, perhaps beside a rules file.
struct StartedTerminal {
    TerminalParts* parts;
    /// Call it at the end of the run.
    std::function<Figures(Totals)> figures;
};

/// Runs the warm-up and the run. The statistics are reset from `first` on, or all of them if that is null.
Totals run_terminal(TerminalParts& parts, Log* log, Monitor* first);

[[nodiscard]] Figures figures_of(const TerminalParts& parts, const Totals& totals);

/// Starts the processes that bring vehicles and stop machines.
void start_traffic(TerminalParts& parts);
/// Starts only those that stop machines.
void start_stoppages(TerminalParts& parts);

/// A ship, a train or a barge, as the words say.
port::Vehicle& create_vehicle(Simulation& sim, port::Quay& quay, const Vocabulary& words, const Visit& visit);

}  // namespace hawser::bulk
