#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <hawser/studies/output/writers.hpp>
#include <hawser/studies/search/alternatives.hpp>
#include <ostream>
#include "output/json.hpp"
#include "output/writer_support.hpp"
#include "search/design_group.hpp"

namespace hawser {

namespace {

std::size_t combinations_in(const SweepResults& sweep) { return sweep.points.size() / sweep.designs.size(); }
const Design& design_at(const SweepResults& sweep, std::size_t point) {
    return sweep.designs[point / combinations_in(sweep)];
}

/// A sweep whose points are the designs.
SweepResults at_combination(const SweepResults& sweep, std::size_t combination) {
    const std::size_t stride = combinations_in(sweep);
    SweepResults part{{sweep.factors.front()}, {}, {}};
    for (std::size_t point = combination; point < sweep.points.size(); point += stride)
        part.points.push_back(sweep.points[point]);
    for (const SweepResults::Failure& failure : sweep.failures) {
        if (failure.point % stride == combination)
            part.failures.push_back({failure.point / stride, failure.replication, failure.cause});
    }
    return part;
}

/// The goal and its limits, the cost after its parts, and the first measure of service.
std::vector<const Kpi*> columns_for(const SweepResults& sweep, const Goal& goal, const Glossary& glossary) {
    std::vector<const Kpi*> shown = detail::ranking_columns(sweep, goal, glossary);
    const auto is_minor = [&](const Kpi* kpi) {
        const auto position = std::ranges::find(glossary.criteria, kpi->name) - glossary.criteria.begin();
        return !glossary.criteria.empty() && position > 1 && kpi->name != goal.kpi &&
               std::ranges::count(goal.limits, kpi->name, &Limit::kpi) == 0 &&
               std::ranges::count(glossary.losses, kpi->name) == 0;
    };
    std::erase_if(shown, is_minor);
    const std::vector<const Kpi*> all = detail::all_kpis(sweep);
    for (const Glossary::Line& line : glossary.summary) {
        auto whole = std::ranges::find(shown, line.kpi, &Kpi::name);
        if (whole == shown.end() || std::ranges::count(line.parts, glossary.price) == 0) continue;
        for (const std::string& name : line.parts) {
            const auto part = std::ranges::find(all, name, &Kpi::name);
            if (part != all.end() && name != goal.kpi) whole = shown.insert(whole, *part) + 1;
        }
    }
    return shown;
}

std::string with_interval(const Estimate& estimate, const Kpi& kpi, double scale, bool is_signed = false) {
    const bool is_nothing = std::abs(estimate.mean) <= 1e-9 * std::abs(scale);
    std::string text = is_nothing ? "0" : format_figure(estimate.mean, kpi.unit, scale);
    if (is_signed && estimate.mean > 0 && !is_nothing) text.insert(0, "+");
    return estimate.half_width > 1e-9 * std::abs(scale)
               ? text + " ± " + format_figure(*estimate.half_width, kpi.unit, scale)
               : text;
}

double mean_in(const Results& results, const std::string& name) {
    const Kpi* const kpi = results.find(name);
    return kpi != nullptr ? kpi->estimate().mean : std::nan("");
}

bool has_no_price(const SweepResults& sweep, std::size_t point, const Glossary& glossary) {
    return point != sweep.baseline_of(point) && !design_at(sweep, point).settings.empty() &&
           sweep.difference(point, glossary.price).mean == 0;
}

std::string remark_on(const SweepResults& sweep, std::size_t point, Ranking::Verdict verdict,
                      const Glossary& glossary) {
    std::vector<std::string> words;
    if (verdict != Ranking::Verdict::worse) words.emplace_back(to_string(verdict));
    if (has_no_price(sweep, point, glossary)) words.emplace_back("no price");
    if (sweep.difference(point, glossary.price).mean > 0 && !glossary.criteria.empty()) {
        const Estimate cost = sweep.difference(point, glossary.criteria.front());
        if (cost.mean + cost.half_width.value_or(0) < 0) words.emplace_back("pays for itself");
    }
    return fmt::format("{}", fmt::join(words, ", "));
}

std::string answer_for(const SweepResults& designs, const Ranking& ranking, std::size_t baseline,
                       const Glossary& glossary) {
    const auto name_of = [&](std::size_t design) { return '"' + designs.points[design].settings.front().value + '"'; };
    if (!ranking.best) return "No design meets the limits, or has the figures that the goal needs.";
    const Results& best = designs.points[*ranking.best].results;
    const Kpi& kpi = best.at(ranking.goal.kpi);
    std::string text = fmt::format(
        "{} has the {} {}{}", name_of(*ranking.best), ranking.goal.maximize ? "highest" : "lowest",
        detail::in_a_sentence(glossary.label(kpi)), ranking.goal.limits.empty() ? "" : " within the limits");
    Estimate gain = best.less(designs.points[baseline].results, kpi.name);
    if (*ranking.best != baseline && !std::isnan(gain.mean)) {
        const bool is_more = gain.mean > 0;
        gain.mean = std::abs(gain.mean);
        const std::string unit = detail::unit_of(kpi);
        text += fmt::format(": {}{}{} {} than {}",
                            with_interval(gain, kpi, mean_in(designs.points[baseline].results, kpi.name)),
                            unit.empty() ? "" : " ", unit, is_more ? "more" : "less", name_of(baseline));
    }
    text += ".";
    std::vector<std::string> close;
    for (const std::size_t design : ranking.order) {
        if (ranking.verdicts[design] == Ranking::Verdict::close) close.push_back(name_of(design));
    }
    constexpr std::size_t most_named = 3;
    if (close.size() > most_named) close = {fmt::format("{} others", close.size())};
    if (!close.empty()) text += fmt::format(" The runs cannot tell it from {}.", fmt::join(close, " or "));
    const std::string losses = warning_of_losses(designs, ranking, glossary);
    return losses.empty() ? text : text + " But " + losses + ".";
}

}  // namespace

std::vector<detail::DesignGroup> detail::design_groups(const SweepResults& sweep, const Goal& goal,
                                                       const Glossary& glossary) {
    const std::vector<const Kpi*> columns = columns_for(sweep, goal, glossary);
    std::vector<DesignGroup> groups;
    for (std::size_t combination = 0; combination < combinations_in(sweep); ++combination) {
        const SweepResults designs = at_combination(sweep, combination);
        const Ranking ranking = rank(designs, goal);
        const SweepResults::Point& base = designs.points[sweep.baseline];
        DesignGroup& group = groups.emplace_back();
        group.title = settings_in_words({base.settings.begin() + 1, base.settings.end()}, glossary);
        group.answer = answer_for(designs, ranking, sweep.baseline, glossary);
        group.rows = {{""}, {sweep.designs[sweep.baseline].name}, {"Differences from that:"}};
        for (const Kpi* const any : columns) {
            const Kpi* const kpi = base.results.find(any->name);
            group.rows[0].push_back(heading_of(*any, glossary));
            group.rows[1].push_back(kpi != nullptr ? with_interval(kpi->estimate(), *kpi, kpi->estimate().mean) : "-");
        }
        for (const std::size_t design : ranking.order) {
            const std::size_t point = group.order.emplace_back((design * combinations_in(sweep)) + combination);
            std::vector<std::string>& row = design == sweep.baseline
                                                ? group.rows[1]
                                                : group.rows.emplace_back(1, "  " + sweep.designs[design].name);
            for (std::size_t i = 0; i < columns.size() && design != sweep.baseline; ++i) {
                const Kpi& kpi = *columns[i];
                row.push_back(
                    with_interval(sweep.difference(point, kpi.name), kpi, mean_in(base.results, kpi.name), true));
            }
            row.push_back(remark_on(sweep, point, ranking.verdicts[design], glossary));
        }
        if (sweep.designs.size() == 1) group.rows.pop_back();
        for (std::vector<std::string>& row : group.rows) row.resize(columns.size() + 2);
    }
    return groups;
}

std::string detail::remarks_on_designs(const SweepResults& sweep, const Glossary& glossary) {
    std::string text = sweep.points.front().results.replications() > 1
                           ? "Differences are paired, with 95% intervals."
                           : "Each design has had one replication, which says nothing of chance.";
    for (std::size_t point = 0; point < sweep.points.size(); ++point) {
        if (!has_no_price(sweep, point, glossary)) continue;
        return text +
               " A design that is marked \"no price\" differs only in something without a price, so its cost is "
               "too low; " +
               glossary.how_to_price + ".";
    }
    return text;
}

void write_alternatives(std::ostream& out, const SweepResults& sweep, const Goal& goal, const Glossary& glossary) {
    for (const detail::DesignGroup& group : detail::design_groups(sweep, goal, glossary)) {
        if (!group.title.empty()) out << "With " << group.title << ":\n";
        write_columns(out, group.rows, "l" + std::string(group.rows[0].size() - 2, 'r') + "l");
        detail::write_paragraph(out << '\n', group.answer);
        out << '\n';
    }
    detail::write_paragraph(out, detail::remarks_on_designs(sweep, glossary));
}

void write_changes_json(std::ostream& out, const SweepResults& sweep, const Goal& goal, const Glossary& glossary) {
    using detail::Json;
    const Results& base = sweep.points.at(sweep.baseline).results;
    Json json{{"format", 1},     {"seed", base.seed()},      {"replications", base.replications()},
              {"kpi", goal.kpi}, {"changes", Json::array()}, {"kpis", detail::kpis_of(base)}};
    for (const std::size_t point : rank(sweep, goal).order) {
        if (point == sweep.baseline) continue;
        const Estimate difference = sweep.difference(point, goal.kpi);
        Json change{{"name", design_at(sweep, point).name},
                    {"set", Json::array()},
                    {"difference", difference.mean},
                    {"half_width", difference.half_width ? Json(*difference.half_width) : Json()}};
        for (const Setting& setting : sweep.settings_of(point))
            change["set"].push_back(setting.key + "=" + setting.value);
        if (!glossary.price.empty())
            change["price"] =
                has_no_price(sweep, point, glossary) ? Json() : Json(sweep.difference(point, glossary.price).mean);
        for (const Kpi* const kpi : columns_for(sweep, goal, glossary))
            change["differences"][kpi->name] = detail::interval_of(sweep.difference(point, kpi->name));
        json["changes"].push_back(std::move(change));
    }
    json["failures"] = detail::failures_of(sweep);
    out << detail::json_text(json) << '\n';
}

}  // namespace hawser
