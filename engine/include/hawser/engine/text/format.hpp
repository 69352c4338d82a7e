// Formats numbers, class names and values for traces and messages.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <typeinfo>

namespace hawser {

/// Up to ten significant digits, without trailing zeros: 12, 812.5.
[[nodiscard]] std::string format_number(double value);

namespace detail {

[[nodiscard]] std::string class_name(const std::type_info& type);

/// How a value shows in the trace: numbers and strings as they are, others through `to_string` if they have one.
template <class T>
std::optional<std::string> describe_value(const T& value) {
    if constexpr (std::is_arithmetic_v<T>) {
        return format_number(static_cast<double>(value));
    } else if constexpr (std::is_convertible_v<const T&, std::string>) {
        return std::string(value);
    } else if constexpr (requires { std::string{to_string(value)}; }) {
        return std::string{to_string(value)};
    } else {
        return std::nullopt;
    }
}

/// A 64-bit hash that is the same everywhere (FNV-1a). It guards against accidents, not forgery.
[[nodiscard]] std::uint64_t fingerprint(std::string_view text);

/// A CSV field that stays text: quoted if need be, and behind an apostrophe if a spreadsheet would compute it.
[[nodiscard]] std::string csv_text(std::string_view text);

}  // namespace detail

}  // namespace hawser
