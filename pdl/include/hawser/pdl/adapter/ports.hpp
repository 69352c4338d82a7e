// Adds ports to process classes that have none, so that they run behind an adapter unchanged. Each function takes the
// adapter's `sim()`, and gives a port that lives as long as the adapter.
#pragma once

#include <functional>
#include <hawser/pdl/adapter/mailbox.hpp>
#include <hawser/pdl/sets/set.hpp>

namespace hawser {

namespace detail {

template <class Message, class Handle>
struct InputProcess final : SimElement {
    InputProcess(const std::string& port, Handle given) : inbox(sim(), port), handle(std::move(given)) {
        set_name(kernel_of(sim()).name_prefix + port);
        start(Site{});
    }
    Process process() override {
        while (true) {
            const Message message = co_await receive(inbox);
            handle(message);
        }
    }

    Inbox<Message> inbox;
    Handle handle;
};

template <class Message, class Element, class Convert>
struct OutputProcess final : SimElement {
    OutputProcess(const std::string& port, Set<Element>& from, Convert given)
        : outbox(sim(), port), queue(from), convert(std::move(given)) {
        set_name(kernel_of(sim()).name_prefix + port);
        start(Site{});
    }
    Process process() override {
        while (true) {
            Element& element = co_await take(queue);
            send(outbox, std::invoke(convert, element));
            element.destroy();
        }
    }

    Outbox<Message> outbox;
    Set<Element>& queue;
    Convert convert;
};

}  // namespace detail

template <class Message, class Handle>
devs::Input<Message>& port_calling(Simulation& sim, const std::string& name, Handle handle) {
    return sim.create<detail::InputProcess<Message, Handle>>(name, std::move(handle)).inbox.port();
}

/// Each message becomes an element, which enters the queue and is started if it has a process. Its constructor is
/// given the message if it takes one, and then `more`, which must outlive the adapter's runs.
template <class Message, class Element, class... More>
devs::Input<Message>& port_into(Simulation& sim, const std::string& name, Set<Element>& queue, More&... more) {
    return port_calling<Message>(sim, name, [&]([[maybe_unused]] const Message& message) {
        Element* element = nullptr;
        if constexpr (std::is_constructible_v<Element, const Message&, More&...>) {
            element = &sim.create<Element>(message, more...);
        } else {
            element = &sim.create<Element>(more...);
        }
        element->enter(queue, tail, Site{});
        if (detail::Control::has_process<Element>() && element->status() == Status::created) element->start(Site{});
    });
}

/// Each element that enters the queue is sent as `convert` says, a function or a member, and is then destroyed.
template <class Element, class Convert>
auto& port_out_of(Simulation& sim, const std::string& name, Set<Element>& queue, Convert convert) {
    using Message = std::remove_cvref_t<std::invoke_result_t<Convert&, Element&>>;
    return sim.create<detail::OutputProcess<Message, Element, Convert>>(name, queue, std::move(convert)).outbox.port();
}

// Each message controls the element. For an interrupt or a resume, the message is the cause.

template <class Message>
devs::Input<Message>& port_interrupting(Simulation& sim, const std::string& name, SimElement& element) {
    return port_calling<Message>(sim, name, [target = ElementRef<>{element}](const Message& message) {
        target->interrupt(because(message), Site{});
    });
}

template <class Message>
devs::Input<Message>& port_proceeding(Simulation& sim, const std::string& name, SimElement& element) {
    return port_calling<Message>(
        sim, name, [target = ElementRef<>{element}](const Message& /*message*/) { target->proceed(Site{}); });
}

template <class Message>
devs::Input<Message>& port_resuming(Simulation& sim, const std::string& name, SimElement& element) {
    return port_calling<Message>(sim, name, [target = ElementRef<>{element}](const Message& message) {
        target->resume(because(message), Site{});
    });
}

}  // namespace hawser
