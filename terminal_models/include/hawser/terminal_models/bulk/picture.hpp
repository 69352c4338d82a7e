// A run of a bulk terminal, drawn for the report.
#pragma once

#include <hawser/studies/experiment/recording.hpp>
#include <hawser/terminal_models/bulk/statistics/event_statistics.hpp>

namespace hawser::bulk {

[[nodiscard]] Recording picture(const Terminal& terminal, const Log& log);

}  // namespace hawser::bulk
