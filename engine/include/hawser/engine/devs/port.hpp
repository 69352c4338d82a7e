// Typed DEVS ports. A message goes straight to the receiving atomics, over cached routes through the couplings.
#pragma once

#include <cstddef>
#include <cstdint>
#include <hawser/engine/devs/atomic.hpp>
#include <hawser/engine/text/format.hpp>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace hawser::devs {

namespace detail {

enum class Direction : std::uint8_t { input, output };

enum class Role : std::uint8_t {
    passage,  ///< Passes a message on along the port's couplings.
    bag,      ///< Keeps a message for an atomic.
    relay,    ///< Hands a message to `relay`: a translation, or a process.
};

struct Phase {
    bool sending = false;
    bool traced = false;
};

class Port : public ListLink<Port>, Pinned {
public:
    [[nodiscard]] const std::string& name() const { return wiring_->name; }
    [[nodiscard]] std::string path() const;
    [[nodiscard]] bool is_input() const { return direction_ == Direction::input; }
    virtual ~Port();

    /// Empty for ports of one message type. Else `entry` converts each message, and sends the result on `exit`.
    struct Translation {
        std::unique_ptr<Port> entry;
        Port* exit = nullptr;
    };
    /// `scope` is the coupled model that makes the coupling, or null between root models and processes.
    static void couple(const Coupled* scope, Port& sender, Port& receiver, Translation translation);
    static void uncouple(const Coupled* scope, Port& sender, Port& receiver);

protected:
    Port(Component* owner, std::string name, Direction direction, Role role);

    [[nodiscard]] const std::vector<Port*>& routes() const {
        if (!routed_) [[unlikely]]
            flatten();
        return routes_;
    }
    [[nodiscard]] Role role() const { return role_; }

    void note_filled();
    /// False if the owner has no coordinator, and output stays in the port.
    [[nodiscard]] bool may_send() const { return (phase_ != nullptr && phase_->sending) || check_sending(); }
    [[nodiscard]] bool traced() const { return phase_->traced; }
    void trace(const std::string& message) const;
    void check_injection() const;
    [[nodiscard]] bool shown() const;

    virtual void clear_bag() {}
    virtual void describe_bag(std::vector<std::string>& /*lines*/) const {}
    /// Sends on the messages kept by a port of a coupled model that is stepped by hand.
    virtual void pass_bag_on() {}

private:
    friend Coordinator;
    friend Coupled;
    friend DotWriter;

    struct Coupling {
        Port* to;
        const Coupled* scope;
        std::size_t source_slot;  // The index in the sources of `to`.
        Translation translation;
    };

    /// The port's simulation; null under another simulator.
    [[nodiscard]] virtual Simulation* home() const;
    /// The twin that serves couplings inside an adapter, if the port belongs to a process behind one.
    virtual Port& inner_face() { return *this; }
    Port& face_towards(const Port& other, const Coupled* scope);

    void flatten() const;
    void invalidate() const;
    void drop(std::size_t coupling);
    [[nodiscard]] std::size_t coupling_to(const Port& to) const;
    void drop_couplings(const Coupled* scope, bool all);
    [[nodiscard]] bool check_sending() const;
    static void check_coupling(const Coupled* scope, const Port& from, const Port& to);

    Role role_;
    mutable bool routed_ = false;
    mutable bool on_a_route_ = false;  // A port upstream may have cached a route through this port.
    bool shown_ = false;               // A passage that is traced.
    Direction direction_;
    Atomic* atomic_ = nullptr;
    Port* next_filled_ = nullptr;
    const Phase* phase_ = nullptr;
    mutable std::vector<Port*> routes_;

    struct Wiring {
        Component* owner;
        std::string name;
        std::vector<Coupling> couplings;
        std::vector<Port*> sources;  // One entry per coupling that ends here.
    };
    std::unique_ptr<Wiring> wiring_;
};

Component& as_component(Coupled& coupled);

template <class T>
std::string describe(const T& message) {
    return hawser::detail::describe_value(message).value_or("a message");
}

template <class T>
class TypedPort : public Port {
    static_assert(std::is_copy_constructible_v<T>, "a message must be copyable, since it may go to several ports");

public:
    using Message = T;

