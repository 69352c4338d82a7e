// Writes a ranking as sentences, as a table and as JSON.
#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/text/format.hpp>
#include <hawser/studies/output/writers.hpp>
#include <hawser/studies/search/search.hpp>
#include <ostream>
#include "output/json.hpp"
#include "output/writer_support.hpp"

namespace hawser {

namespace {

using Verdict = Ranking::Verdict;

using detail::in_a_sentence;

/// Empty if the label already names the unit, as "Ships served" does.
std::string unit_beside(const Kpi& kpi, const Glossary& glossary) {
    return in_a_sentence(glossary.label(kpi)).starts_with(kpi.unit + " ") ? "" : detail::unit_of(kpi);
}

std::string mean_and_interval(const Kpi& kpi) {
    const Estimate own = kpi.estimate();
    const std::string mean = format_figure(own.mean, kpi.unit, own.mean);
    return own.half_width > 0 ? mean + " ± " + format_figure(*own.half_width, kpi.unit, own.mean) : mean;
}

std::string figures_in_words(const Results& results, const Goal& goal, const Glossary& glossary) {
    const auto figure = [&](const Kpi& kpi) {
        const std::string unit = unit_beside(kpi, glossary);
        return fmt::format("{}: {}{}{}", glossary.label(kpi), mean_and_interval(kpi), unit.empty() ? "" : " ", unit);
    };
    std::string text = figure(results.at(goal.kpi)) + ".";
    for (const Limit& limit : goal.limits) {
        const Kpi& kpi = results.at(limit.kpi);
        text +=
            fmt::format(" {}, against a limit of {}.", figure(kpi), format_figure(limit.value, kpi.unit, limit.value));
    }
    return text;
}

}  // namespace

std::string detail::in_a_sentence(std::string label) {
    const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
    // A single letter, or a label with further capitals, is a name.
    if (label.size() > 1 && is_capital(label[0]) && std::ranges::count_if(label, is_capital) == 1)
        label[0] = static_cast<char>(label[0] - 'A' + 'a');
    return label;
}

std::string detail::heading_of(const Kpi& kpi, const Glossary& glossary) {
    return glossary.label(kpi) + (unit_beside(kpi, glossary).empty() ? "" : " (" + kpi.unit + ")");
}

std::string detail::settings_in_words(const std::vector<Setting>& settings, const Glossary& glossary) {
    std::string text;
    for (const Setting& setting : settings)
        text += (text.empty() ? "" : ", ") + in_a_sentence(glossary.label(setting.key)) + " = " + setting.value;
    return text;
}

std::vector<const Kpi*> detail::ranking_columns(const SweepResults& designs, const Goal& goal,
                                                const Glossary& glossary) {
    std::vector<std::string> names{goal.kpi};
    for (const Limit& limit : goal.limits) names.push_back(limit.kpi);
    const std::size_t of_goal = names.size();
    const std::vector<const Kpi*> all = all_kpis(designs);
    names.insert(names.end(), glossary.criteria.begin(), glossary.criteria.end());
    for (std::size_t i = 0; glossary.criteria.empty() && i < all.size(); ++i) names.push_back(all[i]->name);

    constexpr std::size_t enough = 4;
    std::vector<const Kpi*> columns;
    for (std::size_t i = 0; i < names.size() && (i < of_goal || columns.size() < enough); ++i) {
        const auto found = std::ranges::find(all, names[i], &Kpi::name);
        const auto has_some = [&](const SweepResults::Point& point) {
            const Kpi* const own = point.results.find(names[i]);
            return own != nullptr && own->estimate().mean != 0;
        };
        if (found != all.end() && std::ranges::count(columns, *found) == 0 &&
            (i < of_goal || std::ranges::any_of(designs.points, has_some)))
            columns.push_back(*found);
    }
    return columns;
}

const char* to_string(Verdict verdict) {
    constexpr std::array names{"best", "close", "worse", "misses a limit", "no observations", "failed"};
    return names.at(static_cast<std::size_t>(verdict));
}

std::string warning_of_losses(const SweepResults& designs, const Ranking& ranking, const Glossary& glossary) {
    if (!ranking.best) return {};
    const Results& best = designs.points[*ranking.best].results;
    for (const std::string& loss : glossary.losses) {
        if (!best.is_observed(loss) || std::ranges::count(ranking.goal.limits, loss, &Limit::kpi) > 0) continue;
        double least = forever;
        for (const SweepResults::Point& point : designs.points) {
            if (best.less(point.results, loss).mean > 0)
                least = std::min(least, point.results.at(loss).estimate().mean);
        }
        if (least == forever) continue;
        return fmt::format(
            "the best design serves less than another, which flatters its figures ({}: {}); to compare like with "
            "like, add --subject-to \"{}<={}\"",
            in_a_sentence(glossary.label(best.at(loss))), mean_and_interval(best.at(loss)), loss,
            format_number(std::ceil(10 * least) / 10));
    }
    return {};
}

std::string answer(const SweepResults& designs, const Ranking& ranking, const Glossary& glossary) {
    const Goal& goal = ranking.goal;
    const SweepResults::Point& first = designs.points.at(ranking.order.at(0));
    if (ranking.verdicts[ranking.order[0]] > Verdict::misses_limit)
        return "No design has the figures that the goal needs: their runs failed, or had no observations.";
    const std::string figures = figures_in_words(first.results, goal, glossary);
    const auto failed = static_cast<std::size_t>(std::ranges::count(ranking.verdicts, Verdict::failed));
    const std::string judged =
        fmt::format("{} designs{}", designs.points.size() - failed, failed > 0 ? " that ran" : "");
    if (!ranking.best) {
        return fmt::format("None of the {} meets the limits. The nearest has {}. {}", judged,
                           detail::settings_in_words(first.settings, glossary), figures);
    }
    const auto close_ones = std::ranges::count(ranking.verdicts, Verdict::close);
    const auto has_its_price = [&](const SweepResults::Point& other) {
        return other.results.less(first.results, glossary.price).mean == 0;
    };
    const bool is_unpriced = designs.points.size() > 1 && !glossary.criteria.empty() &&
                             goal.kpi == glossary.criteria.front() &&
                             std::ranges::all_of(designs.points, has_its_price);
    return fmt::format(
        "Of {}, the one with the {} {}{} has {}. {}{}{}", judged, goal.maximize ? "highest" : "lowest",
        in_a_sentence(glossary.label(first.results.at(goal.kpi))), goal.limits.empty() ? "" : " within the limits",
        detail::settings_in_words(first.settings, glossary), figures,
        close_ones == 0
            ? ""
            : fmt::format(" The runs cannot tell it from {} other{}.", close_ones, close_ones == 1 ? "" : "s"),
        is_unpriced ? " The designs differ only in something without a price, which these costs leave out." : "");
}

void write_ranking(std::ostream& out, const SweepResults& designs, const Ranking& ranking, const Glossary& glossary,
                   std::size_t most) {
    const std::vector<const Kpi*> kpis = detail::ranking_columns(designs, ranking.goal, glossary);
    std::vector<std::vector<std::string>> rows(1);
    for (const Factor& factor : designs.factors) rows[0].push_back(glossary.label(factor.key));
    for (const Kpi* const kpi : kpis) rows[0].push_back(detail::heading_of(*kpi, glossary));
    rows[0].emplace_back("Runs");
    for (const std::size_t design : ranking.order) {
        if (rows.size() > most && ranking.verdicts[design] > Verdict::close) break;
        const SweepResults::Point& point = designs.points[design];
        std::vector<std::string>& row = rows.emplace_back();
        for (const Setting& setting : point.settings) row.push_back(setting.value);
        for (const Kpi* const any : kpis) {
            const Kpi* const kpi = point.results.find(any->name);
            row.push_back(kpi != nullptr ? mean_and_interval(*kpi) : "-");
        }
        row.insert(row.end(), {std::to_string(point.results.replications()), to_string(ranking.verdicts[design])});
    }
    write_columns(out, rows, std::string(rows[0].size(), 'r') + "l");
    if (rows.size() <= designs.points.size())
        out << fmt::format("... and {} more, which are worse or miss a limit\n",
                           designs.points.size() + 1 - rows.size());
    out << '\n';
    detail::write_paragraph(out, answer(designs, ranking, glossary) + " " + ranking.certainty);
    if (ranking.best && glossary.answer)
        detail::write_paragraph(out, "With that design: " + glossary.answer(designs.points[*ranking.best].results));
}

void write_json(std::ostream& out, const SearchResults& results) {
    using detail::Json;
    using detail::settings_of;
    const Ranking& ranking = results.ranking;
    const std::vector<SweepResults::Point>& points = results.designs.points;
    Json json{{"format", 1},
              {"best", ranking.best ? settings_of(points[*ranking.best]) : Json()},
              {"runs", results.runs},
              {"seed", points.at(0).results.seed()},
              {"close", Json::array()},
              {"certainty", ranking.certainty}};
    for (const std::size_t design : ranking.order) {
        const Results& own = points[design].results;
        if (ranking.verdicts[design] == Verdict::close) json["close"].push_back(settings_of(points[design]));
        json["designs"].push_back({{"settings", settings_of(points[design])},
                                   {"verdict", to_string(ranking.verdicts[design])},
                                   {"replications", own.replications()},
                                   {"kpis", detail::kpis_of(own)},
                                   {"warnings", own.warnings()}});
    }
    json["failures"] = detail::failures_of(results.designs);
    out << detail::json_text(json) << '\n';
}

}  // namespace hawser
