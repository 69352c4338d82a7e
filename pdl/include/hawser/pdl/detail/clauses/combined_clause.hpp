// The bases of `when_any` and `when_all`, and the forms that delays take as their parts.
#pragma once

#include <hawser/pdl/detail/clauses/wait_queue.hpp>
#include <stdexcept>

namespace hawser::detail {

/// `advance(t)` as a part of a larger wait. The timer stands still while the process is interrupted.
class Timer final : public ClauseBase, CalendarItem {
public:
    explicit Timer(const Sleep& sleep) : left_(sleep.delay), delay_(sleep.delay), priority_(sleep.priority) {}
    explicit Timer(const SleepUntil& sleep)
        : left_(sleep.time), delay_(sleep.time), priority_(sleep.priority), absolute_(true) {}
    Timer(Timer&& other) noexcept
        : left_(other.left_), delay_(other.delay_), priority_(other.priority_), absolute_(other.absolute_) {}
    ~Timer() { end(); }

    [[nodiscard]] bool over() const { return elapsed_; }
    [[nodiscard]] bool is_deadlocked() const { return delay_ == forever; }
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

class Resumed : public ClauseBase {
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

/// Whether the part would be over, if no conditional request went first.
template <class C>
bool is_possible(C& part) {
    if constexpr (requires { part.possible(); }) {
        return part.possible();
    } else {
        return part.over();
    }
}

[[noreturn]] void fail_named_twice(const Watchable& source);
void require_distinct_sources(std::span<const Watchable*> sources);

/// Completes a part of a when_all, and gives `true` for no result. Nested parts may have used up the same source.
template <class C>
decltype(auto) complete_part(C& part) {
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

/// What all combinations do. `Parts` is a tuple or a vector of clauses.
template <class Parts>
class Combination : public ClauseBase {
public:
    template <class... Args>
    explicit Combination(std::in_place_t /*tag*/, Args&&... args) : parts_(std::forward<Args>(args)...) {}

    void begin(Wait& wait) {
        each([&](auto& part) { part.begin(wait); });
    }
    void end() {
        each([](auto& part) { part.end(); });
    }
    void abandoned() {
        each([](auto& part) { part.abandoned(); });
    }
    void list_resources(std::vector<std::string>& names) const {
        each([&](const auto& part) { part.list_resources(names); });
    }

protected:
    template <class Test>
    [[nodiscard]] bool any(Test test) const {
        if constexpr (requires { parts_.begin(); }) {
            for (auto& part : parts_) {
                if (test(part)) return true;
            }
            return false;
        } else {
            return std::apply([&](auto&... part) { return (test(part) || ...); }, parts_);
        }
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

    void add_parts_to(JointRequest& joint) {
        each([&](auto& part) {
            if constexpr (requires { part.add_to_joint_request(joint); }) {
                part.add_to_joint_request(joint);
            } else {
                joint.set_unique();
            }
        });
    }
    [[nodiscard]] std::string join(const char* word, Wording wording) const {
        std::string text;
        each([&](const auto& part) { text += (text.empty() ? "" : word) + part.describe(wording); });
        return text;
    }

    mutable Parts parts_;  // Mutable, so that one `any` serves const and other callers.
};

template <class Parts>
class AnyCombination : public Combination<Parts> {
public:
    using Combination<Parts>::Combination;

    [[nodiscard]] bool possible() {
        return this->any([](auto& part) { return is_possible(part); });
    }
    [[nodiscard]] bool over() {
        return this->any([](auto& part) { return part.over(); });
    }
    [[nodiscard]] bool is_deadlocked() const {
        return this->all([](const auto& part) { return part.is_deadlocked(); });
    }
    void add_to_joint_request(JointRequest& joint) {
        joint.set_unique();
        this->add_parts_to(joint);
    }
    void become_part_of_all() { in_joint_request_ = true; }
    [[nodiscard]] std::string describe(Wording wording) const { return this->join(" or ", wording); }

protected:
    static constexpr std::size_t none = SIZE_MAX;

    /// The position of the part to complete. Inside a when_all, earlier parts may have changed what is over.
    [[nodiscard]] std::size_t choice() {
        if (const std::size_t over = first([](auto& part) { return part.over(); }); over != none || !in_joint_request_)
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

    bool in_joint_request_ = false;
};

template <class Parts>
class AllCombination : public Combination<Parts>, JointRequest {
public:
    using Combination<Parts>::Combination;

    [[nodiscard]] bool possible() final {
        return this->all([](auto& part) { return is_possible(part); });
    }
    [[nodiscard]] bool over() final {
        return possible() && this->all([](auto& part) { return part.over(); });
    }
    [[nodiscard]] bool is_deadlocked() const {
        return this->any([](const auto& part) { return part.is_deadlocked(); });
    }
    void begin(Wait& wait) {
        if (!is_added_) add_to_joint_request(*this);
        Combination<Parts>::begin(wait);
    }
    void add_to_joint_request(JointRequest& joint) {
        is_added_ = true;
        this->add_parts_to(joint);
    }
    [[nodiscard]] std::string describe(Wording wording) const { return this->join(" and ", wording); }

protected:
    AllCombination(const AllCombination&) = default;
    AllCombination(AllCombination&&) = default;
    ~AllCombination() = default;

    /// `sources` holds a null pointer for each part.
    void prepare_parts(auto sources) {
        auto next = sources.begin();
        this->each([&](auto& part) {
            if constexpr (requires { part.source(); }) *next++ = part.source();
            if constexpr (requires { part.become_part_of_all(); }) part.become_part_of_all();
        });
        require_distinct_sources(sources);
    }
};

}  // namespace hawser::detail
