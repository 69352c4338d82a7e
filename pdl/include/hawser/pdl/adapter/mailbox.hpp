// Inbox and Outbox, the ports of a process. Behind an adapter they are the atomic's ports.
#pragma once

#include <cstddef>
#include <hawser/engine/devs/start.hpp>
#include <hawser/pdl/adapter/adapter.hpp>
#include <hawser/pdl/clauses/combine.hpp>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace hawser {

using devs::connect;
using devs::disconnect;

namespace detail {

template <class T>
class Receive;

inline devs::Component* adapter_of(Simulation& sim) {
    Host* const host = kernel_of(sim).host;
    return host != nullptr ? &host->atomic : nullptr;
}

/// The port of an outbox, with the messages that wait to leave an adapter. A sender may outlive its outbox.
template <class T>
class Sender final : public devs::Output<T>, public Mailbox {
public:
    Sender(Simulation& sim, devs::Component* adapter, std::string name)
        : devs::Output<T>(adapter, std::move(name)), sim_(sim) {}

    void post(T message) {
        Kernel& kernel = kernel_of(sim_);
        if (kernel.host == nullptr) {
            this->emit(message);
            return;
        }
        if (inner_) inner_->emit(message);
        unsent_.push_back(std::move(message));
        if (is_pending()) return;
        kernel.host->pending_outboxes.push_back(*this);
        kernel.conditions.notify_outer();
    }
    [[nodiscard]] bool is_pending() const { return Mailbox::listed(); }

private:
    [[nodiscard]] Simulation* home() const override { return &sim_; }
    devs::detail::Port& inner_face() override {
        if (!inner_ && adapter_of(sim_) != nullptr) inner_ = std::make_unique<Sender>(sim_, nullptr, this->name());
        return inner_ ? *inner_ : *this;
    }
    void pass_on() override {
        for (const auto& message : unsent_) this->send(message);
    }
    void sent() override { unsent_.clear(); }
    void describe_messages(Snapshot::Some<std::string>& lines) const override {
        for (const T& message : unsent_)
            lines.add([&] { return devs::detail::describe<T>(message) + " on " + this->name(); });
    }

    Simulation& sim_;
    std::vector<T> unsent_;
    std::unique_ptr<Sender> inner_;
};

}  // namespace detail

template <class T>
class Inbox final : public Watchable, detail::Mailbox {
public:
    Inbox(Simulation& sim, std::string name) : port_(*this, sim, detail::adapter_of(sim), std::move(name)) {
        detail::Kernel& kernel = detail::kernel_of(sim);
        if (kernel.host == nullptr) return;
        kernel.host->inboxes.push_back(*this);
        kernel.takes_input = true;
    }
    ~Inbox() override { dismiss_watchers(); }

    [[nodiscard]] bool empty() const { return taken_ == messages_.size(); }
    [[nodiscard]] std::size_t size() const { return messages_.size() - taken_; }
    [[nodiscard]] devs::Input<T>& port() { return port_; }

    [[nodiscard]] std::string watched_name() const override { return port_.name(); }

private:
    friend detail::Receive<T>;

    class Port final : public devs::Input<T> {
    public:
        Port(Inbox& inbox, Simulation& sim, devs::Component* adapter, std::string name)
            : devs::Input<T>(adapter, std::move(name),
                             adapter != nullptr ? devs::detail::Role::bag : devs::detail::Role::relay),
              inbox_(inbox), sim_(sim) {}

    private:
        void relay(const T& message) override { inbox_.keep(message); }
        [[nodiscard]] Simulation* home() const override { return &sim_; }
        devs::detail::Port& inner_face() override {
            if (!inner_ && this->role() == devs::detail::Role::bag)
                inner_ = std::make_unique<Port>(inbox_, sim_, nullptr, this->name());
            return inner_ ? *inner_ : *this;
        }

