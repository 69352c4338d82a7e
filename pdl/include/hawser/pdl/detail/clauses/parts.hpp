// Clauses as the parts of a larger wait, and what `when_any` and `when_all` do with each.
#pragma once

#include <hawser/pdl/detail/clauses/line.hpp>
#include <stdexcept>

namespace hawser::detail {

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
    [[nodiscard]] bool hopeless() const { return delay_ == forever; }
    void begin(Wait& wait);
    void end();
    void complete() {}
    [[nodiscard]] std::string describe(Wording wording) const;

private:
    void on_due() override;
    [[nodiscard]] std::string event_name() const override { return wait_->event_name(); }
    [[nodiscard]] Site event_site() const override { return wait_->event_site(); }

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

/// Whether it would be over, were it not for picky ones that go first.
template <class C>
bool is_possible(C& part) {
    if constexpr (requires { part.possible(); }) {
        return part.possible();
    } else {
        return part.over();
    }
}

template <class C>
void enrol_in(Party& party, C& part) {
    if constexpr (requires { part.enrol(party); }) {
        part.enrol(party);
    } else {
        party.set_unique();
    }
}

template <class C>
const Watchable* source_of(const C& part) {
    if constexpr (requires { part.source(); }) {
        return part.source();
    } else {
        return nullptr;
    }
}

[[noreturn]] void fail_named_twice(const Watchable& source);
void require_distinct_sources(std::span<const Watchable*> sources);

/// Completes a part of a when_all, and gives `true` for no result. Nested parts may have used up the same source.
template <class C>
decltype(auto) surely(C& part) {
    if constexpr (requires { part.source(); }) {
        if (!part.possible()) fail_named_twice(*part.source());
    }
    if constexpr (std::is_void_v<ResultOf<C>>) {
        part.complete();
        return true;
    } else {
        return part.complete();
    }
}

/// What all combinations do. `Self` calls a function on each part in turn with `any_part`, until that gives true.
template <class Self>
class Combination : public Defaults {
public:
    void begin(Wait& wait) {
        each([&](auto& part) { part.begin(wait); });
    }
    void end() {
        each([](auto& part) { part.end(); });
    }
    void abandoned() {
        each([](auto& part) { part.abandoned(); });
    }

protected:
    template <class Test>
    [[nodiscard]] bool any(Test test) const {
        return const_cast<Self&>(static_cast<const Self&>(*this)).any_part(test);
    }
    template <class Test>
    [[nodiscard]] bool all(Test test) const {
        return !any([&](auto& part) { return !test(part); });
    }
    template <class Act>
    void each(Act act) const {
        static_cast<void>(any([&](auto& part) {
            act(part);
            return false;
        }));
    }

    [[nodiscard]] std::string join(const char* word, Wording wording) const {
        std::string text;
        each([&](const auto& part) { text += (text.empty() ? "" : word) + part.describe(wording); });
        return text;
    }
};

/// Is over when one part is.
template <class Self>
class Either : public Combination<Self> {
public:
    [[nodiscard]] bool possible() {
        return this->any([](auto& part) { return is_possible(part); });
    }
    [[nodiscard]] bool over() {
        return this->any([](auto& part) { return part.over(); });
    }
    [[nodiscard]] bool hopeless() const {
        return this->all([](const auto& part) { return part.hopeless(); });
    }
    void enrol(Party& party) {
        party.set_unique();
        this->each([&](auto& part) { enrol_in(party, part); });
    }
    void become_part_of_all() { in_party_ = true; }
    [[nodiscard]] std::string describe(Wording wording) const { return this->join(" or ", wording); }

protected:
    static constexpr std::size_t none = SIZE_MAX;

    /// The position of the part to complete. Within a when_all there is one, whatever the earlier parts have changed.
    [[nodiscard]] std::size_t choice() {
        if (const std::size_t over = first([](auto& part) { return part.over(); }); over != none || !in_party_)
            return over;
        if (const std::size_t open = first([](auto& part) { return is_possible(part); }); open != none) return open;
        throw std::logic_error(
            "one part of when_all() has taken what another needs; ask for the whole quantity in one clause");
    }

private:
    template <class Test>
    [[nodiscard]] std::size_t first(Test test) {
        std::size_t tried = 0;
        return this->any([&](auto& part) { return ++tried, test(part); }) ? tried - 1 : none;
    }

    bool in_party_ = false;
};

/// Is over when all parts are, at one moment.
template <class Self>
class Together : public Combination<Self>, Party {
public:
    [[nodiscard]] bool possible() final {
        return this->all([](auto& part) { return is_possible(part); });
    }
    [[nodiscard]] bool over() final {
        return possible() && this->all([](auto& part) { return part.over(); });
    }
    [[nodiscard]] bool hopeless() const {
        return this->any([](const auto& part) { return part.hopeless(); });
    }
    void begin(Wait& wait) {
        if (!std::exchange(enrolled_, true)) enrol(*this);
        Combination<Self>::begin(wait);
    }
    void enrol(Party& party) {
        enrolled_ = true;
        this->each([&](auto& part) { enrol_in(party, part); });
    }
    [[nodiscard]] std::string describe(Wording wording) const { return this->join(" and ", wording); }

protected:
    Together() = default;
    Together(const Together& other) noexcept : Combination<Self>(other), Party(other) {}
    ~Together() = default;

    void prepare_parts() {
        this->each([](auto& part) {
            if constexpr (requires { part.become_part_of_all(); }) part.become_part_of_all();
        });
    }

private:
    bool enrolled_ = false;
};

}  // namespace hawser::detail
