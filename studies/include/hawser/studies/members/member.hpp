// A member model: one part of a larger model, with its own calendar, that shares no objects with the others and
// knows them only by name. The same code runs with all members in one process, or with each on an MPI rank.
#pragma once

#include <cstdint>
#include <functional>
#include <hawser/engine/simulation/simulation.hpp>
#include <hawser/studies/detail/members/message_type.hpp>
#include <string>
#include <string_view>
#include <type_traits>
#include <typeinfo>
#include <utility>

namespace hawser {

namespace detail {
class Controller;
}

/// Derive from it, and in the constructor declare the messages that it takes and start its elements in `sim()`.
/// Messages are values: plain structs, or structs with `auto fields() { return std::tie(...); }` if they hold strings
/// or vectors. Sending takes no time, and returns when the other member has dealt with the message.
class Member {
public:
    Member(const Member&) = delete;
    Member& operator=(const Member&) = delete;
    virtual ~Member() = default;

    [[nodiscard]] Simulation& sim() const { return sim_; }
    [[nodiscard]] Time now() const { return sim_.now(); }

    /// Information.
    template <class Message>
    void tell(std::string_view member, const Message& message) {
        call(member, detail::message_type<Message>(), detail::bytes_of(message));
    }

    /// A request. `Request::Reply` is the type of its answer.
    template <class Request>
    typename Request::Reply ask(std::string_view member, const Request& request) {
        return detail::Bytes{call(member, detail::message_type<Request>(), detail::bytes_of(request))}
            .template take<typename Request::Reply>();
    }

    /// Process control of an element that the other member has published.
    void cancel(std::string_view member, std::string_view element);
    void resume(std::string_view member, std::string_view element);

    /// Lets other members cancel and resume the element by its present name ("Crane.2"), until its process ends.
    void publish(Actor& element);

    /// Adds to the joint log, if one is kept. An entry is a value like a message, with a `to_string`.
    template <class Entry>
    void log(const Entry& entry) {
        if (keeps_log()) add_to_log(to_string(entry), detail::bytes_of(entry));
    }

    /// Its part of the figures, asked at the end of the run.
    [[nodiscard]] virtual Figures figures() { return sim_.statistics(); }

protected:
    Member();

    /// Declares a message. `handler` takes it, and for a request returns the reply. It cannot wait, but it can change
    /// what processes wait for, start and resume them, and send messages itself.
    template <class Message, class Handler>
    void on(Handler handler) {
        declare(detail::message_type<Message>(), [handler = std::move(handler)](std::string text) mutable {
            const auto message = detail::Bytes{std::move(text)}.template take<Message>();
            if constexpr (requires { typename Message::Reply; }) {
                return detail::bytes_of(static_cast<typename Message::Reply>(handler(message)));
            } else {
                handler(message);
                return std::string{};
            }
        });
    }

    /// Declares messages that it will send to a member. The run is then refused at its start, and not at the first of
    /// them, if that member does not take them or lays them out otherwise.
    template <class... Messages>
    void sends(std::string_view member) {
        (announce(member, detail::message_type<Messages>()), ...);
    }

private:
    std::string call(std::string_view member, const detail::MessageType& type, std::string payload);
    void declare(const detail::MessageType& type, std::function<std::string(std::string)> handler);
    void announce(std::string_view member, const detail::MessageType& type);
    [[nodiscard]] bool keeps_log() const;
    void add_to_log(std::string text, std::string bytes);

    detail::Controller& controller_;
    Simulation& sim_;
};

}  // namespace hawser