        Inbox& inbox_;
        Simulation& sim_;
        std::unique_ptr<Port> inner_;
    };

    void keep(const T& message) {
        messages_.push_back(message);
        changed();
        receivers_.notify();
    }

    T take() {
        constexpr std::size_t worth_moving = 64;
        T message = std::move(messages_[taken_++]);
        if (empty()) {
            messages_.clear();
            taken_ = 0;
        } else if (taken_ > worth_moving && 2 * taken_ > messages_.size()) {
            messages_ = std::vector<T>(std::make_move_iterator(messages_.begin() + static_cast<std::ptrdiff_t>(taken_)),
                                       std::make_move_iterator(messages_.end()));
            taken_ = 0;
        }
        changed();
        return message;
    }

    void pass_on() override {
        for (const T& message : port_) keep(message);
        port_.clear();
    }
    void describe_messages(Snapshot::Some<std::string>& lines) const override {
        for (std::size_t i = taken_; i < messages_.size(); ++i)
            lines.add([&] { return devs::detail::describe<T>(messages_[i]) + " on " + port_.name(); });
    }
    [[nodiscard]] std::string inbox_name() const override { return port_.name(); }
    [[nodiscard]] bool has_input() const override { return !port_.empty(); }
    [[nodiscard]] std::vector<const detail::Wait*> receivers() const override { return receivers_.waits(); }

    Port port_;
    std::vector<T> messages_;
    std::size_t taken_ = 0;
    detail::WaitQueue receivers_;
};

template <class T>
class Outbox;

/// Takes no time and never waits, so it needs no co_await.
template <class T>
void send(Outbox<T>& outbox, std::type_identity_t<T> message, Site site = Site::here());

template <class T>
class Outbox final : detail::Pinned {
public:
    Outbox(Simulation& sim, std::string name)
        : kernel_(detail::kernel_of(sim)),
          sender_(std::make_unique<detail::Sender<T>>(sim, detail::adapter_of(sim), std::move(name))) {}
    ~Outbox() {
        if (sender_->is_pending()) kernel_.host->orphaned_outboxes.push_back(std::move(sender_));
    }

    [[nodiscard]] devs::Output<T>& port() { return *sender_; }

private:
    template <class U>
    friend void send(Outbox<U>& outbox, std::type_identity_t<U> message, Site site);

    detail::Kernel& kernel_;
    std::unique_ptr<detail::Sender<T>> sender_;
};

namespace detail {

template <class T>
class HAWSER_CLAUSE Receive final : public QueuedClause<Receive<T>, Inbox<T>> {
public:
    explicit Receive(Inbox<T>& inbox) : Receive::QueuedClause(inbox, inbox.receivers_) {}

    static constexpr bool acts = false;

    [[nodiscard]] bool is_available() override { return !this->owner_->empty(); }
    T complete() { return this->owner_->take(); }
    [[nodiscard]] std::string describe(Wording /*wording*/) const { return "a message on " + this->owner_name(); }
};

}  // namespace detail

template <class T>
detail::Receive<T> receive(Inbox<T>& inbox) {
    return detail::Receive<T>{inbox};
}

/// The same with a time-out, after which the optional is empty.
template <class T>
auto receive(Inbox<T>& inbox, Time limit) {
    return within(limit, receive(inbox));
}

template <class T>
void send(Outbox<T>& outbox, std::type_identity_t<T> message, Site site) {
    const detail::Kernel& kernel = outbox.kernel_;
    if (kernel.tracer != nullptr && kernel.current != nullptr) [[unlikely]] {
        detail::Control::trace(detail::Control::actor(*kernel.current), Action::output,
                               {.object = outbox.sender_->name(), .text = devs::detail::describe(message)}, site);
    }
    outbox.sender_->post(std::move(message));
}

template <class T>
void send(devs::Input<T>& port, const std::type_identity_t<T>& message) {
    port.put(message);
}

}  // namespace hawser
