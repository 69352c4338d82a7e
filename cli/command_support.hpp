// What the commands share: from arguments to a model and a plan, and from results to their files.
#pragma once

#include <hawser/experiments.hpp>
#include <hawser/terminal_models/open.hpp>
#include "commands.hpp"

namespace hawser::cli {

[[nodiscard]] Setting split_setting(const std::string& text, std::string_view flag, std::string_view form);
[[nodiscard]] scenario::Options options_of(const Arguments& arguments);
[[nodiscard]] Plan plan_of(const Arguments& arguments, const Model& model, ProgressBar& bar);

/// Refuses a bad output path before the run, so that no time or input is lost. `read` holds the model's files.
void check_outputs(const Arguments& arguments, const Model& model, const text::Files& read);

void warn(const std::vector<std::string>& warnings);
void report_failure(const Arguments& arguments, const std::vector<Setting>& varied, std::uint64_t seed,
                    std::size_t replication, std::string_view cause);
void print_heading(const Arguments& arguments, const Model& model, const Results& results);
[[nodiscard]] bool shows_table(const Arguments& arguments);
[[nodiscard]] std::vector<std::string> kpi_patterns(const Arguments& arguments);
/// Writes the requested files, and then standard output.
void write_results(const Arguments& arguments, const Model& model, const Results& results);
void list_calls(const Model& model, const Results& results, const AddRow& add_row);
void save_report(const Arguments& arguments, const Model& model, const Results& results, Report report,
                 bool with_recording = true);

}  // namespace hawser::cli
