// Running a DEVS model in a simulation, on the same clock as its processes and events.
#pragma once

#include <cstdint>
#include <hawser/engine/devs/port.hpp>
#include <hawser/engine/simulation/simulation.hpp>
#include <memory>
#include <string>
#include <utility>

namespace hawser::devs {

namespace detail {

enum class Protocol : std::uint8_t { parallel, classic };

Coordinator& make_coordinator(Simulation& sim, Protocol protocol);
void give_root(Coordinator& coordinator, std::unique_ptr<Component> root);

template <class Model, class... Args>
Model& start(Simulation& sim, Protocol protocol, std::string name, Args&&... args) {
    Coordinator& coordinator = make_coordinator(sim, protocol);
    const Placement placement{std::move(name), nullptr, &coordinator};
    auto model = std::make_unique<Model>(std::forward<Args>(args)...);
    Model& root = *model;
    note_tie_rule(root);
    give_root(coordinator, std::move(model));
    return root;
}

}  // namespace detail

/// Makes a root model, atomic or coupled, which the simulation owns and runs as Parallel DEVS from now on.
template <class Model, class... Args>
Model& start(Simulation& sim, std::string name, Args&&... args) {
    return detail::start<Model>(sim, detail::Protocol::parallel, std::move(name), std::forward<Args>(args)...);
}

/// As `start`, but Classic DEVS: one imminent atomic at a time, chosen by Coupled::select; no confluent transitions.
template <class Model, class... Args>
Model& start_classic(Simulation& sim, std::string name, Args&&... args) {
    return detail::start<Model>(sim, detail::Protocol::classic, std::move(name), std::forward<Args>(args)...);
}

/// The number of transitions in this component's root model. A confluent transition counts once.
[[nodiscard]] std::uint64_t transitions(const Component& component);

/// Couples outside any coupled model: between the ports of root models and those of processes.
template <class From, class To, class... Translate>
void connect(From& from, To& to, Translate... translate) {
    detail::couple(nullptr, from.port(), to.port(), std::move(translate)...);
}
template <class From, class To>
void disconnect(From& from, To& to) {
    detail::Port::uncouple(nullptr, from.port(), to.port());
}

}  // namespace hawser::devs
