#include "output/json.hpp"
#include <hawser/studies/output/writers.hpp>
#include <ostream>

namespace hawser {

namespace {

using detail::Json;

Json head_of(const Results& results) {
    return {{"format", 1}, {"seed", results.seed()}, {"replications", results.replications()}};
}

}  // namespace

Json detail::interval_of(const Estimate& estimate) {
    return {{"mean", estimate.mean}, {"half_width", estimate.half_width ? Json(*estimate.half_width) : Json()}};
}

Json detail::kpis_of(const Results& results) {
    Json kpis = Json::object();
    for (const Kpi& kpi : results.kpis()) {
        Json entry = interval_of(kpi.estimate());
        entry["values"] = kpi.values;
        entry["unit"] = kpi.unit;
        kpis[kpi.name] = std::move(entry);
    }
    return kpis;
}

Json detail::settings_of(const SweepResults::Point& point) {
    Json settings = Json::object();
    for (const Setting& setting : point.settings) settings[setting.key] = setting.value;
    return settings;
}

Json detail::failures_of(const SweepResults& results) {
    Json failures = Json::array();
    for (const SweepResults::Failure& failure : results.failures)
        failures.push_back(
            {{"point", failure.point + 1}, {"replication", failure.replication + 1}, {"cause", failure.cause}});
    return failures;
}

void write_json(std::ostream& out, const Results& results) {
    Json json = head_of(results);
    json["kpis"] = detail::kpis_of(results);
    json["warnings"] = results.warnings();
    out << detail::json_text(json) << '\n';
}

void write_json(std::ostream& out, const SweepResults& results) {
    Json json = head_of(results.points.at(0).results);
    for (std::size_t p = 0; p < results.points.size(); ++p) {
        const SweepResults::Point& point = results.points[p];
        Json entry{{"settings", detail::settings_of(point)},
                   {"kpis", detail::kpis_of(point.results)},
                   {"warnings", point.results.warnings()}};
        for (const Kpi& kpi : point.results.kpis())
            entry["kpis"][kpi.name]["difference"] = detail::interval_of(results.difference(p, kpi.name));
        for (const Setting& setting : results.designs.empty() ? std::vector<Setting>{} : results.settings_of(p))
            entry["settings"][setting.key] = setting.value;
        json["points"].push_back(std::move(entry));
    }
    if (!results.designs.empty()) json["baseline"] = results.designs[results.baseline].name;
    json["failures"] = detail::failures_of(results);
    out << detail::json_text(json) << '\n';
}

}  // namespace hawser
