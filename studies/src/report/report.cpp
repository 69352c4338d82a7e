// Converts results and a recording to JSON, and embeds the JSON in the report's scripts (see page/).
#include <fmt/format.h>
#include <algorithm>
#include <hawser/studies/output/whole_file.hpp>
#include <hawser/studies/report/report.hpp>
#include <ostream>
#include "output/writer_support.hpp"
#include "report/recording_json.hpp"
#include "report_page.hpp"
#include "search/design_group.hpp"

namespace hawser {

namespace {

using detail::each;
using detail::Json;

Json describe(const Estimate& estimate) {
    return Json::array({estimate.mean, estimate.half_width ? Json(*estimate.half_width) : Json()});
}

/// The estimate after 1, 2, ... replications, at up to 60 counts.
Json convergence(const Kpi& kpi) {
    Json estimates = Json::array();
    const std::size_t stride = (kpi.values.size() / 60) + 1;
    for (std::size_t count = ((kpi.values.size() - 1) % stride) + 1; count <= kpi.values.size(); count += stride) {
        const Kpi first{{}, {}, {kpi.values.begin(), kpi.values.begin() + static_cast<std::ptrdiff_t>(count)}};
        estimates.push_back(describe(first.estimate()));
        estimates.back().push_back(count);
    }
    return estimates;
}

Json describe(const Results& results, const Glossary& glossary, bool with_convergence) {
    Json kpis = Json::array();
    for (const Kpi& kpi : results.kpis()) {
        kpis.push_back({{"name", kpi.name},
                        {"label", glossary.label(kpi)},
                        {"unit", kpi.unit},
                        {"estimate", describe(kpi.estimate())}});
        if (with_convergence) kpis.back()["convergence"] = convergence(kpi);
    }
    return {{"seed", std::to_string(results.seed())},
            {"replications", results.replications()},
            {"first", results.first() + 1},
            {"warnings", results.warnings()},
            {"kpis", kpis}};
}

Json describe(const SweepResults& sweep, const Ranking& ranking, const Glossary& glossary) {
    const auto describe_limit = [](const Limit& limit) -> Json {
        return {{"kpi", limit.kpi}, {"value", limit.value}, {"atLeast", limit.at_least}};
    };
    return {{"kpi", ranking.goal.kpi},
            {"order", ranking.order},
            {"certainty", ranking.certainty},
            {"limits", each(ranking.goal.limits, describe_limit)},
            {"verdicts", each(ranking.verdicts, [](Ranking::Verdict verdict) { return to_string(verdict); })},
            {"columns", each(detail::ranking_columns(sweep, ranking.goal, glossary), &Kpi::name)},
            {"answer", answer(sweep, ranking, glossary)}};
}

/// The KPIs that a report has room for, always including those that are `needed`.
std::vector<const Kpi*> kpis_that_fit(const SweepResults& sweep, const std::vector<const Kpi*>& needed) {
    constexpr std::size_t most_estimates = 150'000;
    std::vector<const Kpi*> kpis = detail::all_kpis(sweep);
    std::size_t others = 0;
    std::erase_if(kpis, [&](const Kpi* kpi) {
        return std::ranges::count(needed, kpi) == 0 &&
               (needed.size() + ++others) * sweep.points.size() > most_estimates;
    });
    return kpis;
}

/// Differences are from the point `base`, unless the sweep has a baseline.
Json describe(const SweepResults& sweep, const std::vector<const Kpi*>& kpis, std::size_t base,
              const Glossary& glossary) {
    Json json{{"factors", each(sweep.factors, [&](const Factor& factor) { return glossary.label(factor.key); })},
              {"points", Json::array()},
              {"kpis", Json::array()},
              {"failures", sweep.failures.size()}};
    for (const SweepResults::Point& point : sweep.points) {
        json["replications"].push_back(point.results.replications());
        json["warnings"].push_back(point.results.warnings());
        json["points"].push_back(each(point.settings, &Setting::value));
    }
    for (const Kpi* const any : kpis) {
        Json estimates = Json::array();
        Json differences = Json::array();
        for (std::size_t p = 0; p < sweep.points.size(); ++p) {
            const Kpi* const kpi = sweep.points[p].results.find(any->name);
            estimates.push_back(describe(kpi != nullptr ? kpi->estimate() : Kpi{}.estimate()));
            differences.push_back(describe(sweep.points[p].results.less(
                sweep.points[sweep.designs.empty() ? base : sweep.baseline_of(p)].results, any->name)));
        }
        json["kpis"].push_back({{"name", any->name},
                                {"label", glossary.label(*any)},
                                {"unit", any->unit},
                                {"estimates", estimates},
                                {"differences", differences}});
    }
    return json;
}

/// Returns the point that the rest of the report is about.
std::size_t add_designs(const Report& report, Json& data) {
    const SweepResults& sweep = *report.sweep;
    std::optional<Ranking> ranking;
    if (report.ranking != nullptr) {
        ranking = *report.ranking;
    } else if (const std::optional<Goal> goal = usual_goal(sweep, report.glossary); goal && !sweep.factors.empty()) {
        ranking = rank(sweep, *goal);
    }
    // A caller that gives results of its own has chosen the point.
    const auto given = std::ranges::find(sweep.points, report.results,
                                         [](const SweepResults::Point& point) { return &point.results; });
    const std::size_t first = ranking ? ranking->order.at(0) : 0;
    const std::size_t shown = given != sweep.points.end() ? static_cast<std::size_t>(given - sweep.points.begin())
                                                          : (report.results != nullptr ? 0 : first);
    if (ranking && !sweep.designs.empty()) {
        const auto group = [&](const detail::DesignGroup& one) -> Json {
            return {{"title", one.title},
                    {"order", one.order},
                    {"baseline", sweep.baseline_of(one.order.front())},
                    {"rows", one.rows},
                    {"answer", one.answer}};
        };
        data["alternatives"] = {{"groups", each(detail::design_groups(sweep, ranking->goal, report.glossary), group)},
                                {"remarks", detail::remarks_on_designs(sweep, report.glossary)}};
    }
    const std::vector<const Kpi*> kpis = kpis_that_fit(
        sweep, ranking ? detail::ranking_columns(sweep, ranking->goal, report.glossary) : std::vector<const Kpi*>{});
    data["sweep"] = describe(sweep, kpis, first, report.glossary);
    if (const std::size_t all = detail::all_kpis(sweep).size(); kpis.size() < all)
        data["notices"].push_back(fmt::format(
            "To keep this report small, it compares the designs by {} of the {} KPIs. The CSV results have all.",
            kpis.size(), all));
    data["sweep"]["shown"] = shown;
    if (ranking) {
        data["ranking"] = describe(sweep, *ranking, report.glossary);
        if (const std::string warning = warning_of_losses(sweep, *ranking, report.glossary);
            !warning.empty() && sweep.designs.empty())
            data["notices"].push_back("Warning: " + warning + ".");
    }
    return shown;
}

/// Inside a script element, "<" could end the element or open a comment.
std::string for_script(const Json& json) {
    std::string text;
    for (const char c : detail::json_text(json)) text += c == '<' ? "\\u003c" : std::string_view{&c, 1};
    return text;
}

}  // namespace

void write_report(std::ostream& out, const Report& report) {
    const Glossary& glossary = report.glossary;
    Json data{{"title", report.title},
              {"verdict", report.verdict},
              {"inputs", report.inputs},
              {"variants", Json::array()},
              {"tables", each(report.tables, detail::describe_table)},
              {"breakdowns", Json::array()},
              {"measured", Json::array()}};
    data["notices"] = Json::array();
    const Results* results = report.results;
    if (report.sweep != nullptr && !report.sweep->points.empty()) {
        const std::size_t shown = add_designs(report, data);
        if (results == nullptr) results = &report.sweep->points[shown].results;
    }
    if (results == nullptr && !report.variants.empty()) results = &report.variants[0].results;

    if (results != nullptr) data["results"] = describe(*results, glossary, true);
    if (results != nullptr && !results->kpis().empty() && glossary.answer) data["finding"] = glossary.answer(*results);
    data["summary"] = each(glossary.summary, &Glossary::Line::kpi);
    for (const Glossary::Line& line : glossary.summary) {
        if (!line.parts.empty())
            data["breakdowns"].push_back({{"whole", line.kpi}, {"parts", line.parts}, {"heading", line.heading}});
        if (results != nullptr && results->find(line.measured) != nullptr)
            data["measured"].push_back(Json::array({line.kpi, line.measured}));
    }
    if (report.recording != nullptr) data["recording"] = detail::describe_recording(*report.recording);
    for (const Report::Variant& variant : report.variants) {
        Json differences = Json::object();
        for (const Kpi& kpi : variant.results.kpis())
            differences[kpi.name] = describe(variant.results.less(report.variants.front().results, kpi.name));
        data["variants"].push_back({{"name", variant.name},
                                    {"results", describe(variant.results, glossary, false)},
                                    {"differences", differences},
                                    {"isShown", results == &variant.results}});
    }

    out << embedded::head_html << "<style>\n"
        << embedded::style_css << "</style>\n</head>\n<body>\n"
        << "<noscript>This report needs JavaScript to draw itself.</noscript>\n"
        << R"(<script id="data" type="application/json">)" << for_script(data) << "</script>\n<script>\n"
        << embedded::chart_min_js << "</script>\n<script>\n\"use strict\";\n"
        << embedded::helpers_js << embedded::dates_js << embedded::times_js << embedded::axes_js << embedded::charts_js
        << embedded::gantt_js << embedded::scene_js << embedded::replay_js << embedded::calls_js << embedded::designs_js
        << embedded::comparisons_js << embedded::sections_js << "</script>\n</body>\n</html>\n";
}

void write_report(const std::filesystem::path& path, const Report& report) {
    write_whole_file(path, [&](std::ostream& out) { write_report(out, report); });
}

}  // namespace hawser
