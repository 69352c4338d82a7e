#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/detail/warnings/collector.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/studies/experiment/results.hpp>

namespace hawser {

Estimate Kpi::estimate() const {
    std::vector<double> known = values;
    std::erase_if(known, [](double value) { return std::isnan(value); });
    return known.empty() ? Estimate{std::nan(""), {}} : hawser::estimate(known);
}

void Results::add(const Figures& figures) {
    for (std::size_t i = 0; i < figures.all().size(); ++i) {
        const Figure& figure = figures.all()[i];
        const auto [position, is_new] = positions_.try_emplace(figure.name, kpis_.size());
        if (is_new) kpis_.push_back({figure.name, figure.unit, std::vector<double>(replications_, std::nan(""))});
        observed_.resize(kpis_.size());
        std::vector<double>& values = kpis_[position->second].values;
        if (values.size() > replications_) {
            throw ModelError(
                fmt::format("two figures are called {}; give each queue and figure its own name", figure.name));
        }
        Observed& observed = observed_[position->second];
        const bool is_observed = figures.is_observed(i);
        if (figures.counts_unobserved()) {
            observed.counted_without = observed.counted_without || !is_observed;
            values.push_back(figure.value);
        } else {
            if (is_observed && !observed.ever) std::fill(values.begin(), values.end(), std::nan(""));
            values.push_back(observed.ever && !is_observed ? std::nan("") : figure.value);
        }
        observed.ever = observed.ever || is_observed;
    }
    ++replications_;
    for (Kpi& kpi : kpis_) kpi.values.resize(replications_, std::nan(""));
    add_warnings(figures);
}

// The first of each kind of a simulation's warnings stays unread until these results are read.
void Results::add_warnings(const Figures& figures) {
    std::unordered_map<std::string_view, std::shared_ptr<detail::Warning>> sources;
    for (const std::shared_ptr<detail::Warning>& source : figures.carried_) sources.emplace(source->text, source);
    std::unordered_set<std::size_t> counted;
    for (const std::string& text : figures.warnings_) {
        const std::string kind = text.substr(0, text.find(detail::WarningCollector::instance));
        const auto [position, is_new] = warning_positions_.try_emplace(kind, warnings_.size());
        if (is_new) {
            auto source = sources.extract(text);
            const auto located = std::ranges::find(figures.located_, text, &Diagnostic::text);
            warnings_.push_back({located != figures.located_.end() ? *located : Diagnostic{text, Site{}}, 0,
                                 source ? std::move(source.mapped()) : nullptr});
        }
        if (counted.insert(position->second).second) ++warnings_[position->second].count;
    }
    for (const auto& [text, source] : sources) source->read = true;
}

Results detail::renamed(Results results, const std::map<std::string, std::string>& names) {
    results.positions_.clear();
    for (Kpi& kpi : results.kpis_) {
        if (const auto name = names.find(kpi.name); name != names.end()) kpi.name = name->second;
        results.positions_.emplace(kpi.name, results.positions_.size());
    }
    return results;
}

const Kpi* Results::find(std::string_view name) const {
    const auto position = positions_.find(std::string{name});
    return position != positions_.end() ? &kpis_[position->second] : nullptr;
}

bool Results::is_observed(std::string_view name) const {
    const auto position = positions_.find(std::string{name});
    return position != positions_.end() && observed_[position->second].ever;
}

const Kpi& Results::at(std::string_view name) const {
    if (const Kpi* const kpi = find(name)) return *kpi;
    std::vector<std::string> names;
    names.reserve(kpis_.size());
    for (const Kpi& kpi : kpis_) names.push_back(kpi.name);
    throw InputError(fmt::format("there is no KPI {}; {}", name, text::suggestion(name, names)));
}

std::vector<Diagnostic> Results::diagnostics() const {
    std::vector<Diagnostic> lines;
    lines.reserve(first_warnings_.size() + warnings_.size());
    for (const std::string& text : first_warnings_) lines.emplace_back(text, Site{});
    for (const auto& [warning, count, source] : warnings_) {
        if (source) source->read = true;
        std::string& line = lines.emplace_back(warning).message;
        if (replications_ == 1 || count == 0) continue;
        line.insert(std::min(line.size(), line.find(detail::WarningCollector::instance)),
                    fmt::format(" (in {} of {} replications)", count, replications_));
    }
    std::vector<std::string_view> diluted;
    for (std::size_t i = 0; i < kpis_.size(); ++i) {
        if (observed_[i].ever && observed_[i].counted_without) diluted.emplace_back(kpis_[i].name);
    }
    if (!diluted.empty()) {
        constexpr std::size_t most_named = 4;
        const std::size_t named = std::min(diluted.size(), most_named);
        lines.emplace_back(
            fmt::format("replications without observations count as 0 in the mean of {}{}; make the runs longer",
                        fmt::join(diluted.data(), diluted.data() + named, ", "),
                        named < diluted.size() ? fmt::format(" and {} more", diluted.size() - named) : ""),
            Site{});
    }
    return lines;
}

std::string SweepResults::Point::label() const {
    std::string text;
    for (const Setting& setting : settings) text += (text.empty() ? "" : ", ") + setting.key + "=" + setting.value;
    return text;
}

Estimate Results::less(const Results& other, std::string_view kpi) const {
    const Kpi* const own = find(kpi);
    const Kpi* const theirs = other.find(kpi);
    Kpi differences;
    const std::size_t pairs = own != nullptr && theirs != nullptr ? std::min(replications_, other.replications_) : 0;
    for (std::size_t k = 0; k < pairs; ++k) differences.values.push_back(own->values[k] - theirs->values[k]);
    return differences.estimate();
}

std::size_t SweepResults::baseline_of(std::size_t point) const {
    if (designs.empty()) return 0;
    const std::size_t combinations = points.size() / designs.size();
    return (baseline * combinations) + (point % combinations);
}

std::vector<Setting> SweepResults::settings_of(std::size_t point) const {
    const std::vector<Setting>& own = points.at(point).settings;
    if (designs.empty()) return own;
    std::vector<Setting> all = designs[point / (points.size() / designs.size())].settings;
    all.insert(all.end(), own.begin() + 1, own.end());
    return all;
}

Estimate SweepResults::difference(std::size_t point, std::string_view kpi) const {
    return points.at(point).results.less(points.at(baseline_of(point)).results, kpi);
}

}  // namespace hawser
