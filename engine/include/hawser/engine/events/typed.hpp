// Typed events, after Ullrich and Lückerath's object-oriented event scheduling: a value goes from a source to
// addressees. An addressee is any object with `handle(const Event&)` or `handle(const Event&, Source&)`.
#pragma once

#include <hawser/engine/events/callbacks.hpp>
#include <tuple>
#include <typeinfo>
#include <utility>

namespace hawser {

struct Outside {};

/// The addressees of an event, in the order of delivery. They and the source must live until the delivery.
template <class... Addressees>
std::tuple<Addressees&...> to(Addressees&... addressees) {
    return {addressees...};
}

namespace detail {

template <class Addressee, class Event, class Source>
void deliver(Addressee& addressee, const Event& event, Source& source) {
    if constexpr (requires { addressee.handle(event, source); }) {
        addressee.handle(event, source);
    } else {
        static_assert(
            requires { addressee.handle(event); },
            "an addressee needs a public handle(const Event&) or handle(const Event&, Source&) for this event");
        addressee.handle(event);
    }
}

}  // namespace detail

/// Delivers `event` at an absolute time, all in one step of the simulation.
template <class Event, class Source, class... Addressees>
Scheduled post(Simulation& sim, Time time, Event event, Source& source, std::tuple<Addressees&...> addressees,
               Priority priority = {}, Site site = Site::here()) {
    static const std::string name = detail::class_name(typeid(Event));
    auto delivery = [event = std::move(event), &source, addressees] {
        std::apply([&](auto&... each) { (detail::deliver(each, event, source), ...); }, addressees);
    };
    return schedule_at(sim, time, std::move(delivery), {name, priority}, site);
}

template <class Event, class... Addressees>
Scheduled inject(Simulation& sim, Time time, Event event, std::tuple<Addressees&...> addressees, Priority priority = {},
                 Site site = Site::here()) {
    static constexpr Outside outside;
    return post(sim, time, std::move(event), outside, addressees, priority, site);
}

}  // namespace hawser
