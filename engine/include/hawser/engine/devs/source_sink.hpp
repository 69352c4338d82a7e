// A DEVS source that sends a timetable of messages, and a sink that records messages, to test a model alone.
#pragma once

#include <cstddef>
#include <hawser/engine/devs/port.hpp>
#include <utility>
#include <vector>

namespace hawser::devs {

template <class T>
using Timetable = std::vector<std::pair<Time, T>>;

/// Sends each message at its time. The times must not fall.
template <class T>
class Source final : public Timed {
public:
    Output<T> out{*this, "out"};

    explicit Source(Timetable<T> timetable) : timetable_(std::move(timetable)) { await_next(); }

    void output() const override { out.send(timetable_[next_].second); }
    void internal() override {
        ++next_;
        await_next();
    }

private:
    void await_next() { hold_until(next_ < timetable_.size() ? timetable_[next_].first : forever); }

    Timetable<T> timetable_;
    std::size_t next_ = 0;
};

template <class T>
class Sink final : public Timed {
public:
    Input<T> in{*this, "in"};
    Timetable<T> received;

    void external(Time /*elapsed*/) override {
        for (const T& message : in) received.emplace_back(now(), message);
    }
};

}  // namespace hawser::devs
