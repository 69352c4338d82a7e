#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <hawser/engine/experiment/results.hpp>
#include <hawser/engine/kernel/error.hpp>
#include <hawser/engine/text/words.hpp>

namespace hawser {

Estimate Kpi::estimate() const {
    std::vector<double> known = values;
    std::erase_if(known, [](double value) { return std::isnan(value); });
    return known.empty() ? Estimate{std::nan(""), {}} : hawser::estimate(known);
}

void Results::add(const Figures& figures) {
    for (const Figure& figure : figures.all()) {
        const auto [position, is_new] = positions_.try_emplace(figure.name, kpis_.size());
        if (is_new) kpis_.push_back({figure.name, figure.unit, std::vector<double>(replications_, std::nan(""))});
        std::vector<double>& values = kpis_[position->second].values;
        if (values.size() > replications_) {
            throw ModelError(
                fmt::format("two figures are called {}; give each queue and figure its own name", figure.name));
        }
        values.push_back(figure.value);
    }
    ++replications_;
    for (Kpi& kpi : kpis_) kpi.values.resize(replications_, std::nan(""));
    for (const std::string& warning : figures.warnings()) {
        const auto known =
            std::find_if(warnings_.begin(), warnings_.end(), [&](auto& w) { return w.first == warning; });
        if (known == warnings_.end()) {
            warnings_.emplace_back(warning, 1);
        } else {
            ++known->second;
        }
    }
}

const Kpi* Results::find(std::string_view name) const {
    const auto position = positions_.find(std::string{name});
    return position != positions_.end() ? &kpis_[position->second] : nullptr;
}

const Kpi& Results::at(std::string_view name) const {
    if (const Kpi* const kpi = find(name)) return *kpi;
    std::vector<std::string> names;
    names.reserve(kpis_.size());
    for (const Kpi& kpi : kpis_) names.push_back(kpi.name);
    throw InputError(fmt::format("there is no KPI {}; {}", name, text::suggestion(name, names)));
}

std::vector<std::string> Results::warnings() const {
    std::vector<std::string> lines;
    lines.reserve(warnings_.size());
    for (const auto& [warning, count] : warnings_) {
        lines.push_back(replications_ > 1 && count > 0
                            ? fmt::format("{} (in {} of {} replications)", warning, count, replications_)
                            : warning);
    }
    return lines;
}

}  // namespace hawser
