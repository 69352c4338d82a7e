// JSON, with keys in the order in which they are added.
#pragma once

#include <hawser/studies/experiment/results.hpp>
#include <nlohmann/json.hpp>
#include <string>

namespace hawser::detail {

using Json = nlohmann::ordered_json;

/// Bytes that are no UTF-8 become replacement characters, rather than an exception.
inline std::string json_text(const Json& json, int indent = -1) {
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

[[nodiscard]] Json kpis_of(const Results& results);
[[nodiscard]] Json failures_of(const SweepResults& results);

}  // namespace hawser::detail
