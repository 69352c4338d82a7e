// Combined clauses: `within`, `when_any` and `when_all`.
#pragma once

#include <array>
#include <hawser/engine/process/fiber.hpp>
#include <hawser/pdl/clauses/advance.hpp>
#include <hawser/pdl/detail/clauses/combined_clause.hpp>
#include <iterator>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace hawser {

namespace detail {

template <class C>
Maybe<ResultOf<C>> maybe(C& part, bool chosen) {
    if (!chosen) return {};
    if constexpr (std::is_void_v<ResultOf<C>>) {
        part.complete();
        return true;
    } else if constexpr (std::is_reference_v<ResultOf<C>>) {
        return &part.complete();
    } else {
        return part.complete();
    }
}

template <class... Parts>
class HAWSER_CLAUSE AnyOf : public AnyCombination<std::tuple<Parts...>> {
public:
    explicit AnyOf(Parts... parts) : AnyOf::AnyCombination(std::in_place, std::move(parts)...) {}
    static constexpr bool always_completes = true;

    std::tuple<Maybe<ResultOf<Parts>>...> complete() {
        return complete_only(this->choice(), std::index_sequence_for<Parts...>{});
    }

private:
    template <std::size_t... position>
    auto complete_only(std::size_t chosen, std::index_sequence<position...> /*all*/) {
        return std::tuple<Maybe<ResultOf<Parts>>...>{maybe(std::get<position>(this->parts_), position == chosen)...};
    }
};

template <class Limited>
class HAWSER_CLAUSE Within : public AnyOf<Limited, Timer> {
public:
    using AnyOf<Limited, Timer>::AnyOf;

    Maybe<ResultOf<Limited>> complete() { return maybe(std::get<0>(this->parts_), this->choice() == 0); }
};

template <class... Parts>
class HAWSER_CLAUSE AllOf final : public AllCombination<std::tuple<Parts...>> {
public:
    explicit AllOf(Parts... parts) : AllOf::AllCombination(std::in_place, std::move(parts)...) {
        this->prepare_parts(std::array<const Watchable*, sizeof...(Parts)>{});
    }
    static constexpr bool must_complete = (Parts::must_complete || ...);

    auto complete() {
        if constexpr ((std::is_void_v<ResultOf<Parts>> && ...)) {
            this->each([](auto& part) { complete_part(part); });
        } else {
            return std::apply(
                [](auto&... part) { return std::tuple<decltype(complete_part(part))...>{complete_part(part)...}; },
                this->parts_);
        }
    }
};

template <class P, class Range, class Make>
std::vector<P> make_parts(Range& range, Make& make) {
    std::vector<P> parts;
    if constexpr (requires { range.size(); }) parts.reserve(range.size());
    for (auto&& item : range) parts.emplace_back(make(item));
    return parts;
}

template <class P>
class HAWSER_CLAUSE AnyOfSeveral : public AnyCombination<std::vector<P>> {
public:
    explicit AnyOfSeveral(std::vector<P> parts) : AnyOfSeveral::AnyCombination(std::in_place, std::move(parts)) {
        if (this->parts_.empty())
            throw std::logic_error("when_any() of nothing would wait for ever; ask empty() first");
    }

    auto complete() {
        const std::size_t chosen = this->choice();
        if constexpr (std::is_void_v<ResultOf<P>>) {
            this->parts_[chosen].complete();
            return chosen;
        } else {
            return std::pair<std::size_t, ResultOf<P>>{chosen, this->parts_[chosen].complete()};
        }
    }
};

template <class P>
class HAWSER_CLAUSE AllOfSeveral final : public AllCombination<std::vector<P>> {
public:
    explicit AllOfSeveral(std::vector<P> parts) : AllOfSeveral::AllCombination(std::in_place, std::move(parts)) {
        this->prepare_parts(std::vector<const Watchable*>(this->parts_.size()));
    }
    static constexpr bool must_complete = P::must_complete;

    auto complete() {
        using Result = ResultOf<P>;
        if constexpr (std::is_void_v<Result>) {
            this->each([](P& part) { complete_part(part); });
        } else if constexpr (std::is_reference_v<Result>) {
            std::vector<std::remove_reference_t<Result>*> results;
            this->each([&](P& part) { results.push_back(&complete_part(part)); });
            return results;
        } else {
            std::vector<Result> results;
            results.reserve(this->parts_.size());
            this->each([&](P& part) { results.push_back(complete_part(part)); });
            return results;
        }
    }
};

template <class Range, class Make>
    requires Clause<std::invoke_result_t<Make&, decltype(*std::begin(std::declval<Range&>()))&>>
using PartFor = Part<std::invoke_result_t<Make&, decltype(*std::begin(std::declval<Range&>()))&>>;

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

/// For a number of clauses that is known only at run time: `make(item)` gives one for each item of the range. The
/// result is the position of the one that was completed, in a pair with its own result if it has one.
template <class Range, class Make>
detail::AnyOfSeveral<detail::PartFor<Range, Make>> when_any(Range&& range, Make&& make) {
    detail::require_safe_function<Make>();
    return detail::AnyOfSeveral{detail::make_parts<detail::PartFor<Range, Make>>(range, make)};
}

/// As above, for all clauses. Gives a vector of their results, with pointers for elements.
template <class Range, class Make>
detail::AllOfSeveral<detail::PartFor<Range, Make>> when_all(Range&& range, Make&& make) {
    detail::require_safe_function<Make>();
    return detail::AllOfSeveral{detail::make_parts<detail::PartFor<Range, Make>>(range, make)};
}

template <class T>
void within(Time /*limit*/, Task<T> /*task*/) {
    static_assert(sizeof(Task<T>) == 0,
                  "within() limits one wait, not a sub-process; give the work an element of its own, and write "
                  "within(limit, end_of(element))");
}

// Lets argument-dependent lookup find these functions through any clause.
namespace detail {
using hawser::await;
using hawser::when_all;
using hawser::when_any;
using hawser::within;
}  // namespace detail

}  // namespace hawser
