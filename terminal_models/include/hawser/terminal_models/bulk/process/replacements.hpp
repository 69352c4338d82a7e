// The process formulation of a scenario, with some of its elements replaced by classes of your own.
#pragma once

#include <hawser/terminal_models/bulk/data/log.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>
#include <hawser/terminal_models/parts/dispatcher.hpp>
#include <map>

namespace hawser::bulk {

/// Each class derives from the part that it replaces, and takes over its constructors with `using`.
class Replacements {
public:
    /// One, as "ship_loader.3", or a kind, as "ship_loader".
    template <class Own>
    Replacements& machine(const std::string& name) {
        machines_[name] = make<parts::Machine, Own, const std::string&, double, Time>;
        return *this;
    }
    template <class Own>
    Replacements& vehicles(Side side) {
        vehicles_[side] = make<parts::Vehicle, Own, parts::Quay&, const Visit&>;
        return *this;
    }
    template <class Own>
    Replacements& dispatcher() {
        dispatcher_ = make<parts::Dispatcher, Own, parts::Yard&, const std::vector<parts::Quay*>&>;
        return *this;
    }

private:
    friend class Plant;

    template <class Part, class Own, class... Args>
    static Part& make(Simulation& sim, Args... args) {
        return sim.create<Own>(args...);
    }

    std::map<std::string, parts::Machine& (*)(Simulation&, const std::string&, double, Time)> machines_;
    PerSide<parts::Vehicle& (*)(Simulation&, parts::Quay&, const Visit&)> vehicles_{};
    parts::Dispatcher& (*dispatcher_)(Simulation&, parts::Yard&, const std::vector<parts::Quay*>&) = nullptr;
};

/// One replication in a fresh simulation. Throws InputError for a name that no machine has.
Figures simulate_with(Simulation& sim, const Terminal& terminal, const Replacements& replacements, Log* log = nullptr);

}  // namespace hawser::bulk
