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

template <class R, class F, class P = Same>
auto any_of(R&& r, F f, P p = {}) {
    return std::any_of(r.begin(), r.end(), unary(f, p));
}
template <class R, class F, class P = Same>
auto all_of(R&& r, F f, P p = {}) {
    return std::all_of(r.begin(), r.end(), unary(f, p));
}
template <class R, class F, class P = Same>
auto none_of(R&& r, F f, P p = {}) {
    return std::none_of(r.begin(), r.end(), unary(f, p));
}
template <class R, class F, class P = Same>
auto find_if(R&& r, F f, P p = {}) {
    return std::find_if(r.begin(), r.end(), unary(f, p));
}
template <class R, class F, class P = Same>
auto count_if(R&& r, F f, P p = {}) {
    return std::count_if(r.begin(), r.end(), unary(f, p));
}
template <class R, class F, class P = Same>
auto for_each(R&& r, F f, P p = {}) {
    return std::for_each(r.begin(), r.end(), unary(f, p));
}
template <class R, class F = Less, class P = Same>
auto sort(R&& r, F f = {}, P p = {}) {
    return std::sort(r.begin(), r.end(), binary(f, p, p));
}
template <class R, class F = Less, class P = Same>
auto stable_sort(R&& r, F f = {}, P p = {}) {
    return std::stable_sort(r.begin(), r.end(), binary(f, p, p));
}
template <class R, class F = Equal, class P = Same>
auto adjacent_find(R&& r, F f = {}, P p = {}) {
    return std::adjacent_find(r.begin(), r.end(), binary(f, p, p));
}
template <class R, class F = Less, class P = Same>
auto max_element(R&& r, F f = {}, P p = {}) {
    return std::max_element(r.begin(), r.end(), binary(f, p, p));
}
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
template <class R, class S, class F = Equal, class P = Same, class Q = Same>
auto mismatch(R&& r, S&& s, F f = {}, P p = {}, Q q = {}) {
    const auto [a, b] = std::mismatch(r.begin(), r.end(), s.begin(), s.end(), binary(f, p, q));
    struct {
        decltype(r.begin()) in1;
        decltype(s.begin()) in2;
    } ends{a, b};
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

template <class Iterator>
struct Rest {
    Iterator first;
    Iterator last;
    Iterator begin() const { return first; }
    Iterator end() const { return last; }
    auto size() const { return static_cast<size_t>(last - first); }
};
template <class R, class F = Equal, class P = Same>
auto unique(R&& r, F f = {}, P p = {}) {
    return Rest<decltype(r.begin())>{std::unique(r.begin(), r.end(), binary(f, p, p)), r.end()};
}
template <class R, class F>
auto stable_partition(R&& r, F f) {
    return Rest<decltype(r.begin())>{std::stable_partition(r.begin(), r.end(), f), r.end()};
}
template <class R, class Out, class F>
void copy_if(R&& r, Out out, F f) {
    std::copy_if(r.begin(), r.end(), out, f);
}
template <class R, class F, class T>
void replace_if(R&& r, F f, const T& value) {
    std::replace_if(r.begin(), r.end(), f, value);
}
template <class R, class T>
void replace(R&& r, const T& old, const T& value) {
    std::replace(r.begin(), r.end(), old, value);
}
template <class R, class T>
void fill(R&& r, const T& value) {
    std::fill(r.begin(), r.end(), value);
}
template <class R, class Iterator>
void rotate(R&& r, Iterator middle) {
    std::rotate(r.begin(), middle, r.end());
}
template <class R, class Iterator>
void nth_element(R&& r, Iterator nth) {
    std::nth_element(r.begin(), nth, r.end());
}

}  // namespace std::ranges
