// Adapter: runs processes as a DEVS atomic, whose state is a nested simulation. See docs/adapter.md. The processes run
// inside the transitions, and what they send leaves from a zero-time state.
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
    /// An inbox takes the messages in its bag; an outbox sends the messages that it has kept, until `sent`.
    virtual void pass_on() = 0;
    virtual void sent() {}
    /// Adds the messages that are kept: "3 on jobs".
    virtual void describe_messages(Snapshot::Some<std::string>& lines) const = 0;
    // For an inbox:
    [[nodiscard]] virtual std::string inbox_name() const { return {}; }
    [[nodiscard]] virtual bool has_input() const { return false; }
    [[nodiscard]] virtual std::vector<const Wait*> receivers() const { return {}; }

    virtual ~Mailbox() = default;
};

struct Host {
    devs::Atomic& atomic;
    List<Mailbox> inboxes{};
    List<Mailbox> pending_outboxes{};
    std::vector<std::unique_ptr<Mailbox>> orphaned_outboxes{};  ///< Pending outboxes whose owner has been destroyed.
};

}  // namespace detail

/// A group of elements as one atomic: derive from it, and create and start them in `sim()`.
class Adapter : public devs::Atomic {
public:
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
    [[nodiscard]] bool has_output() const { return !host_.pending_outboxes.empty(); }
    void refresh_due();
    void forget_output();
    void take_input();
    void run(Priority first);
    void announce(detail::Kernel::Due due);

    // adapter_inspection.cpp
    [[nodiscard]] Site event_site() const final;
    [[nodiscard]] devs::detail::TieRule tie_rule(const devs::detail::Coordinator& asker) const final;
    void describe_inside(Snapshot::Atomic& shown, const Snapshot& so_far) const final;
    void note_time_outs();
    void warn_of_lost_ties();

    detail::Host host_{*this};
    mutable Simulation inner_;         // Mutable, since asking for the next event reorders the calendar.
    detail::Kernel::Due due_{-1, {}};  // Cached under a coordinator; -1 until first asked for.
    std::unique_ptr<Link> link_;       // Only under a coordinator.

    struct TimeOut {
        Time time;
        const detail::Mailbox* inbox;
        std::string process;
        Site site;
    };
    std::vector<TimeOut> time_outs_;  // The latest ones, and only under a probe.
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

    Element& operator*() const { return *element_; }
    Element* operator->() const { return element_.operator->(); }

private:
    ElementRef<Element> element_;
};

}  // namespace hawser
