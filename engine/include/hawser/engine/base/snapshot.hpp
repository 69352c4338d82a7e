// The state of a simulation between two events, for display. See Simulation::snapshot.
#pragma once

#include <cstddef>
#include <hawser/engine/base/status.hpp>
#include <hawser/engine/base/time.hpp>
#include <string>
#include <tuple>
#include <vector>

namespace hawser {

struct Snapshot {
    /// The first `most` items of a list, and the length of the whole list.
    template <class Item>
    struct Some {
        static constexpr std::size_t most = 200;

        std::vector<Item> first;
        std::size_t count = 0;

        template <class Make>
        void add(const Make& make) {
            if (++count <= most) first.push_back(make());
        }
        friend bool operator==(const Some&, const Some&) = default;
    };

    struct Event {
        Time time;
        int priority;
        std::string name;
        friend bool operator==(const Event&, const Event&) = default;
    };
    /// A process that has been started, and has not ended.
    struct Process {
        std::string name;
        Status status;
        std::string waits_for;  ///< "t=12", "a condition on anchorage"
        std::string file;
        unsigned line;
        friend bool operator==(const Process&, const Process&) = default;
    };
    /// The condition of an activity. A process's condition is in its `waits_for`.
    struct Condition {
        std::string name;
        unsigned line;
        bool holds;
        std::string file{};
        friend bool operator==(const Condition&, const Condition&) = default;

        /// A structured binding names the first three fields only.
        template <std::size_t index, class Self>
            requires std::is_same_v<std::remove_cvref_t<Self>, Condition>
        friend auto&& get(Self&& self) {  // NOLINT(cppcoreguidelines-missing-std-forward)
            return std::get<index>(std::forward_as_tuple(static_cast<Self&&>(self).name, static_cast<Self&&>(self).line,
                                                         static_cast<Self&&>(self).holds));
        }
    };
    struct Set {
        std::string name;
        Some<std::string> elements;
        friend bool operator==(const Set&, const Set&) = default;
    };
    struct Resource {
        std::string name;
        double capacity;
        double in_use;
        Some<std::string> holders;
        Some<std::string> waiters;
        friend bool operator==(const Resource&, const Resource&) = default;
    };
    /// A variable, level, store or statistic.
    struct Variable {
        std::string owner;  ///< The element that owns the variable, if any.
        std::string name;
        std::string value;
        friend bool operator==(const Variable&, const Variable&) = default;
    };
    /// The state of an adapter, beside its phase.
    struct Inside {
        Some<std::string> variables;  ///< "Job = 3"
        Some<std::string> inbox;      ///< The messages that no process has received yet.
        Some<std::string> output;     ///< The messages that the next `output` will send.
        friend bool operator==(const Inside&, const Inside&) = default;
    };
    struct Atomic {
        std::string path;
        std::string state;               ///< For an adapter, its phase: where its processes wait, and for what.
        Time last;                       ///< The time of the last transition.
        Time ta;                         ///< The time advance, counted from `last`.
        std::vector<std::string> input;  ///< The messages in the input bags: "3 on jobs".
        bool is_adapter = false;
        Inside inside{};
        friend bool operator==(const Atomic&, const Atomic&) = default;

        /// A structured binding names the first five fields only.
        template <std::size_t index, class Self>
            requires std::is_same_v<std::remove_cvref_t<Self>, Atomic>
        friend auto&& get(Self&& self) {  // NOLINT(cppcoreguidelines-missing-std-forward)
            auto& field = std::get<index>(std::tie(self.path, self.state, self.last, self.ta, self.input));
            using Field = std::conditional_t<std::is_reference_v<Self>, decltype(field), decltype(std::move(field))>;
            return static_cast<Field>(field);
        }
    };

    Time now = 0;
    /// In the order in which the events will run. A wait that is over goes first.
    Some<Event> events;
    Some<Process> processes;
    Some<Condition> conditions;
    Some<Set> sets;
    Some<Resource> resources;
    Some<Variable> variables;
    Some<Atomic> atomics;

    friend bool operator==(const Snapshot&, const Snapshot&) = default;
};

}  // namespace hawser

template <>
struct std::tuple_size<hawser::Snapshot::Condition> : std::integral_constant<std::size_t, 3> {};
template <std::size_t index>
struct std::tuple_element<index, hawser::Snapshot::Condition>
    : std::tuple_element<index, std::tuple<std::string, unsigned, bool>> {};

template <>
struct std::tuple_size<hawser::Snapshot::Atomic> : std::integral_constant<std::size_t, 5> {};
template <std::size_t index>
struct std::tuple_element<index, hawser::Snapshot::Atomic>
    : std::tuple_element<index,
                         std::tuple<std::string, std::string, hawser::Time, hawser::Time, std::vector<std::string>>> {};
