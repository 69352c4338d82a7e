// Numbers and names as people read them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <typeinfo>

namespace hawser {

/// Up to ten significant digits, without trailing zeros: 12, 812.5.
[[nodiscard]] std::string format_number(double value);

namespace detail {

/// "Ship" for `port::Ship`.
[[nodiscard]] std::string class_name(const std::type_info& type);

/// A 64-bit hash that is the same everywhere (FNV-1a). It guards against accidents, not forgery.
[[nodiscard]] std::uint64_t fingerprint(std::string_view text);

/// A CSV field that stays text: quoted if need be, and behind an apostrophe if a spreadsheet would compute it.
[[nodiscard]] std::string csv_text(std::string_view text);

}  // namespace detail

}  // namespace hawser
