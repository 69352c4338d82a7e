// Constructs, names and restructures atomic and coupled DEVS components.
#include <fmt/format.h>
#include <hawser/engine/devs/coupled.hpp>
#include "devs/coordinator.hpp"

namespace hawser::devs {

namespace {

constinit thread_local detail::Placement* pending_placement = nullptr;
constexpr Time no_clock = 0;

}  // namespace

detail::Placement::Placement(std::string given_name, Coupled* given_parent, Coordinator* given_coordinator)
    : name(std::move(given_name)), parent(given_parent), coordinator(given_coordinator) {
    pending_placement = this;
}

detail::Placement::~Placement() { pending_placement = nullptr; }

Component::Component() : clock_(&no_clock) {
    detail::Placement* const placement = std::exchange(pending_placement, nullptr);
    if (placement == nullptr) return;
    name_ = std::move(placement->name);
    parent_ = placement->parent;
    coordinator_ = placement->coordinator;
    if (coordinator_ != nullptr) clock_ = coordinator_->kernel.clock;
}

Component::~Component() = default;

std::string Component::path() const {
    std::vector<const Component*> line;
    for (const Component* component = this; component != nullptr; component = component->parent_)
        line.push_back(component);
    std::string text = line.back()->name_;
    for (auto next = line.rbegin() + 1; next != line.rend(); ++next) text.append(".").append((*next)->name_);
    return text;
}

Simulation& Component::sim() const {
    if (coordinator_ == nullptr) fail("it is in no simulation; make the root model with devs::start");
    return coordinator_->kernel.simulation;
}

void Component::fail(std::string_view message) const {
    if (coordinator_ != nullptr) coordinator_->kernel.fail(message, {}, path());
    throw ModelError(fmt::format("{}: {}", path(), message));
}

Atomic::Atomic() : last_time_(now()) {
    is_atomic_ = true;
    if (coordinated()) coordinator_->admit(*this);
}

Atomic::~Atomic() {
    if (coordinated()) coordinator_->forget(*this);
}

Time Atomic::next_time() const {
    const Time advance = ta();
    return advance >= 0 ? now() + advance : -1;
}

void Timed::set_clock(const Time& clock) {
    if (coordinated()) fail("set_clock() is for an atomic that you drive yourself; this one is in a simulation");
    clock_ = &clock;
}

// A hand-driven atomic is never told how much time has passed, so it needs a clock.
void Timed::check_hand_driven() const {
    if (clock_ != &no_clock || due_ == forever) return;
    const std::string_view cure = "give it one with set_clock(), and move that before each transition";
    if (has_news_ || times_set_ > 1) {
        fail(fmt::format("ta() cannot tell what is left of its time without a clock; {}", cure));
    }
    bool has_inputs = false;
    for (const detail::Port& port : ports_) has_inputs = has_inputs || port.is_input();
    if (std::exchange(has_warned_, true) || !has_inputs) return;
    const hawser::detail::Warning warning{
        fmt::format("{}: a Timed atomic that is driven by hand has no clock, so now() stays 0; {}", path(), cure),
        true};
}

void Timed::refuse_delay(Time delay) const { fail(fmt::format("hold_for({}) needs a time of 0 or more", delay)); }

// Destroys the last and innermost components first. A loop, since models nest to any depth.
Coupled::~Coupled() {
    for (Coupled* at = this; at != this || !components_.empty();) {
        Component* const last = at->components_.last();
        auto* const inner = dynamic_cast<Coupled*>(last);
        if (last == nullptr) {
            at = at->parent_;
        } else if (inner != nullptr && !inner->components_.empty()) {
            at = inner;
        } else {
            if (coordinated()) coordinator_->spare(*last);
            delete last;
        }
    }
}

void Coupled::remove(Component& component) {
    if (component.parent_ != this)
        fail(fmt::format("cannot remove {}, which is no direct component", component.path()));
    if (coordinated()) {
        coordinator_->remove(component);
    } else {
        delete &component;
    }
}

void Coupled::adopt(Component& component) {
    if (component.parent_ == nullptr || component.coordinator_ != coordinator_) {
        fail(fmt::format("cannot adopt {}, which is no part of the same root model", component.path()));
    }
    for (const Component* above = this; above != nullptr; above = above->parent_) {
        if (above == &component) fail(fmt::format("cannot adopt {}, which contains it", component.path()));
    }
    for (detail::Port& port : component.ports_) port.drop_couplings(component.parent_, false);
    component.unlist();
    component.parent_ = this;
    components_.push_back(component);
}

void Coupled::trace_ports() {
    for (detail::Port& port : ports_) {
        port.shown_ = coordinated();
        port.invalidate();
    }
}

std::vector<Component*> Coupled::components() const {
    std::vector<Component*> all;
    for (Component& component : components_) all.push_back(&component);
    return all;
}

}  // namespace hawser::devs
