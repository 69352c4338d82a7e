// Couples DEVS ports, checks the couplings, and flattens them into routes.
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/devs/coupled.hpp>
#include "devs/coordinator.hpp"

namespace hawser::devs::detail {

Component& as_component(Coupled& coupled) { return coupled; }

Port::Port(Component* owner, std::string name, Direction direction, Role role)
    : role_(role), direction_(direction), wiring_(std::make_unique<Wiring>(Wiring{owner, std::move(name), {}, {}})) {
    if (owner == nullptr) return;
    owner->ports_.push_back(*this);
    if (owner->is_atomic_) atomic_ = static_cast<Atomic*>(owner);
    if (atomic_ != nullptr && owner->coordinated()) phase_ = &owner->coordinator_->phase;
}

Port::~Port() {
    drop_couplings(nullptr, true);
    if (!listed() || atomic_ == nullptr) return;
    for (Port** link = &atomic_->filled_ports_; *link != nullptr; link = &(*link)->next_filled_) {
        if (*link != this) continue;
        *link = next_filled_;
        break;
    }
}

std::string Port::path() const { return wiring_->owner != nullptr ? wiring_->owner->path() + "." + name() : name(); }

void Port::check_coupling(const Coupled* scope, const Port& from, const Port& to) {
    const auto refuse = [&](const std::string& cause) {
        const std::string message = fmt::format("cannot couple {} to {}: {}", from.path(), to.path(), cause);
        if (scope != nullptr) scope->fail(message);
        throw ModelError(message);
    };
    // Seen from inside the scope, its own input and its components' output are sources.
    const auto check = [&](const Port& port, Direction of_component) {
        const Component* const owner = port.wiring_->owner;
        const bool own = scope != nullptr && owner == scope;
        if (!own && (owner != nullptr ? owner->parent() : nullptr) != scope) {
            refuse(fmt::format("{} is a foreign port; couple only {}, and reach others through their parents' ports",
                               port.path(),
                               scope != nullptr ? "ports of this model and its direct components"
                                                : "ports of root models and of processes"));
        }
        if ((port.direction_ == of_component) == own) {
            refuse(fmt::format("messages cannot {} {}; swap the ports, or choose another",
                               of_component == Direction::output ? "come from" : "go to", port.path()));
        }
    };
    check(from, Direction::output);
    check(to, Direction::input);
    if (from.wiring_->owner != nullptr && from.wiring_->owner == to.wiring_->owner) {
        refuse("DEVS allows no self-coupling; put another component in between, or use an internal transition");
    }
    // Either list will tell; the shorter keeps a large fan-out or fan-in linear.
    const auto& couplings = from.wiring_->couplings;
    const auto& sources = to.wiring_->sources;
    if (couplings.size() < sources.size() ? std::ranges::count(couplings, &to, &Coupling::to) > 0
                                          : std::ranges::count(sources, &from) > 0) {
        refuse("they are coupled already");
    }
}

Simulation* Port::home() const {
    const Component* const owner = wiring_->owner;
    return owner != nullptr && owner->coordinated() ? &owner->sim() : nullptr;
}

Port& Port::face_towards(const Port& other, const Coupled* scope) {
    if (scope != nullptr || other.home() == nullptr) return *this;
    for (const auto* kernel = &hawser::detail::kernel_of(*other.home()); kernel != nullptr; kernel = kernel->outer) {
        if (&kernel->simulation == home()) return inner_face();
    }
    return *this;
}

void Port::couple(const Coupled* scope, Port& sender, Port& receiver, Translation translation) {
    Port& from = sender.face_towards(receiver, scope);
    Port& to = receiver.face_towards(sender, scope);
    check_coupling(scope, from, to);
    if (translation.exit != nullptr) translation.exit->wiring_->couplings.push_back({&to, scope, 0, {}});
    from.wiring_->couplings.push_back({&to, scope, to.wiring_->sources.size(), std::move(translation)});
    to.wiring_->sources.push_back(&from);
    from.invalidate();
}

void Port::uncouple(const Coupled* scope, Port& sender, Port& receiver) {
    Port& from = sender.face_towards(receiver, scope);
    const Port& to = receiver.face_towards(sender, scope);
    const auto& couplings = from.wiring_->couplings;
    for (std::size_t i = 0; i < couplings.size(); ++i) {
        if (couplings[i].to != &to || couplings[i].scope != scope) continue;
        from.drop(i);
        return;
    }
    const std::string message =
        fmt::format("cannot uncouple {} from {}: there is no such coupling", from.path(), to.path());
    if (scope != nullptr) scope->fail(message);
    throw ModelError(message);
}

std::size_t Port::coupling_to(const Port& to) const {
    std::size_t index = wiring_->couplings.size() - 1;
    while (wiring_->couplings[index].to != &to) --index;
    return index;
}

void Port::drop(std::size_t coupling) {
    auto& couplings = wiring_->couplings;
    const auto dropped = couplings.begin() + static_cast<std::ptrdiff_t>(coupling);
    auto& sources = dropped->to->wiring_->sources;
    Port& moved = *sources.back();
    moved.wiring_->couplings[moved.coupling_to(*dropped->to)].source_slot = dropped->source_slot;
    sources[dropped->source_slot] = &moved;
    sources.pop_back();
    if (Port* const exit = dropped->translation.exit) exit->wiring_->couplings.clear();
    couplings.erase(dropped);
    invalidate();
}

// From the back, since components are usually destroyed in reverse order.
void Port::drop_couplings(const Coupled* scope, bool all) {
    for (std::size_t i = wiring_->couplings.size(); i-- > 0;) {
        if (all || wiring_->couplings[i].scope == scope) drop(i);
    }
    for (std::size_t s = wiring_->sources.size(); s-- > 0;) {
        Port& source = *wiring_->sources[s];
        const std::size_t i = source.coupling_to(*this);
        if (all || source.wiring_->couplings[i].scope == scope) source.drop(i);
    }
}

// `flatten` and `invalidate` do not recurse, since models nest to any depth.
void Port::flatten() const {
    routes_.clear();
    on_a_route_ = true;
    static thread_local std::vector<Port*> ahead;
    const auto look_beyond = [](const Port& port) {
        const auto& couplings = port.wiring_->couplings;
        for (auto coupling = couplings.rbegin(); coupling != couplings.rend(); ++coupling) {
            ahead.push_back(coupling->translation.entry ? coupling->translation.entry.get() : coupling->to);
        }
    };
    look_beyond(*this);
    while (!ahead.empty()) {
        Port* const port = ahead.back();
        ahead.pop_back();
        if (port->role_ == Role::passage) {
            port->on_a_route_ = true;
            if (port->shown_) routes_.push_back(port);
            look_beyond(*port);
        } else {
            routes_.push_back(port);
        }
    }
    routed_ = true;
}

void Port::invalidate() const {
    if (!on_a_route_) return;
    std::vector<const Port*> behind;
    for (const Port* port = this; port != nullptr;) {
        port->routed_ = port->on_a_route_ = false;
        for (const Port* const source : port->wiring_->sources) {
            if (source->on_a_route_) behind.push_back(source);
            for (const Coupling& coupling : source->wiring_->couplings) {
                if (coupling.to == port && coupling.translation.exit != nullptr)
                    coupling.translation.exit->routed_ = false;
            }
        }
        port = behind.empty() ? nullptr : behind.back();
        if (port != nullptr) behind.pop_back();
    }
}

void Port::note_filled() {
    if (phase_ == nullptr) return;
    next_filled_ = std::exchange(atomic_->filled_ports_, this);
    if (next_filled_ == nullptr && !atomic_->imminent_) atomic_->coordinator_->note_input(*atomic_);
}

bool Port::check_sending() const {
    const Component& owner = *wiring_->owner;
    if (atomic_ == nullptr) owner.fail("only an atomic can send; couple one of its outputs to " + name());
    if (owner.coordinated())
        owner.fail("it sends on " + name() + " outside output(); keep the message in the state until then");
    return false;
}

void Port::check_injection() const {
    const Component* const owner = wiring_->owner;
    if (owner == nullptr) return;
    if (!owner->coordinated()) {
        if (auto* const timed = dynamic_cast<Timed*>(atomic_)) timed->has_news_ = true;
        return;
    }
    owner->coordinator_->refuse_if_failed();
    if (owner->parent() != nullptr) {
        owner->fail(name() + " is a foreign port; from outside, put messages only on the inputs of the root model");
    }
    if (owner->coordinator_->in_round()) {
        owner->fail("put() on " + name() + " from within the model; send in output(), over a coupling");
    }
}

bool Port::shown() const { return shown_ && wiring_->owner->coordinator_->kernel.tracer != nullptr; }

void Port::trace(const std::string& message) const {
    const Component& owner = *wiring_->owner;
    owner.coordinator_->kernel.trace(owner.path(), is_input() ? Action::get : Action::output,
                                     {.object = name(), .text = message}, {});
}

}  // namespace hawser::devs::detail
