// Clauses made of clauses: time-outs, and waits for any or all of several things.
#pragma once

#include <array>
#include <hawser/engine/process/fiber.hpp>
#include <hawser/pdl/clauses/advance.hpp>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>

namespace hawser {

namespace detail {

/// `advance(t)` as a part of a larger wait. It stands still while the process is interrupted.
class Timer final : public Defaults, CalendarItem {
public:
    explicit Timer(const Sleep& sleep) : left_(sleep.delay), delay_(sleep.delay), priority_(sleep.priority) {}
    explicit Timer(const SleepUntil& sleep)
        : left_(sleep.time), delay_(sleep.time), priority_(sleep.priority), absolute_(true) {}
    Timer(Timer&& other) noexcept
        : left_(other.left_), delay_(other.delay_), priority_(other.priority_), absolute_(other.absolute_) {}
    ~Timer() { end(); }

    [[nodiscard]] bool over() const { return elapsed_; }
    void begin(Wait& wait);
    void end();
    void complete() {}
    [[nodiscard]] std::string describe(Wording wording) const;

private:
    void on_due() override;
    [[nodiscard]] std::string event_name() const override { return wait_->event_name(); }

    Time left_;
    Time delay_;
    Priority priority_;
    bool absolute_ = false;
    bool begun_ = false;
    bool elapsed_ = false;
    ProcessWait* wait_ = nullptr;
};

/// `advance()` as a part of a larger wait.
class Resumed : public Defaults {
public:
    explicit Resumed(const Passivate& /*clause*/) {}

    [[nodiscard]] bool over() const { return resumed_; }
    void begin(Wait& /*wait*/) {}
    void end() {}
    void abandoned() { resumed_ = true; }
    void complete() {}
    [[nodiscard]] static std::string describe(Wording /*wording*/) { return "resume()"; }

private:
    bool resumed_ = false;
};

template <class C, class Plain = std::remove_cvref_t<C>>
using Part = std::conditional_t<std::is_same_v<Plain, Sleep> || std::is_same_v<Plain, SleepUntil>, Timer,
                                std::conditional_t<std::is_same_v<Plain, Passivate>, Resumed, Plain>>;

/// A result that may be missing: bool for nothing, a pointer for a reference, else an optional.
template <class Result>
using Maybe = std::conditional_t<std::is_void_v<Result>, bool,
                                 std::conditional_t<std::is_reference_v<Result>, std::remove_reference_t<Result>*,
                                                    std::optional<std::decay_t<Result>>>>;

/// A result that is there: `true` for nothing.
template <class C>
decltype(auto) surely(C& clause) {
    if constexpr (std::is_void_v<ResultOf<C>>) {
        clause.complete();
        return true;
    } else {
        return clause.complete();
    }
}

/// Completes the clause if it is over and no earlier one was.
template <class C>
Maybe<ResultOf<C>> maybe(C& clause, bool& found) {
    if (found || !clause.over()) return {};
    found = true;
    if constexpr (std::is_reference_v<ResultOf<C>>) {
        return &clause.complete();
    } else {
        return surely(clause);
    }
}

template <class... Parts>
class Combination : public Defaults {
public:
    explicit Combination(Parts... parts) : parts_(std::move(parts)...) {}

    void begin(Wait& wait) {
        std::apply([&](auto&... part) { (part.begin(wait), ...); }, parts_);
    }
    void end() {
        std::apply([](auto&... part) { (part.end(), ...); }, parts_);
    }
    void abandoned() {
        std::apply([](auto&... part) { (part.abandoned(), ...); }, parts_);
    }

protected:
    [[nodiscard]] std::string join(const char* word, Wording wording) const {
        std::string text;
        std::apply([&](const auto&... part) { ((text += (text.empty() ? "" : word) + part.describe(wording)), ...); },
                   parts_);
        return text;
    }

