#include "report/recording_json.hpp"
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/statistics/histogram.hpp>
#include <map>
#include <span>

namespace hawser::detail {

namespace {

/// Drawings need few digits, and rounding cuts the file to a third.
double rounded(double value, double per_unit = 10) { return std::round(value * per_unit) / per_unit; }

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
        json["endOfRun"] = recording_.end_of_run.value_or(recording_.end);
        json["calls"] = calls();
        json["leftOut"] = left_out();
        return json;
    }

private:
    static constexpr std::size_t most_calls = 20'000;

    [[nodiscard]] std::string left_out() const {
        std::vector<std::string> parts;
        if (!window_.is_whole()) {
            parts.push_back(fmt::format("the replay and the timeline show only the time from t={:.6g} to t={:.6g}",
                                        window_.from, std::min(window_.until, recording_.end)));
        }
        if (const std::size_t calls = recording_.calls.rows.size(); calls > most_calls)
            parts.push_back(fmt::format("the table of calls has only the first {} of {}", most_calls, calls));
        for (const Recording::Diagram& diagram : recording_.diagrams) {
            if (const std::size_t lines = lines_that_fit(diagram); lines < diagram.lines.size())
                parts.push_back(fmt::format("\"{}\" shows only the first {} of its {} lines", diagram.title, lines,
                                            diagram.lines.size()));
        }
        return parts.empty() ? ""
                             : fmt::format("To keep this report small, {}. The figures cover the whole run.",
                                           fmt::join(parts, ", and "));
    }

    [[nodiscard]] Json calls() const {
        const auto cell = [](const Recording::Cell& one) -> Json {
            if (const auto* const number = std::get_if<double>(&one)) return rounded(*number, 1000);
            const auto* const words = std::get_if<std::string>(&one);
            return words != nullptr ? Json(*words) : Json();
        };
        const auto& [header, rows] = recording_.calls;
        const auto shown = std::span{rows}.first(std::min(rows.size(), most_calls));
        return {{"header", each(header, cell)},
                {"arrivals", each(shown, [&](const auto& row) { return time(row.first); })},
                {"rows", each(shown, [&](const auto& row) { return each(row.second, cell); })}};
    }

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
        // A tenth of a pixel, in whatever unit the scene has.
        const double per_unit = std::pow(10.0, std::round(std::log10(1e4 / std::max(scene.width, 1e-9))));
        const auto pose = [&](const Scene::Pose& p) {
            return Json::array({time(p.time), rounded(p.x, per_unit), rounded(p.y, per_unit), p.activity});
        };
        Json json{{"width", scene.width}, {"height", scene.height}, {"pace", scene.pace}};
        json["shapes"] = each(
            scene.shapes, [&](const Scene::Shape& s) { return Json::array({s.look, box(s.box), s.label, s.colour}); });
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
        json["remarks"] = Json::array();
        std::map<std::string_view, std::size_t> remarks;
        for (const Scene::Sprite& s : scene.sprites) {
            if (!s.poses.empty() && !window_.overlaps(s.poses.front().time, s.poses.back().time)) continue;
            Json more = Json::object();
            for (const auto& [key, words] : {std::pair{"colour", &s.colour}, {"text", &s.text}}) {
                if (!words->empty()) more[key] = *words;
            }
            if (!s.remark.empty()) {  // The sprites of one ship share theirs.
                const auto [known, is_new] = remarks.try_emplace(s.remark, remarks.size());
                if (is_new) json["remarks"].push_back(s.remark);
                more["remark"] = known->second;
            }
            if (s.heading) more["heading"] = *s.heading;
            json["sprites"].push_back(Json::array({s.look, rounded(s.width, per_unit), rounded(s.height, per_unit),
                                                   s.label, each(window_.part_of(s.poses), pose), std::move(more)}));
        }
        return json;
    }

    const Recording& recording_;
    TimeWindow window_;
    double ticks_;
};

}  // namespace

Json describe_recording(const Recording& recording) { return RecordingJson{recording}.all(); }

}  // namespace hawser::detail
