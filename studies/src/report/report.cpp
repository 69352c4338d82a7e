// Converts results and a recording to JSON, and embeds the JSON in the report's scripts (see page/).
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <hawser/studies/output/whole_file.hpp>
#include <hawser/studies/report/report.hpp>
#include <ostream>
#include <span>
#include "output/json.hpp"
#include "output/writer_support.hpp"
#include "report_page.hpp"
#include "search/design_group.hpp"

namespace hawser {

namespace {

using detail::Json;

/// Drawings need few digits, and rounding cuts the file to a third.
double rounded(double value, double per_unit = 10) { return std::round(value * per_unit) / per_unit; }

template <class Items, class Describe>
Json each(const Items& items, Describe describe) {
    Json list = Json::array();
    for (const auto& item : items) list.push_back(std::invoke(describe, item));
    return list;
}

Json describe(const Estimate& estimate) {
    return Json::array({estimate.mean, estimate.half_width ? Json(*estimate.half_width) : Json()});
}

Json describe_table(const Recording::Table& table) { return {{"title", table.title}, {"rows", table.rows}}; }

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

/// The limit for the timeline and the replay together, and for each diagram. An item takes about 30 bytes.
constexpr std::size_t most_drawn_items = 400'000;

/// The part of a run that a report has room to draw step by step.
struct TimeWindow {
    /// The whole recording if it fits, and else as much as fits from the end of the warm-up on.
    explicit TimeWindow(const Recording& recording) {
        std::vector<Time> times;
        const auto add = [&](const auto& items, auto time) {
            for (const auto& item : items) times.push_back(item.*time);
        };
        const Scene& scene = recording.scene;
        for (const Recording::Lane& lane : recording.lanes) add(lane.spans, &Recording::Span::from);
        for (const Scene::Sprite& sprite : scene.sprites) add(sprite.poses, &Scene::Pose::time);
        for (const Scene::Gauge& gauge : scene.gauges) add(gauge.shares, &Observation::time);
        for (const Scene::Wave& wave : scene.waves) add(wave.turns, &Observation::time);
        for (const Scene::Row& row : scene.rows) add(row.tokens, &Scene::Row::Token::from);
        if (times.size() <= most_drawn_items) return;
        from = recording.warmup;
        std::erase_if(times, [this](Time time) { return time < from; });
        if (times.size() <= most_drawn_items) return;
        const auto last = times.begin() + most_drawn_items;
        std::nth_element(times.begin(), last, times.end());
        until = *last;
    }

    [[nodiscard]] bool is_whole() const { return until == forever && from == -forever; }
    [[nodiscard]] bool overlaps(Time begin, Time end) const { return end >= from && begin <= until; }

    /// The steps within the window, and one more on either side. `steps` must be in order of time.
    template <class Step>
    [[nodiscard]] std::span<const Step> part_of(const std::vector<Step>& steps) const {
        std::size_t first = 0;
        while (first + 1 < steps.size() && steps[first + 1].time < from) ++first;
        std::size_t end = first;
        while (end < steps.size() && steps[end].time <= until) ++end;
        return {steps.data() + first, std::min(end + 1, steps.size()) - first};
    }

    Time from = -forever;
    Time until = forever;
};

class RecordingJson {
public:
    explicit RecordingJson(const Recording& recording)
        : recording_(recording), window_(recording),
          ticks_(std::pow(10.0, std::ceil(std::log10(1e6 / std::max(recording.end, 1e-9))))) {}

    [[nodiscard]] Json all() const {
        Json json{{"timeUnit", recording_.time_unit}, {"warmup", recording_.warmup},     {"end", recording_.end},
                  {"remark", recording_.remark},      {"headline", recording_.headline}, {"scene", scene()}};
        json["start"] = recording_.start ? Json(*recording_.start) : Json();
        json["series"] = each(recording_.ramps, [this](const Recording::Series& ramp) { return describe(ramp, true); });
        for (const Recording::Series& series : recording_.series) json["series"].push_back(describe(series, false));
        json["placeCharts"] = each(recording_.place_charts, [this](const Recording::PlaceChart& chart) -> Json {
            const auto piece = [this](const Recording::PlaceChart::Piece& one) {
                return Json::array(
                    {time(one.from), time(one.until), rounded(one.low, 1000), rounded(one.high, 1000), one.label});
            };
            return {{"name", chart.name}, {"pieces", each(chart.pieces, piece)}};
        });
        json["scatters"] = each(recording_.scatters, scatter);
        json["samples"] = each(recording_.samples, histogram);
        json["lanes"] = each(recording_.lanes, [this](const Recording::Lane& lane) -> Json {
            Json spans = Json::array();
            for (const Recording::Span& span : lane.spans) {
                if (window_.overlaps(span.from, span.until))
                    spans.push_back(Json::array({time(span.from), time(span.until), span.activity, span.label}));
            }
            return {{"name", lane.name}, {"spans", std::move(spans)}};
        });
        json["tables"] = each(recording_.tables, describe_table);
        json["diagrams"] = each(recording_.diagrams, diagram);
        return json;
    }

