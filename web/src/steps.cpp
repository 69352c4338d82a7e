// The page's steps through a run, and its comparison of two models.
#include "requests.hpp"
#include "step_json.hpp"

namespace hawser::web {

Json step(const Json& request) {
    const Model model = open_model(request.at("model"), {.traces_lines = true});
    Stepper stepper{model.run, request.value("seed", model.seed), request.value("replication", std::size_t{0})};
    if (request.contains("number")) stepper.to_step(request["number"]);
    if (request.contains("time")) stepper.to_time(request["time"]);
    const bool is_found = !request.contains("line") || stepper.to_line(request["line"], request.value("file", ""));
    return {{"step", stepper.step()}, {"isFound", is_found}};
}

Json compare(const Json& request) {
    std::vector<ComparedModel> models;
    for (const char* const side : {"model", "other"})
        models.push_back({request.at(side).at("name"), open_model(request.at(side)).run});
    const ModelComparison comparison =
        compare_models(models, {1, request.value("seed", Plan{}.seed)}, {},
                       {.replications_if_random = ModelComparison::enough_replications, .speaks_of_lines = true});
    Json response{{"agree", comparison.agree()},
                  {"verdict", comparison.verdict()},
                  {"figures", written([&](std::ostream& out) { write_table(out, comparison); })}};
    if (const auto& at = comparison.divergence) {
        Json lines = Json::array();
        for (const auto* const side : {&at->expected, &at->found}) {
            const std::size_t i = at->position - at->shown_from;
            lines.push_back(i < side->size() ? Json{{"time", (*side)[i].time}, {"words", (*side)[i].what}} : Json{});
        }
        response["difference"] = {{"replication", at->replication}, {"lines", lines}};
    }
    return response;
}

}  // namespace hawser::web
