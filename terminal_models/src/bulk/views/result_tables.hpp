// The glossary of a bulk terminal's KPIs, and its table of calls.
#pragma once

#include <hawser/studies/experiment/model.hpp>
#include <hawser/terminal_models/bulk/data/log.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>
#include "bulk/views/visit_history.hpp"

namespace hawser::bulk {

/// `has_only_keys` is false if a model's own processes may take or stop machines.
[[nodiscard]] Glossary glossary_of(const std::shared_ptr<const Terminal>& terminal, bool has_only_keys);

/// A row for each vehicle that has come, by side and number. docs/bulk.md gives the columns.
[[nodiscard]] Recording::Calls calls_of(const Terminal& terminal, const Log& log, std::vector<VisitHistory> histories);

/// As Model::calls, with a first column for the replication.
void list_calls(Recording::Calls calls, std::size_t replication, bool with_header, const AddRow& add_row);
void list_calls(const Terminal& terminal, const Log& log, std::size_t replication, bool with_header,
                const AddRow& add_row);

/// The vehicle's cargo, customer and waits by cause, in a few lines.
[[nodiscard]] std::string remark_on(const Terminal& terminal, const VisitHistory& history);

}  // namespace hawser::bulk
