// The JSON type and helpers of all writers. Keys keep the order in which they are added.
#pragma once

#include <hawser/studies/experiment/results.hpp>
#include <nlohmann/json.hpp>

namespace hawser::detail {

using Json = nlohmann::ordered_json;

/// Invalid UTF-8 becomes replacement characters, rather than an exception.
inline std::string json_text(const Json& json, int indent = -1) {
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

[[nodiscard]] Json interval_of(const Estimate& estimate);
[[nodiscard]] Json kpis_of(const Results& results);
[[nodiscard]] Json settings_of(const SweepResults::Point& point);
[[nodiscard]] Json failures_of(const SweepResults& results);

}  // namespace hawser::detail
