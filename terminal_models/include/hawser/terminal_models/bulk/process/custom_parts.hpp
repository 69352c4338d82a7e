// The process formulation of a scenario, with some parts replaced by classes of your own.
#pragma once

#include <hawser/terminal_models/bulk/data/log.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>
#include <hawser/terminal_models/bulk/storage/yard.hpp>
#include <hawser/terminal_models/port/dispatcher.hpp>
#include <map>

namespace hawser::bulk {

/// Each class derives from the part that it replaces, and takes over its constructors with `using`.
class Replacements {
public:
    /// `name` is one machine, as "ship_loader.3", or a kind, as "ship_loader".
    template <class Own>
    Replacements& machine(const std::string& name) {
        machines_[name] = make<port::Machine, Own, const std::string&, double, Time>;
        return *this;
    }
    template <class Own>
    Replacements& vehicles(Side side) {
        vehicles_[side] = make<port::Vehicle, Own, port::Quay&, const Visit&>;
        return *this;
    }
    template <class Own>
    Replacements& dispatcher() {
        dispatcher_ = make<port::Dispatcher, Own, Yard&, const std::vector<port::Quay*>&>;
        return *this;
    }
    Replacements& rules(port::Dispatcher::Rules own) {
        rules_ = std::move(own);
        return *this;
    }
    /// As Channel::may_set_out.
    Replacements& may_set_out(std::function<bool(const Visit&, port::Passage::Way)> rule) {
        may_set_out_ = std::move(rule);
        return *this;
    }

private:
    friend Figures simulate_with(Simulation& sim, const Terminal& terminal, const Replacements& replacements, Log* log);
    class Factory;

    [[nodiscard]] bool is_empty() const {
        return machines_.empty() && vehicles_.inbound == nullptr && vehicles_.outbound == nullptr &&
               dispatcher_ == nullptr && !rules_ && !may_set_out_;
    }

    template <class Part, class Own, class... Args>
    static Part& make(Simulation& sim, Args... args) {
        return sim.create<Own>(args...);
    }

    std::map<std::string, port::Machine& (*)(Simulation&, const std::string&, double, Time)> machines_;
    PerSide<port::Vehicle& (*)(Simulation&, port::Quay&, const Visit&)> vehicles_{};
    port::Dispatcher& (*dispatcher_)(Simulation&, Yard&, const std::vector<port::Quay*>&) = nullptr;
    std::optional<port::Dispatcher::Rules> rules_;
    std::function<bool(const Visit&, port::Passage::Way)> may_set_out_;
};

/// One replication in a fresh simulation. Throws InputError for a name that no machine has.
Figures simulate_with(Simulation& sim, const Terminal& terminal, const Replacements& replacements, Log* log = nullptr);

}  // namespace hawser::bulk
