// Processes as a DEVS atomic. The state is a simulation of their own. A coroutine cannot be asked for its output
// without running it, so the processes run inside the transitions, and what they send leaves from a zero-time state.
// The five functions need no coordinator. docs/adapter.md gives the mapping in full.
#pragma once

#include <hawser/engine/devs/atomic.hpp>
#include <hawser/engine/kernel/simulation.hpp>
#include <string>
#include <utility>

namespace hawser {

namespace detail {

/// A port of a process, as the adapter sees it.
class Mailbox : public ListLink<Mailbox> {
public:
    /// An inbox takes over its bag; an outbox sends what it has kept.
    virtual void pass_on() = 0;
    /// An outbox forgets what it has sent.
    virtual void sent() {}

protected:
    ~Mailbox() = default;
};

class Host {
public:
    explicit Host(devs::Atomic& adapter) : atomic(adapter) {}

    devs::Atomic& atomic;
    List<Mailbox> inboxes;
    List<Mailbox> loaded_outboxes;
};

}  // namespace detail

/// A group of elements as one atomic: derive from it, and create and start them in `sim()`.
class Adapter : public devs::Atomic {
public:
    /// The simulation behind the adapter. Under a coordinator it shares the streams and the trace of the outer one,
    /// and its statistics are reset and listed with those.
    [[nodiscard]] Simulation& sim() { return inner_; }

    [[nodiscard]] Time ta() const final;
    void output() const final;
    void internal() final;
    void external(Time elapsed) final;
    /// The processes' own events come first, so a time-out beats input of the same instant. The input stays.
    void confluent() final;

protected:
    /// The seed serves only without a coordinator.
    explicit Adapter(std::uint64_t seed = 1);
    ~Adapter() override;

private:
    class Link;

    [[nodiscard]] Time next_time() const final;
    [[nodiscard]] detail::Kernel& kernel() const { return detail::kernel_of(inner_); }
    [[nodiscard]] bool has_output() const { return !host_.loaded_outboxes.empty(); }
    void forget_output();
    void take_input();
    void run(Priority first);

    detail::Host host_{*this};
    mutable Simulation inner_;         // Asking for its next event tidies its calendar.
    detail::Kernel::Due due_{-1, {}};  // Known after the first transition.
    std::unique_ptr<Link> link_;
};

/// Any process class as an atomic. Its ports are reached with `->`.
template <class Element>
class Adapted final : public Adapter {
public:
    template <class... Args>
    explicit Adapted(Args&&... args) : element_(sim().template create<Element>(std::forward<Args>(args)...)) {
        if (element_.status() == Status::created) element_.start(Site{});
    }

    Element& operator*() const { return element_; }
    Element* operator->() const { return &element_; }

private:
    Element& element_;
};

}  // namespace hawser
