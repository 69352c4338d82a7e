// A coupled DEVS model: components and the couplings between their ports. A transition or a process may change the
// structure; the change counts from the next round.
#pragma once

#include <hawser/engine/devs/port.hpp>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace hawser::devs {

class Coupled : public Component {
public:
    Coupled() = default;
    ~Coupled() override;

    template <class Model, class... Args>
    Model& add(std::string name, Args&&... args) {
        static_assert(std::is_base_of_v<Component, Model>,
                      "a component derives from devs::Atomic or devs::Coupled; for a process class, add Adapted<T>");
        const detail::Placement placement{std::move(name), this, coordinator_};
        auto* const model = new Model(std::forward<Args>(args)...);
        components_.push_back(*model);
        detail::note_tie_rule(*model);
        return *model;
    }

    /// Destroys a component with its couplings; from a transition, when all of that round's transitions are done.
    void remove(Component& component);
    /// Moves a component here from elsewhere in the same root model. It keeps its state and schedule, and loses the
    /// couplings that its old parent made.
    void adopt(Component& component);

    /// Couples own input to a component's input, or a component's output to another's input or to own output.
    template <class From, class To, class... Translate>
    void connect(From& from, To& to, Translate... translate) {
        detail::couple(this, from.port(), to.port(), std::move(translate)...);
    }
    template <class From, class To>
    void disconnect(From& from, To& to) {
        detail::Port::uncouple(this, from.port(), to.port());
    }

    /// From now on the trace shows the messages that pass its own ports, beside those that atomics send.
    void trace_ports();

    [[nodiscard]] std::vector<Component*> components() const;

protected:
    /// Classic DEVS only: chooses among the components that hold an imminent atomic, given in the order of adding.
    [[nodiscard]] virtual Component* select(const std::vector<Component*>& imminent) const { return imminent.front(); }

private:
    friend detail::Coordinator;
    friend detail::Port;

    detail::List<Component> components_;
};

}  // namespace hawser::devs
