// Processes as a DEVS atomic. The state is a simulation of their own. A coroutine cannot be asked for its output
// without running it, so the processes run inside the transitions, and what they send leaves from a zero-time state.
// The five functions need no coordinator. docs/adapter.md gives the mapping in full.
#pragma once

#include <hawser/engine/devs/atomic.hpp>
#include <hawser/engine/simulation/simulation.hpp>
#include <hawser/pdl/element/element_ref.hpp>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace hawser {

namespace detail {

/// A port of a process, as the adapter sees it.
class Mailbox : public ListLink<Mailbox> {
public:
    /// An inbox takes over its bag; an outbox sends what it has kept.
    virtual void pass_on() = 0;
    /// An outbox forgets what it has sent.
    virtual void sent() {}

    virtual ~Mailbox() = default;
};

class Host {
public:
    explicit Host(devs::Atomic& adapter) : atomic(adapter) {}

    devs::Atomic& atomic;
    List<Mailbox> inboxes;
    List<Mailbox> loaded_outboxes;
    std::vector<std::unique_ptr<Mailbox>> last_words;  ///< Loaded ones that have been destroyed since.
};

}  // namespace detail

/// A group of elements as one atomic: derive from it, and create and start them in `sim()`.
class Adapter : public devs::Atomic {
public:
    /// Determines the random streams of an adapter without a coordinator.
    struct Seed {
        std::uint64_t seed = 1;
        std::uint64_t replication = 0;
    };

    /// The simulation behind the adapter. Under a coordinator it is a part of the outer one.
    [[nodiscard]] Simulation& sim() { return inner_; }

    [[nodiscard]] Time ta() const final;
    void output() const final;
    void internal() final;
    void external(Time elapsed) final;
    /// The processes' own events come first, so a time-out beats input of the same instant. The input stays.
    void confluent() final;

protected:
    explicit Adapter(std::uint64_t seed = 1) : Adapter(Seed{seed}) {}
    explicit Adapter(Seed seed);
    ~Adapter() override;

private:
    class Link;

    [[nodiscard]] Time next_time() const final;
    [[nodiscard]] detail::Kernel& kernel() const { return detail::kernel_of(inner_); }
    [[nodiscard]] bool has_output() const { return !host_.loaded_outboxes.empty(); }
    void look_afresh();
    void forget_output();
    void take_input();
    void run(Priority first);
    void announce(detail::Kernel::Due due);

    detail::Host host_{*this};
    mutable Simulation inner_;         // Asking for its next event tidies its calendar.
    detail::Kernel::Due due_{-1, {}};  // Under a coordinator, from the first time that it asks.
    std::unique_ptr<Link> link_;       // Only under a coordinator.
};

/// Any process class as an atomic. Its ports are reached with `->`.
template <class Element>
class Adapted final : public Adapter {
public:
    template <class... Args>
    explicit Adapted(Args&&... args) : Adapted(Seed{}, std::forward<Args>(args)...) {}
    template <class... Args>
    explicit Adapted(Seed seed, Args&&... args)
        : Adapter(seed), element_(sim().template create<Element>(std::forward<Args>(args)...)) {
        if (element_->status() == Status::created) element_->start(Site{});
    }

    /// A ModelError once the element has been destroyed.
    Element& operator*() const { return *element_; }
    Element* operator->() const { return element_.operator->(); }

private:
    ElementRef<Element> element_;
};

}  // namespace hawser
