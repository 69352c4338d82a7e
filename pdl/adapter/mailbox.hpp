// The ports of a process. The same class runs natively, where `connect` ties its ports to those of other processes
// or of a DEVS model, and behind an adapter, where they are the atomic's ports.
#pragma once

#include <cstddef>
#include <hawser/engine/devs/start.hpp>
#include <hawser/pdl/adapter/adapter.hpp>
#include <hawser/pdl/clauses/combine.hpp>
#include <hawser/pdl/clauses/line.hpp>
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

}  // namespace detail

/// Keeps the messages that have come until they are received.
template <class T>
class Inbox final : public Watchable, detail::Mailbox {
public:
    Inbox(Simulation& sim, std::string name) : port_(*this, detail::adapter_of(sim), std::move(name)) {
        if (detail::Host* const host = detail::kernel_of(sim).host) host->inboxes.push_back(*this);
    }
    ~Inbox() = default;

    [[nodiscard]] bool empty() const { return taken_ == messages_.size(); }
    [[nodiscard]] std::size_t size() const { return messages_.size() - taken_; }
    [[nodiscard]] devs::Input<T>& port() { return port_; }

    [[nodiscard]] std::string watched_name() const override { return port_.name(); }

private:
    friend detail::Receive<T>;

    class Port final : public devs::Input<T> {
    public:
        Port(Inbox& inbox, devs::Component* adapter, std::string name)
            : devs::Input<T>(adapter, std::move(name),
                             adapter != nullptr ? devs::detail::Role::bag : devs::detail::Role::relay),
              inbox_(inbox) {}

    private:
        void relay(const T& message) override { inbox_.keep(message); }

        Inbox& inbox_;
    };

    void keep(const T& message) {
        messages_.push_back(message);
        changed();
        receivers_.notify();
    }

    T take() {
        T message = std::move(messages_[taken_++]);
        if (empty()) {
            messages_.clear();
            taken_ = 0;
        } else if (2 * taken_ > messages_.size()) {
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

    Port port_;
    std::vector<T> messages_;
    std::size_t taken_ = 0;
    detail::Line receivers_;
};

template <class T>
class Outbox;

/// Takes no time and never waits, so it needs no co_await.
template <class T>
void send(Outbox<T>& outbox, std::type_identity_t<T> message, Site site = Site::here());

template <class T>
class Outbox final : detail::Mailbox {
public:
    Outbox(Simulation& sim, std::string name)
        : kernel_(detail::kernel_of(sim)), port_(detail::adapter_of(sim), std::move(name)) {}
    ~Outbox() = default;

    [[nodiscard]] devs::Output<T>& port() { return port_; }

private:
    template <class U>
    friend void send(Outbox<U>& outbox, std::type_identity_t<U> message, Site site);

    void post(T message, Site site) {
        if (kernel_.tracer != nullptr && kernel_.current != nullptr) [[unlikely]] {
            detail::Control::trace(*kernel_.current, Action::output,
                                   devs::detail::describe(message) + " on " + port_.name(), site);
        }
        if (kernel_.host == nullptr) {
            port_.emit(message);
            return;
        }
        unsent_.push_back(std::move(message));
        if (!listed()) kernel_.host->loaded_outboxes.push_back(*this);
    }

    struct Port final : devs::Output<T> {
        Port(devs::Component* adapter, std::string name) : devs::Output<T>(adapter, std::move(name)) {}
        using devs::Output<T>::emit;
    };

    void pass_on() override {
        for (const T& message : unsent_) port_.send(message);
    }
    void sent() override { unsent_.clear(); }

    detail::Kernel& kernel_;
    Port port_;
    std::vector<T> unsent_;
};

namespace detail {

template <class T>
class HAWSER_CLAUSE Receive : public InLine<Inbox<T>> {
public:
    explicit Receive(Inbox<T>& inbox) : InLine<Inbox<T>>(inbox, inbox.receivers_) {}

    static constexpr bool acts = false;

    [[nodiscard]] bool over() const { return this->alive() && !this->owner_->empty(); }
    T complete() { return this->owner_->take(); }
    [[nodiscard]] std::string describe(Wording /*wording*/) const { return "a message on " + this->owner_name(); }
};

}  // namespace detail

/// Waits for the oldest message, and gives it.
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
    outbox.post(std::move(message), site);
}

/// To an input port of a root model.
template <class T>
void send(devs::Input<T>& port, const std::type_identity_t<T>& message) {
    port.put(message);
}

}  // namespace hawser
