// String helpers: trimming, splitting, parsing numbers, and spelling suggestions.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hawser::text {

/// Without white space at either end, non-breaking spaces included.
[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::string lower(std::string_view text);
[[nodiscard]] std::vector<std::string> split(std::string_view text, char separator);
[[nodiscard]] std::string excerpt(std::string_view text);

/// A finite number that fills the text, as "12", "-0.5" or "1e6".
[[nodiscard]] std::optional<double> to_number(std::string_view text);

/// The candidate that `word` is most likely a slip for, if any is near.
[[nodiscard]] std::optional<std::string> nearest(std::string_view word, const std::vector<std::string>& candidates);
[[nodiscard]] std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace hawser::text

namespace hawser::detail {
/// Two names mean the same in PDL if this makes them equal.
[[nodiscard]] std::string fold_case(std::string_view name);
}  // namespace hawser::detail