    [[nodiscard]] std::string left_out() const {
        std::vector<std::string> parts;
        if (!window_.is_whole()) {
            parts.push_back(
                fmt::format("the replay and the timeline show only the time from {:.6g} to {:.6g} of {:.6g}{}{}",
                            window_.from, std::min(window_.until, recording_.end), recording_.end,
                            recording_.time_unit.empty() ? "" : " ", recording_.time_unit));
        }
        for (const Recording::Diagram& diagram : recording_.diagrams) {
            if (const std::size_t lines = lines_that_fit(diagram); lines < diagram.lines.size())
                parts.push_back(fmt::format("\"{}\" shows only the first {} of its {} lines", diagram.title, lines,
                                            diagram.lines.size()));
        }
        return parts.empty() ? ""
                             : fmt::format("To keep this report small, {}. The figures cover the whole run.",
                                           fmt::join(parts, ", and "));
    }

private:
    static std::size_t lines_that_fit(const Recording::Diagram& diagram) {
        std::size_t lines = 0;
        for (std::size_t points = 0; lines < diagram.lines.size() && points < most_drawn_items; ++lines)
            points += diagram.lines[lines].points.size() + 1;
        return lines;
    }

    [[nodiscard]] double time(Time value) const { return rounded(value, ticks_); }

    [[nodiscard]] Json steps(std::span<const Observation> all) const {
        return each(all,
                    [this](Observation step) { return Json::array({time(step.time), rounded(step.value, 1000)}); });
    }

    [[nodiscard]] Json describe(const Recording::Series& series, bool is_ramp) const {
        constexpr std::size_t most_steps = 12'000;
        constexpr std::size_t parts = 2000;
        std::vector<Observation> means;
        if (series.steps.size() > most_steps) {
            Recording::Series stairs = series;
            for (std::size_t i = 0; is_ramp && i + 1 < series.steps.size(); ++i)
                stairs.steps[i].value = (series.steps[i].value + series.steps[i + 1].value) / 2;
            for (const double mean : stairs.means(recording_.end, parts)) {
                means.push_back({recording_.end * static_cast<double>(means.size()) / parts, mean});
            }
        }
        return {{"name", series.name},
                {"unit", series.unit},
                {"isRamp", is_ramp && means.empty()},
                {"averaged", !means.empty()},
                {"steps", steps(means.empty() ? series.steps : means)}};
    }

    static Json histogram(const Recording::Sample& sample) {
        Tally tally;
        for (const double value : sample.values) tally.add(value);
        Tally measured;
        for (const double value : sample.measured) measured.add(value);
        // The bins have a round width, and cover all but the last percent.
        constexpr std::size_t bins = 24;
        const double least = std::min(0.0, tally.min());
        const double most =
            measured.count() > 0 ? std::max(tally.percentile(99), measured.percentile(99)) : tally.percentile(99);
        const double wanted = std::max(most - least, 1e-9) / bins;
        const double power = std::pow(10.0, std::floor(std::log10(wanted)));
        const double width = power * (wanted <= 2 * power ? 2 : (wanted <= 5 * power ? 5 : 10));
        const double low = width * std::floor(least / width);
        const auto used = static_cast<std::size_t>(((wanted * bins) + least - low) / width) + 1;
        const auto counted = [&](const std::vector<double>& values, const Tally& all) -> Json {
            Histogram counts{low, low + (width * static_cast<double>(used)), used};
            for (const double value : values) counts.add(value);
            return {{"bins", counts.bins()},
                    {"above", counts.above()},
                    {"count", all.count()},
                    {"mean", all.mean()},
                    {"p95", all.percentile(95)}};
        };
        Json json = counted(sample.values, tally);
        json.update({{"name", sample.name}, {"unit", sample.unit}, {"width", width}, {"low", low}});
        if (measured.count() > 0) json["measured"] = counted(sample.measured, measured);
        return json;
    }