    std::tuple<Parts...> parts_;
};

template <class... Parts>
class HAWSER_CLAUSE AnyOf : public Combination<Parts...> {
public:
    using Combination<Parts...>::Combination;
    static constexpr bool always_completes = true;

    [[nodiscard]] bool over() {
        return std::apply([](auto&... part) { return (part.over() || ...); }, this->parts_);
    }
    std::tuple<Maybe<ResultOf<Parts>>...> complete() {
        bool found = false;
        return std::apply([&](auto&... part) { return std::tuple<Maybe<ResultOf<Parts>>...>{maybe(part, found)...}; },
                          this->parts_);
    }
    [[nodiscard]] std::string describe(Wording wording) const { return this->join(" or ", wording); }
};

template <class Limited>
class HAWSER_CLAUSE Within : public AnyOf<Limited, Timer> {
public:
    using AnyOf<Limited, Timer>::AnyOf;

    Maybe<ResultOf<Limited>> complete() {
        bool found = false;
        return maybe(std::get<0>(this->parts_), found);
    }
};

void require_distinct_sources(std::initializer_list<const Watchable*> sources);

template <class... Parts>
class HAWSER_CLAUSE AllOf : public Combination<Parts...> {
public:
    explicit AllOf(Parts... parts) : Combination<Parts...>(std::move(parts)...) {
        std::apply([](const auto&... part) { require_distinct_sources({part.source()...}); }, this->parts_);
    }

    [[nodiscard]] bool over() {
        return std::apply([](auto&... part) { return (part.over() && ...); }, this->parts_);
    }
    void begin(Wait& wait) {
        wait.set_picky();
        Combination<Parts...>::begin(wait);
    }
    auto complete() {
        if constexpr ((std::is_void_v<ResultOf<Parts>> && ...)) {
            std::apply([](auto&... part) { (part.complete(), ...); }, this->parts_);
        } else {
            return std::apply([](auto&... part) { return std::tuple<decltype(surely(part))...>{surely(part)...}; },
                              this->parts_);
        }
    }
    [[nodiscard]] std::string describe(Wording wording) const { return this->join(" and ", wording); }
};

}  // namespace detail

/// Waits for `clause`, but no longer than `limit`. Gives nothing after a time-out or a `resume`: false for a clause
/// without a result, a null pointer for an element, else an empty optional.
template <detail::Clause C>
detail::Within<detail::Part<C>> within(Time limit, C&& clause, Priority priority = {}) {
    return detail::Within<detail::Part<C>>{detail::Part<C>{std::forward<C>(clause)},
                                           detail::Timer{detail::Sleep{limit, priority}}};
}

/// Waits until one of the clauses is over, and completes the first such one only. Gives a tuple with a bool, a
/// pointer or an optional per clause, as `within` does.
template <detail::Clause... Clauses>
detail::AnyOf<detail::Part<Clauses>...> when_any(Clauses&&... clauses) {
    return detail::AnyOf<detail::Part<Clauses>...>{detail::Part<Clauses>{std::forward<Clauses>(clauses)}...};
}

/// Waits until all clauses are over at one moment, and only then takes anything. Gives a tuple of their results.
template <detail::Clause... Clauses>
detail::AllOf<detail::Part<Clauses>...> when_all(Clauses&&... clauses) {
    return detail::AllOf<detail::Part<Clauses>...>{detail::Part<Clauses>{std::forward<Clauses>(clauses)}...};
}

/// Says what to do instead.
template <class T>
void within(Time /*limit*/, Task<T> /*task*/) {
    static_assert(sizeof(Task<T>) == 0,
                  "within() limits one wait, not a sub-process; give the work an element of its own, and write "
                  "within(limit, end_of(element))");
}

// So that argument-dependent lookup finds them through any clause.
namespace detail {
using hawser::await;
using hawser::when_all;
using hawser::when_any;
using hawser::within;
}  // namespace detail

}  // namespace hawser
