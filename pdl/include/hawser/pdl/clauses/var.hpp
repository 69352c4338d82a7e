// A variable that conditions can watch.
#pragma once

#include <hawser/engine/process/watchable.hpp>
#include <hawser/engine/statistics/statistic.hpp>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>

namespace hawser {

/// Reads as a `const T&`. Every write tells the conditions that watch it.
template <class T>
class Var final : public Watchable {
public:
    Var() = default;
    Var(T value) : value_(std::move(value)) {}  // NOLINT(google-explicit-constructor): `Var<int> count = 0;`
    /// A named number or flag keeps time-weighted statistics.
    Var(Simulation& sim, std::string name, T value = {})
        requires std::is_arithmetic_v<T>
        : value_(value), history_(std::make_unique<TimeWeighted>(sim, std::move(name), static_cast<double>(value))) {}
    Var(const Var& other) : Watchable(other), value_(other.value_) {}
    ~Var() { dismiss_watchers(); }

    [[nodiscard]] const T& get() const { return value_; }
    operator const T&() const { return value_; }  // NOLINT(google-explicit-constructor)
    const T* operator->() const { return &value_; }

    /// Changes the value in place, as in `log.modify([](auto& lines) { lines.clear(); })`.
    template <class Change>
    Var& modify(Change change) {
        change(value_);
        if constexpr (std::is_arithmetic_v<T>) {
            if (history_) history_->set(static_cast<double>(value_));
        }
        changed();
        return *this;
    }

    void set(T value) {
        modify([&](T& held) { held = std::move(value); });
    }
    template <class Value = T>
        requires(std::is_convertible_v<Value, T> && !std::is_same_v<std::remove_cvref_t<Value>, Var>)
    Var& operator=(Value&& value) {
        set(static_cast<T>(std::forward<Value>(value)));
        return *this;
    }
    Var& operator=(const Var& other) {  // NOLINT(bugprone-unhandled-self-assignment): it assigns a copy.
        set(other.value_);
        return *this;
    }
    Var& operator+=(const T& amount) {
        return modify([&](T& held) { held += amount; });
    }
    Var& operator-=(const T& amount) {
        return modify([&](T& held) { held -= amount; });
    }
    Var& operator++() { return *this += 1; }
    Var& operator--() { return *this -= 1; }
    T operator++(int) {
        T old = value_;
        ++*this;
        return old;
    }
    T operator--(int) {
        T old = value_;
        --*this;
        return old;
    }

    [[nodiscard]] TimeWeighted& history() const {
        if (!history_) throw std::logic_error("only a named Var keeps a history; write Var<T> v{sim, \"name\", value}");
        return *history_;
    }

    [[nodiscard]] std::string watched_name() const override {
        return history_ ? history_->name() : Watchable::watched_name();
    }

private:
    T value_{};
    std::unique_ptr<TimeWeighted> history_;
};

}  // namespace hawser
