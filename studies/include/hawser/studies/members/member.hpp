// A member model: one part of a larger model, with its own calendar. Members share no objects, and know each other only
// by name. The same code runs with all members in one process, or with each on an MPI rank.
#pragma once

#include <cstdint>
#include <functional>
#include <hawser/engine/simulation/simulation.hpp>
#include <hawser/studies/detail/members/message_type.hpp>
#include <string>
#include <string_view>

namespace hawser {

namespace detail {
class Controller;
}

/// A derived class's constructor declares the messages that the member takes, and starts its elements in `sim()`.
/// Messages are values: plain structs, or structs with `auto fields() { return std::tie(...); }` if they hold strings
/// or vectors. Sending takes no time, and returns when the other member has dealt with the message.
class Member {
public:
    Member(const Member&) = delete;
    Member& operator=(const Member&) = delete;
    virtual ~Member() = default;

    [[nodiscard]] Simulation& sim() const { return sim_; }
    [[nodiscard]] Time now() const { return sim_.now(); }

    /// Sends a message that has no reply.
    template <class Message>
    void tell(std::string_view member, const Message& message) {
        next_message().put(message);
        send(member, detail::message_type<Message>());
    }

    /// Sends a request, and returns its `Request::Reply`.
    template <class Request>
    typename Request::Reply ask(std::string_view member, const Request& request) {
        next_message().put(request);
        return send(member, detail::message_type<Request>()).template take<typename Request::Reply>();
    }

    /// These control the process of an element that the other member has published.
    void cancel(std::string_view member, std::string_view element);
    void resume(std::string_view member, std::string_view element);

    /// Lets other members cancel and resume the element by its present name ("Crane.2"), until its process ends.
    void publish(Actor& element);

    [[nodiscard]] bool keeps_log() const { return keeps_log_; }
    /// Adds to the joint log, if the run keeps a log. An entry follows the rules of a message, and has a `to_string`.
    template <class Entry>
    void log(const Entry& entry) {
        if (keeps_log_) [[unlikely]]
            add_to_log(entry);
    }

    /// The member's figures, collected at the end of the run.
    [[nodiscard]] virtual Figures figures() { return sim_.statistics(); }
    /// Figures that come after the `figures` of all members, which so keep their columns in stored results.
    [[nodiscard]] virtual Figures further_figures() { return {}; }

protected:
    Member();

    /// Declares a message and its handler, which returns the reply to a request. A handler cannot wait, but can change
    /// what processes wait for, start and resume processes, and send messages.
    template <class Message, class Handler>
    void on(Handler handler) {
        declare(detail::message_type<Message>(), [handler = std::move(handler)](detail::Bytes& bytes) mutable {
            const auto message = bytes.take<Message>();
            bytes.clear();
            if constexpr (requires { typename Message::Reply; }) {
                bytes.put(static_cast<typename Message::Reply>(handler(message)));
            } else {
                handler(message);
            }
        });
    }

    /// Declares messages that this member will send to `member`. If that member does not take them, or lays them out
    /// differently, the run then fails at its start instead of at the first such message.
    template <class... Messages>
    void sends(std::string_view member) {
        (announce(member, detail::message_type<Messages>()), ...);
    }

private:
    detail::Bytes& next_message();
    // `send` and a handler replace the bytes of a message by those of its reply.
    detail::Bytes& send(std::string_view member, const detail::MessageType& type);
    void declare(const detail::MessageType& type, std::function<void(detail::Bytes&)> handler);
    void announce(std::string_view member, const detail::MessageType& type);
    template <class Entry>
    [[gnu::noinline]] void add_to_log(const Entry& entry) {
        add_to_log(to_string(entry), detail::bytes_of(entry));
    }
    void add_to_log(std::string text, std::string bytes);

    detail::Controller& controller_;
    Simulation& sim_;
    bool keeps_log_;
};

}  // namespace hawser
