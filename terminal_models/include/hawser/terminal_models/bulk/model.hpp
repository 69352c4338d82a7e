// A run of a terminal in any formulation, and its five DEVS modules, which can also be put together by hand.
#pragma once

#include <cstdint>
#include <hawser/engine/devs/coupled.hpp>
#include <hawser/engine/devs/start.hpp>
#include <hawser/terminal_models/bulk/statistics/event_statistics.hpp>
#include <string>

namespace hawser::bulk {

/// The first key of the terminal with a rule that only the formulation `process` has; or an empty text.
[[nodiscard]] std::string key_beyond_devs(const Terminal& terminal);
/// Throws an InputError that names the key, if the terminal has a rule that the formulation lacks.
void require_formulation(const Terminal& terminal, Formulation formulation);

/// Puts modules in a simulation and couples them. A module can also be added alone, between a source and a sink.
/// The terminal must outlive the runs.
class Assembly {
public:
    /// With `process`, the modules are plain processes with the same ports. Else they are components of one DEVS model:
    /// hand-written atomics, or with `mixed` the process classes behind the adapter where Terminal::mix says so.
    Assembly(Simulation& sim, const Terminal& terminal, Formulation formulation);

    PlanPorts add_plan();
    SidePorts add_side(Side side);
    YardPorts add_yard();
    StatisticsPorts add_statistics(Books& books);
    /// Only for a terminal with a channel. In DEVS the channel runs behind the adapter.
    ChannelPorts add_channel();

    /// Adds all five modules, coupled, and the approach line and the channel if there are any.
    void add_terminal(Books& books, rail::Journal& approach);

    /// Adds any DEVS model, such as a devs::Source, where `connect` can reach it.
    template <class Model, class... Args>
    Model& add(std::string name, Args&&... args) {
        if (root_ != nullptr) return root_->add<Model>(std::move(name), std::forward<Args>(args)...);
        return devs::start<Model>(sim_, std::move(name), std::forward<Args>(args)...);
    }

    template <class T>
    void connect(devs::Output<T>& from, devs::Input<T>& to) {
        if (root_ != nullptr) {
            root_->connect(from, to);
        } else {
            devs::connect(from, to);
        }
    }

    /// Null for `process`.
    [[nodiscard]] const devs::Coupled* root() const { return root_; }

private:
    template <class AsProcess, class AsDevs, class... Args>
    auto add_module(Module module, const std::string& name, Args&... args);

    Simulation& sim_;
    const Terminal& terminal_;
    Formulation formulation_;
    devs::Coupled* root_ = nullptr;
};

struct Outcome {
    Figures figures;
    std::uint64_t steps = 0;  ///< Events for `process`, else DEVS transitions.
};

/// One replication in a fresh simulation: the warm-up and the run.
Outcome simulate(Simulation& sim, const Terminal& terminal, Formulation formulation = Formulation::process,
                 Log* log = nullptr);

/// As Graphviz DOT: the coupled structure, or for `process` who enters, takes and claims what.
[[nodiscard]] std::string graph(const Terminal& terminal, Formulation formulation);

}  // namespace hawser::bulk
