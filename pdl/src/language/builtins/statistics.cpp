// Tally and TimeWeighted.
#include <cmath>
#include <hawser/engine/statistics/statistic.hpp>
#include "language/builtins/builtins.hpp"

namespace hawser::language {

namespace {

double checked_observation(const std::string& name, double value) {
    if (std::isfinite(value)) return value;
    throw InputError(fmt::format("{} is given {}; only finite numbers can be averaged", name, value));
}

bool keep_histogram(Statistic& statistic, std::span<const double> shape) {
    constexpr double most_bins = 1000;
    if (shape.empty()) return false;
    const bool has_width = std::isfinite(shape[1] - shape[0]) && shape[0] < shape[1];
    if (!has_width || shape[2] < 1 || shape[2] > most_bins || shape[2] != std::floor(shape[2]))
        throw InputError("a histogram needs a low end, a higher end and 1 to 1000 bins, as in Tally(0, 10, 20)");
    statistic.keep_histogram(shape[0], shape[1], static_cast<std::size_t>(shape[2]));
    return true;
}

template <class Kind>
class StatisticObject : public BuiltinObject {
public:
    template <class... First>
    explicit StatisticObject(const ObjectArguments& given, First... value)
        : BuiltinObject(given), statistic(given.sim, given.monitor_name(), value...),
          has_histogram_(keep_histogram(statistic, given.sizes)) {}

    [[nodiscard]] const Monitor* monitor() const override { return &statistic; }
    [[nodiscard]] double percentile(double percent) const {
        if (percent >= 0 && percent <= 100) return statistic.percentile(percent);
        throw InputError("Percentile needs a percentage from 0 to 100, as in Percentile(95)");
    }
    [[nodiscard]] std::string histogram() const {
        if (!has_histogram_)
            throw InputError("this keeps no histogram; declare it with low, high and bins, as Tally(0, 10, 20)");
        std::string chart = statistic.histogram().text();
        if (chart.ends_with('\n')) chart.pop_back();
        return chart;
    }

    Kind statistic;

private:
    bool has_histogram_;
};

class TallyObject final : public StatisticObject<Tally>, Monitor {
public:
    explicit TallyObject(const ObjectArguments& given) : StatisticObject(given), Monitor(given.sim, {}) {}

    [[nodiscard]] std::vector<double> observations() const override { return observations_; }
    void observe(double value) {
        constexpr std::size_t most_kept = 1'000'000;
        statistic.add(checked_observation(full_name, value));
        if (world.is_recorded && !statistic.name().empty() && observations_.size() < most_kept)
            observations_.push_back(value);
    }

private:
    void reset() override { observations_.clear(); }

    std::vector<double> observations_;
};

class TimeWeightedObject final : public StatisticObject<TimeWeighted> {
public:
    explicit TimeWeightedObject(const ObjectArguments& given)
        : StatisticObject(given, checked_observation(given.name, given.value.value_or(0))) {}

    void observe(double value) {
        statistic.set(checked_observation(full_name, value));
        signal_.changed();
    }
};

}  // namespace

void add_statistics(Registry& registry) {
    using Weighted = TimeWeightedObject;
    add_class<Weighted>(registry,
                        {.name = "TimeWeighted",
                         .description = "a time-weighted value",
                         .accepts = [](std::size_t sizes, std::size_t /*values*/) { return sizes == 0 || sizes == 3; },
                         .declarations = "TimeWeighted, or TimeWeighted(low, high, bins) for a histogram",
                         .how_to_change = "write {0} = 5 or {0} += 1",
                         .has_unit = true})
        .property("", figure_of(&Weighted::statistic, &TimeWeighted::value), &Weighted::observe, Effects::none)
        .property("Mean", figure_of(&Weighted::statistic, &TimeWeighted::mean), mean_over_time)
        .property("Min", figure_of(&Weighted::statistic, &TimeWeighted::min), Effects::statistic)
        .property("Max", figure_of(&Weighted::statistic, &TimeWeighted::max), Effects::statistic)
        .property("Integral", figure_of(&Weighted::statistic, &TimeWeighted::integral),
                  Effects::total | Effects::continuous)
        .method("Percentile", &Weighted::percentile, mean_over_time)
        .property("Histogram", &Weighted::histogram, Effects::statistic);

    using Counted = TallyObject;
    add_class<Counted>(
        registry,
        {.name = "Tally",
         .description = "a tally",
         .accepts = [](std::size_t sizes, std::size_t values) { return values == 0 && (sizes == 0 || sizes == 3); },
         .declarations = "Tally, or Tally(low, high, bins) for a histogram",
         .how_to_change = "give it an observation with {0}.Add(5)",
         .has_unit = true})
        .property("Mean", figure_of(&Counted::statistic, &Tally::mean), Effects::statistic)
        .method("Add", &Counted::observe)
        .property("Count", figure_of(&Counted::statistic, &Tally::count), Effects::total)
        .property("Sum", figure_of(&Counted::statistic, &Tally::sum), Effects::total)
        .property("Min", figure_of(&Counted::statistic, &Tally::min), Effects::statistic)
        .property("Max", figure_of(&Counted::statistic, &Tally::max), Effects::statistic)
        .property("Deviation", figure_of(&Counted::statistic, &Tally::standard_deviation), Effects::statistic)
        .property("Variance", figure_of(&Counted::statistic, &Tally::variance), Effects::statistic)
        .method("Percentile", &Counted::percentile, Effects::statistic)
        .property("Histogram", &Counted::histogram, Effects::statistic);
}

}  // namespace hawser::language