    static Json scatter(const Recording::Scatter& chart) {
        constexpr std::size_t most_points = 20'000;
        const auto point = [](const Recording::Scatter::Point& one) {
            return Json::array({rounded(one.measured, 1000), rounded(one.simulated, 1000), one.label});
        };
        const std::size_t shown = std::min(chart.points.size(), most_points);
        return {{"name", chart.name + (shown < chart.points.size() ? ", the first 20,000" : "")},
                {"unit", chart.unit},
                {"points", each(std::span{chart.points}.first(shown), point)}};
    }

    static Json diagram(const Recording::Diagram& diagram) {
        const auto point = [](Recording::Diagram::Point at) {
            return Json::array({rounded(at.x, 1000), rounded(at.y)});
        };
        const auto line = [&](const Recording::Diagram::Line& one) -> Json {
            return {{"activity", one.activity}, {"label", one.label}, {"points", each(one.points, point)}};
        };
        return {{"title", diagram.title},
                {"x", diagram.x_axis},
                {"y", diagram.y_axis},
                {"window", diagram.x_window},
                {"lines", each(std::span{diagram.lines}.first(lines_that_fit(diagram)), line)}};
    }

    [[nodiscard]] Json scene() const {
        const Scene& scene = recording_.scene;
        const auto box = [](const Scene::Box& b) { return Json::array({b.x, b.y, b.width, b.height}); };
        const auto pose = [this](const Scene::Pose& p) {
            return Json::array({time(p.time), rounded(p.x), rounded(p.y), p.activity});
        };
        Json json{{"width", scene.width}, {"height", scene.height}, {"pace", scene.pace}};
        json["shapes"] =
            each(scene.shapes, [&](const Scene::Shape& s) { return Json::array({s.look, box(s.box), s.label}); });
        json["gauges"] = each(scene.gauges, [&](const Scene::Gauge& g) {
            return Json::array({box(g.box), g.label, steps(window_.part_of(g.shares))});
        });
        json["waves"] = each(scene.waves, [&](const Scene::Wave& w) {
            return Json::array({box(w.box), w.label, w.unit, steps(window_.part_of(w.turns))});
        });
        json["from"] = std::max(scene.from, window_.from);
        json["until"] = std::min(window_.until, scene.until != forever ? scene.until : recording_.end);
        json["rows"] = each(scene.rows, [&](const Scene::Row& row) {
            Json tokens = Json::array();
            for (const Scene::Row::Token& t : row.tokens) {
                if (window_.overlaps(t.from, t.until))
                    tokens.push_back(
                        Json::array({time(t.from), time(t.until), t.order, t.activity, t.label, t.remark}));
            }
            return Json::array({box(row.box), row.label, std::move(tokens)});
        });
        json["sprites"] = Json::array();
        for (const Scene::Sprite& s : scene.sprites) {
            if (!s.poses.empty() && !window_.overlaps(s.poses.front().time, s.poses.back().time)) continue;
            json["sprites"].push_back(Json::array(
                {s.look, rounded(s.width), rounded(s.height), s.label, each(window_.part_of(s.poses), pose)}));
        }
        return json;
    }

    const Recording& recording_;
    TimeWindow window_;
    double ticks_;
};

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
              {"tables", each(report.tables, describe_table)},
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
    for (const Glossary::Line& line : glossary.summary) {
        if (!line.parts.empty())
            data["breakdowns"].push_back({{"whole", line.kpi}, {"parts", line.parts}, {"heading", line.heading}});
        if (results != nullptr && results->find(line.measured) != nullptr)
            data["measured"].push_back(Json::array({line.kpi, line.measured}));
    }
    if (report.recording != nullptr) {
        const RecordingJson converted{*report.recording};
        data["recording"] = converted.all();
        if (const std::string notice = converted.left_out(); !notice.empty()) data["notices"].push_back(notice);
    }
    for (const Report::Variant& variant : report.variants)
        data["variants"].push_back({{"name", variant.name}, {"results", describe(variant.results, glossary, false)}});

    out << embedded::head_html << "<style>\n"
        << embedded::style_css << "</style>\n</head>\n<body>\n"
        << "<noscript>This report needs JavaScript to draw itself.</noscript>\n"
        << R"(<script id="data" type="application/json">)" << for_script(data)
        << "</script>\n<script>\n\"use strict\";\n"
        << embedded::helpers_js << embedded::charts_js << embedded::replay_js << embedded::designs_js
        << embedded::comparisons_js << embedded::sections_js << "</script>\n</body>\n</html>\n";
}

void write_report(const std::filesystem::path& path, const Report& report) {
    write_whole_file(path, [&](std::ostream& out) { write_report(out, report); });
}

}  // namespace hawser
