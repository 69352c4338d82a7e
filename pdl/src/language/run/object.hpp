// The elements and sets of a running model. They are the engine's own, with what the language needs beside them.
#pragma once

#include <hawser/pdl/resources/claim.hpp>
#include <hawser/pdl/sets/set.hpp>
#include "language/compile/code.hpp"
#include "language/run/value.hpp"

namespace hawser::language {

class Interpreter;
class World;

/// Tells the conditions that have read something of its changes.
class Signal : public Watchable {
public:
    using Watchable::changed;
};

class ModelSet final : public Set<SimElement> {
public:
    ModelSet(Simulation& sim, const Code& code, Index from, Object& own)
        : Set(sim), object(own), origin(from), holds(code.origins[from].type.of), made_at(sim.now()), code_(code) {}
    ~ModelSet() override { changed(); }

    /// "JobQ" or "MachineGroup.2.JobQ", put together only when it is asked for.
    [[nodiscard]] std::string watched_name() const override;
    [[nodiscard]] bool is_unused() const { return max_length() == 0 && completed() == 0; }
    /// Since the statistics were reset.
    [[nodiscard]] std::uint64_t entries() const { return completed() + size(); }

    Object& object;
    Index origin;
    Index holds;
    Time made_at;
    Index owner_class = no_index;
    std::uint64_t serial = 0;  ///< That of its owner, if it has one.
    std::size_t item = 0;      ///< Its place in an array, if it has one.
    std::uint64_t steps = 0;   ///< That the model has taken through it.
    std::uint64_t entries_at_last_look = 0;

private:
    void add_warnings(detail::WarningCollector& collector) const override {
        if (code_.origins[origin].is_queue) warn_of_growth(collector);
    }

    const Code& code_;
};

struct Holding {
    Value resource;
    Claim claim;
};

/// What a reference points at. The record outlasts its element or set and is used again, in its next life, so a
/// reference to what has been destroyed is recognised and memory stays constant.
class Object final : public Signal {
public:
    std::uint32_t life = 0;
    Index kind = root_class;
    const Member* members = nullptr;     ///< Those of its class.
    const Variable* declared = nullptr;  ///< Beside its attributes.
    SimElement* element = nullptr;
    std::unique_ptr<ModelSet> set;
    std::uint64_t serial = 0;
    std::vector<Value> attributes;
    std::vector<Value> own_sets;
    bool has_things = false;  ///< As attributes or as holdings.
    std::vector<Holding> holdings;

    [[nodiscard]] Value as_element() { return Value::reference(Value::Kind::element, *this, life); }
    [[nodiscard]] Value as_set() { return Value::reference(Value::Kind::set, *this, life); }
};

[[nodiscard]] inline bool is_alive(const Value& reference) { return reference.object().life == reference.life(); }

/// An element of one of the model's classes, or Main.
class Element final : public SimElement {
public:
    using LibraryBase = Element;  // It sets all its members, so nothing need clear them.

    Element(World& its_world, Object& own) : world(its_world), object(own) {}
    ~Element() override;

    World& world;
    Object& object;
    Interpreter* interpreter = nullptr;  ///< Valid while its process waits.

private:
    Process process() override;
    [[nodiscard]] std::string default_name() const override;
};

}  // namespace hawser::language
