// The page's requests, and what their handlers share. page/types.d.ts gives the JSON of each.
#pragma once

#include <hawser/experiments.hpp>
#include <hawser/terminal_models/open.hpp>
#include <nlohmann/json.hpp>
#include <sstream>

namespace hawser::web {

using Json = nlohmann::json;

// editing.cpp
[[nodiscard]] Json catalogue(const Json& request);
[[nodiscard]] Json inspect(const Json& request);
[[nodiscard]] Json check(const Json& request);
// runs.cpp
[[nodiscard]] Json run(const Json& request);
[[nodiscard]] Json list_calls(const Json& request);
// steps.cpp
[[nodiscard]] Json step(const Json& request);
[[nodiscard]] Json compare(const Json& request);
// studies.cpp
[[nodiscard]] Json begin_study(const Json& request);
[[nodiscard]] Json make_runs(const Json& request);
[[nodiscard]] Json add_runs(const Json& request);
[[nodiscard]] Json continue_study(const Json& request);

[[nodiscard]] std::string text_of(const Json& json);
/// Sends an update to the page before the response.
void post_progress(const Json& progress);

[[nodiscard]] inline std::string file_of(const Json& model) { return model.at("file"); }
[[nodiscard]] std::vector<Setting> settings_in(const Json& pairs);
/// Adds the model's settings, and the page's limit on memory.
[[nodiscard]] scenario::Options options_of(const Json& model, scenario::Options options = {});
[[nodiscard]] inline Model open_model(const Json& model, scenario::Options options = {}) {
    return scenario::open(file_of(model), options_of(model, std::move(options)));
}
[[nodiscard]] inline Plan plan_of(const Json& request, const Model& model) {
    return {request.value("replications", model.replications), request.value("seed", model.seed)};
}

/// Converts to `Message` of page/types.d.ts.
[[nodiscard]] Json messages_of(const std::vector<Diagnostic>& diagnostics, const char* kind);

template <class Write>
[[nodiscard]] std::string written(const Write& write) {
    std::ostringstream out;
    write(out);
    return out.str();
}

/// Posts `results` with a report that lacks the charts of a run, which take long. Returns the response with the whole
/// report. `report` must have its `results`.
[[nodiscard]] Json respond_with_report(const Model& model, Report report, Json results, bool can_record = true);

}  // namespace hawser::web
