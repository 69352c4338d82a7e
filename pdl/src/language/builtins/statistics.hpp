// A Tally or a TimeWeighted of a PDL model.
#pragma once

#include <hawser/engine/statistics/statistic.hpp>
#include <hawser/pdl/language/registry/object.hpp>

namespace hawser::language {

template <class Kind>
class StatisticObject final : public BuiltinObject, Monitor {
public:
    explicit StatisticObject(const ObjectArguments& given);

    [[nodiscard]] const Monitor* monitor() const override { return &statistic; }
    /// Adds to a Tally, or sets a TimeWeighted.
    void observe(double value);
    [[nodiscard]] double percentile(double percent) const;
    [[nodiscard]] std::string histogram() const;

    Kind statistic;
    std::vector<double> first_values;  ///< The observations of a Tally, while the run is recorded for a report.

private:
    void reset() override { first_values.clear(); }

    bool has_histogram_;
};

}  // namespace hawser::language
