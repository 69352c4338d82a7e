// The three forms of `advance`: for a time, on a condition, and until resumed.
#pragma once

#include <array>
#include <concepts>
#include <hawser/pdl/detail/clauses/sleep.hpp>
#include <string>
#include <type_traits>
#include <utility>

namespace hawser {

namespace detail {

[[nodiscard]] std::string describe_condition(const Watch* watches, std::size_t count, Wording wording);

/// Over when the condition's value is `goal`. A named condition is referred to, a temporary one is kept.
template <class Condition, std::size_t watched_count, bool goal>
class HAWSER_CLAUSE Until final : public ClauseBase, Watcher {
public:
    template <class... Watched>
    explicit Until(Condition&& condition, const Watched&... watched)
        : condition_(std::forward<Condition>(condition)), watches_{Watch{watched}...} {}

    static constexpr bool acts = false;

    [[nodiscard]] bool over() {
        if (watched_count > 0 && verdict_ != Verdict::open) [[unlikely]]
            return verdict_ == Verdict::met;
        return is_met();
    }
    void begin(Wait& wait) {
        if constexpr (watched_count == 0) wait.poll();
        wait_ = &wait;
        for (Watch& watch : watches_) watch.begin(*this);
    }
    void end() { wait_ = nullptr; }
    void complete() {}
    [[nodiscard]] std::string describe(Wording wording) const {
        return describe_condition(watches_.data(), watched_count, wording);
    }

private:
    [[nodiscard]] bool is_met() { return static_cast<bool>(condition_()) == goal; }

    // Outside a run the whole model may be under destruction, including whatever else the condition reads.
    [[nodiscard]] bool is_met_before_destruction() override try {
        return Control::kernel(static_cast<ProcessWait&>(*wait_).actor()).outermost().running() && is_met();
    } catch (...) {
        return false;
    }

    Condition condition_;
    std::array<Watch, watched_count> watches_;
};

template <bool goal, class Condition, class... Watched>
auto make_until(Condition&& condition, const Watched&... watched) {
    constexpr bool is_function = std::is_invocable_v<Condition&>;
    constexpr bool all_watchable = (std::is_convertible_v<const Watched*, const Watchable*> && ...);
    static_assert(is_function,
                  "a condition must be a function that can be asked again later, not a bool that is computed once: "
                  "write [&] { return queue.empty(); }");
    static_assert(all_watchable,
                  "only sets, resources, stores, levels, ports and hawser::Var values can be watched; make the "
                  "variable a hawser::Var, or leave the watched list out");
    require_safe_function<Condition>();
    if constexpr (is_function && all_watchable) {
        return Until<Condition, sizeof...(Watched), goal>{std::forward<Condition>(condition), watched...};
    } else {
        return Passivate{};  // Keeps the compiler to the one message above.
    }
}

/// Anything but a bool that can stand for a time, such as a Var<double>.
template <class T>
concept Duration = std::convertible_to<T, Time> && !std::is_invocable_v<T&> && !std::same_as<std::decay_t<T>, bool> &&
                   !requires(std::decay_t<T>& variable) {
                       { variable.get() } -> std::same_as<const bool&>;
                   };

}  // namespace detail

/// Goes on after `delay`. A delay of 0 lets the others that are due now go first.
template <detail::Duration Delay>
detail::Sleep advance(const Delay& delay, Priority priority = {}) {
    return {static_cast<Time>(delay), priority};
}

/// Goes on at an absolute time, to the last bit, which `advance(time - now())` would not.
inline detail::SleepUntil advance_to(Time time, Priority priority = {}) { return {time, priority}; }

/// Waits until another process calls `resume`.
inline detail::Passivate advance() { return {}; }

/// Waits as long as `condition()` is true. With a watched list, the condition is checked only after a listed change.
template <class Condition, class... Watched>
auto advance_while(Condition&& condition, const Watched&... watched) {
    return detail::make_until<false>(std::forward<Condition>(condition), watched...);
}

template <class Condition, class... Watched>
auto advance_until(Condition&& condition, const Watched&... watched) {
    return detail::make_until<true>(std::forward<Condition>(condition), watched...);
}

/// PDL's `Advance(condition)`: the same as `advance_while`.
template <class Condition, class... Watched>
    requires(!detail::Duration<Condition>)
auto advance(Condition&& condition, const Watched&... watched) {
    return advance_while(std::forward<Condition>(condition), watched...);
}

}  // namespace hawser
