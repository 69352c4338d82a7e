// The DEVS models of a PDL model, as the engine's own atomics, coupled models and adapters. Each has an element beside
// it, which holds its attributes. What is made while a Structure runs is a component of that; all else is a root.
#pragma once

#include <hawser/engine/devs/coupled.hpp>
#include <map>
#include "language/run/arrays_and_ports.hpp"

namespace hawser::language {

class DevsComponents {
public:
    explicit DevsComponents(World& world) : world_(world) {}

    Object& create(Index kind);
    /// Creates and starts an element behind an adapter.
    Object& adapt(Index kind, const Constructor* constructor, Site site);
    /// Runs the Structure of a coupled model.
    void build(Object& coupled);
    void connect(PortObject& from, PortObject& to);
    /// Throws InputError if an atomic has begun, and is not in a transition.
    void require_own_change(const Object& atomic) const;

    [[nodiscard]] devs::Component* find(const Object& object) const;
    void forget(const Object& object) { components_.erase(&object); }

private:
    template <class Model, class... Arguments>
    Model& place(Index kind, Arguments&... arguments);

    World& world_;
    std::map<const Object*, devs::Component*> components_;
    std::vector<devs::Coupled*> building_;
};

}  // namespace hawser::language
