#include <cmath>
#include "language/run/world.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

bool RunResults::report_kpi(Figure figure) {
    constexpr std::size_t most_kpis = 10'000;
    if (figure.name.empty()) throw InputError("a KPI needs a name, as in Report(\"late jobs\", Late)");
    if (!std::isfinite(figure.value)) throw InputError("the KPI " + figure.name + " is not a finite number");
    if (const auto known = kpi_positions_.find(figure.name); known != kpi_positions_.end()) {
        const double value = figure.value;
        return std::exchange(kpis_[known->second], std::move(figure)).value != value;
    }
    if (kpis_.size() == most_kpis) throw InputError("a model may report 10,000 KPIs at most; use Write for a log");
    kpi_positions_[figure.name] = kpis_.size();
    kpis_.push_back(std::move(figure));
    return false;
}

Figures RunResults::figures() const {
    Figures figures;
    figures.count_unobserved();
    for (const Figure& kpi : kpis_) figures.add(kpi.name, kpi.value, kpi.unit);
    world_.objects.report_queues(figures);
    world_.factory.report(figures);
    for (const auto& [place, warning] : warnings_)
        figures.warn(world_.code.source.locate(warning.span, warning.message));
    return figures;
}

double RunResults::total_of(const std::string& key) const {
    double total = 0;
    world_.for_each_variable([&](const Variable& variable, const Value& value, const Signal& /*signal*/) {
        if (value.is_numeric() && key_of(variable.name) == key) total += value.number();
    });
    return total;
}

void RunResults::note_sums_at_reset() {
    sums_at_reset_.clear();
    for (const Code::WarningAtReset& sum : world_.code.warnings_at_reset) {
        if (world_.kernel.now > world_.began) sums_at_reset_.push_back(total_of(sum.key));
    }
}

void RunResults::warn_of_sums() {
    for (std::size_t i = 0; i < sums_at_reset_.size(); ++i) {
        const Code::WarningAtReset& sum = world_.code.warnings_at_reset[i];
        if (sum.key.empty() || (sums_at_reset_[i] != 0 && total_of(sum.key) != sums_at_reset_[i]))
            warn(sum.warning.span, sum.warning.message);
    }
}

}  // namespace hawser::language