    [[nodiscard]] auto begin() const { return bag_.cbegin(); }
    [[nodiscard]] auto end() const { return bag_.cend(); }
    [[nodiscard]] std::size_t size() const { return bag_.size(); }
    [[nodiscard]] bool empty() const { return bag_.empty(); }
    [[nodiscard]] const std::vector<T>& bag() const { return bag_; }
    /// For an atomic that you drive yourself. A coordinator clears the bags after each transition.
    void clear() { bag_.clear(); }

protected:
    using Port::Port;

    void emit(const T& message) const {
        for (Port* const port : routes()) static_cast<TypedPort*>(port)->accept(message);
    }
    void accept(const T& message) {
        if (role() != Role::bag) [[unlikely]] {
            relay(message);
            return;
        }
        if (bag_.empty()) note_filled();
        bag_.push_back(message);
    }
    virtual void relay(const T& message) {
        if (shown()) trace(describe(message));
    }

    mutable std::vector<T> bag_;

private:
    void clear_bag() final { bag_.clear(); }
    void describe_bag(std::vector<std::string>& lines) const final {
        for (const auto& message : bag_) lines.push_back(describe<T>(message) + " on " + name());
    }
    void pass_bag_on() final {
        for (const auto& message : bag_) {
            relay(message);
            emit(message);
        }
    }
};

template <class From, class To, class Function>
class Translator final : public TypedPort<From> {
public:
    explicit Translator(Function function)
        : TypedPort<From>(nullptr, {}, Direction::input, Role::relay), function_(std::move(function)) {}

    struct Exit final : TypedPort<To> {
        Exit() : TypedPort<To>(nullptr, {}, Direction::output, Role::passage) {}
        using TypedPort<To>::emit;
    };
    Exit exit;

private:
    void relay(const From& message) override { exit.emit(function_(message)); }

    Function function_;
};

template <class From, class To>
void couple(const Coupled* scope, TypedPort<From>& from, TypedPort<To>& to) {
    static_assert(std::is_same_v<From, To>,
                  "these ports carry different message types; give connect() a translation function as third argument");
    Port::couple(scope, from, to, {});
}

template <class From, class To, class Function>
void couple(const Coupled* scope, TypedPort<From>& from, TypedPort<To>& to, Function translate) {
    static_assert(std::is_invocable_r_v<To, Function&, const From&>,
                  "the translation must take a message of the first port and give one of the second");
    auto translator = std::make_unique<Translator<From, To, Function>>(std::move(translate));
    Port* const exit = &translator->exit;
    Port::couple(scope, from, to, {std::move(translator), exit});
}

}  // namespace detail

/// During a transition, an input port is a range over the messages that have come.
template <class T>
class Input : public detail::TypedPort<T> {
public:
    Input(Atomic& owner, std::string name) : Input(&owner, std::move(name), detail::Role::bag) {}
    Input(Coupled& owner, std::string name)
        : Input(&detail::as_component(owner), std::move(name), detail::Role::passage) {}

    /// Input from outside, to a root model or to an atomic that you drive yourself. The model takes it at this time,
    /// together with whatever else arrives before its turn.
    void put(const T& message) {
        this->check_injection();
        if (this->role() == detail::Role::passage) {
            this->relay(message);
            this->emit(message);
        } else {
            this->accept(message);
        }
    }

    Input& port() { return *this; }

protected:
    Input(Component* owner, std::string name, detail::Role role)
        : detail::TypedPort<T>(owner, std::move(name), detail::Direction::input, role) {}
};

/// Without a coordinator, what is sent stays in its bag for you to read and clear.
template <class T>
class Output : public detail::TypedPort<T> {
public:
    Output(Component& owner, std::string name) : Output(&owner, std::move(name)) {}

    /// Only in `output`.
    void send(const T& message) const {
        if (!this->may_send()) [[unlikely]] {
            this->bag_.push_back(message);
            return;
        }
        if (this->traced()) [[unlikely]]
            this->trace(detail::describe(message));
        this->emit(message);
    }

    Output& port() { return *this; }

protected:
    Output(Component* owner, std::string name)
        : detail::TypedPort<T>(owner, std::move(name), detail::Direction::output, detail::Role::passage) {}
};

}  // namespace hawser::devs
