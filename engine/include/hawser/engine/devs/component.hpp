// What atomic and coupled models have in common: a name, a place in the hierarchy, and ports.
#pragma once

#include <hawser/engine/base/time.hpp>
#include <hawser/engine/detail/memory/intrusive_list.hpp>
#include <string>
#include <string_view>

namespace hawser {
class Simulation;
}

namespace hawser::devs {

class Atomic;
class Coupled;

namespace detail {

using hawser::detail::List;
using hawser::detail::ListLink;
using hawser::detail::Pinned;

class Coordinator;
class Port;
class DotWriter;

/// Carries a component's name and place into its constructor, so that modellers need not pass them on.
struct Placement : Pinned {
    Placement(std::string given_name, Coupled* given_parent, Coordinator* given_coordinator);
    ~Placement();

    std::string name;
    Coupled* parent;
    Coordinator* coordinator;
};

}  // namespace detail

class Component : detail::ListLink<Component> {
public:
    Component(const Component&) = delete;
    Component& operator=(const Component&) = delete;
    virtual ~Component();

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::string path() const;
    [[nodiscard]] Coupled* parent() const { return parent_; }

    /// `sim` and `now` work from the constructor on, in a model made by `devs::start` or added to such a model.
    [[nodiscard]] Simulation& sim() const;
    [[nodiscard]] Time now() const { return *clock_; }

protected:
    /// Whether the component runs in a Simulation, rather than under another simulator.
    [[nodiscard]] bool coordinated() const { return coordinator_ != nullptr; }
    [[noreturn]] void fail(std::string_view message) const;

private:
    friend Atomic;
    friend Coupled;
    friend class Timed;
    friend detail::Coordinator;
    friend detail::DotWriter;
    friend detail::List<Component>;
    friend detail::Port;

    Component();

    detail::List<detail::Port> ports_;
    std::string name_ = "model";
    Coupled* parent_ = nullptr;
    detail::Coordinator* coordinator_ = nullptr;
    const Time* clock_;
    bool is_atomic_ = false;  // Spares each port a dynamic_cast.
};

}  // namespace hawser::devs
