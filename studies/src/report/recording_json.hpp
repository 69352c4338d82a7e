// Converts a recording to the JSON that a report draws, as `Recording` in page/types.d.ts.
#pragma once

#include <functional>
#include <hawser/studies/experiment/recording.hpp>
#include "output/json.hpp"

namespace hawser::detail {

template <class Items, class Describe>
Json each(const Items& items, Describe describe) {
    Json list = Json::array();
    for (const auto& item : items) list.push_back(std::invoke(describe, item));
    return list;
}

inline Json describe_table(const Recording::Table& table) { return {{"title", table.title}, {"rows", table.rows}}; }

/// Its key "leftOut" says what did not fit in a report, if anything.
[[nodiscard]] Json describe_recording(const Recording& recording);

}  // namespace hawser::detail
