// -*- C++ -*- The algorithms of std::ranges that Hawser uses, on those for iterators. Each file begins with this.
#pragma once
#include <algorithm>
#include <bit>
#include <functional>
#include <iterator>

namespace std::ranges {

using Same = identity;
using Less = std::less<>;
using Equal = std::equal_to<>;

template <class F, class P>
auto unary(F& f, P& p) {
    return [&](auto&& a) -> decltype(auto) { return std::invoke(f, std::invoke(p, a)); };
}
template <class F, class P, class Q>
auto binary(F& f, P& p, Q& q) {
    return [&](auto&& a, auto&& b) -> bool { return std::invoke(f, std::invoke(p, a), std::invoke(q, b)); };
}

#define WITH_PREDICATE(name) \
    template <class R, class F, class P = Same> \
    auto name(R&& r, F f, P p = {}) { return std::name(r.begin(), r.end(), unary(f, p)); }
WITH_PREDICATE(any_of)
WITH_PREDICATE(all_of)
WITH_PREDICATE(none_of)
WITH_PREDICATE(find_if)
WITH_PREDICATE(find_if_not)
WITH_PREDICATE(count_if)
WITH_PREDICATE(for_each)
#undef WITH_PREDICATE

#define WITH_COMPARISON(name, Usual) \
    template <class R, class F = Usual, class P = Same> \
    auto name(R&& r, F f = {}, P p = {}) { return std::name(r.begin(), r.end(), binary(f, p, p)); }
WITH_COMPARISON(sort, Less)
WITH_COMPARISON(is_sorted, Less)
WITH_COMPARISON(stable_sort, Less)
WITH_COMPARISON(adjacent_find, Equal)
WITH_COMPARISON(max_element, Less)
#undef WITH_COMPARISON

#define WITH_ARGUMENTS(name) \
    template <class R, class... Args> \
    void name(R&& r, Args... args) { std::name(r.begin(), r.end(), args...); }
WITH_ARGUMENTS(replace_if)
WITH_ARGUMENTS(replace)
WITH_ARGUMENTS(fill)
WITH_ARGUMENTS(copy_if)
#undef WITH_ARGUMENTS

template <class R, class T, class P = Same>
auto find(R&& r, const T& value, P p = {}) {
    return ranges::find_if(r, [&](auto&& one) { return one == value; }, p);
}
template <class R, class T, class P = Same>
auto count(R&& r, const T& value, P p = {}) {
    return ranges::count_if(r, [&](auto&& one) { return one == value; }, p);
}
template <class R, class T, class P = Same>
auto lower_bound(R&& r, const T& value, Less = {}, P p = {}) {
    return std::partition_point(r.begin(), r.end(), [&](auto&& one) { return std::invoke(p, one) < value; });
}
template <class R, class T, class P = Same>
auto upper_bound(R&& r, const T& value, Less = {}, P p = {}) {
    return std::partition_point(r.begin(), r.end(), [&](auto&& one) { return !(value < std::invoke(p, one)); });
}
template <class R, class P = Same>
auto min(R&& r, Less f = {}, P p = {}) {
    return *std::min_element(r.begin(), r.end(), binary(f, p, p));
}
template <class R, class P = Same>
auto max(R&& r, Less f = {}, P p = {}) {
    return *ranges::max_element(r, f, p);
}
template <class R, class P = Same>
auto minmax(R&& r, Less f = {}, P p = {}) {
    const auto [least, most] = std::minmax_element(r.begin(), r.end(), binary(f, p, p));
    struct {
        remove_cvref_t<decltype(*r.begin())> min, max;
    } ends{*least, *most};
    return ends;
}
template <class R, class S, class F = Equal>
bool equal(R&& r, S&& s, F f = {}) {
    return std::equal(r.begin(), r.end(), s.begin(), s.end(), f);
}
template <class R, class S, class F = Equal, class P = Same, class Q = Same>
auto find_first_of(R&& r, S&& s, F f = {}, P p = {}, Q q = {}) {
    return std::find_first_of(r.begin(), r.end(), s.begin(), s.end(), binary(f, p, q));
}

}  // namespace std::ranges
