// Counts, or amounts of time, in bins of equal width.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace hawser {

class Histogram {
public:
    /// Each bin includes its lower edge. At most a million bins.
    Histogram(double low, double high, std::size_t bins);

    void add(double value, double weight = 1);
    void clear();

    [[nodiscard]] const std::vector<double>& bins() const { return bins_; }
    /// The lower edge of a bin; `edge(bins().size())` is the upper end.
    [[nodiscard]] double edge(std::size_t bin) const;
    [[nodiscard]] double below() const { return below_; }
    [[nodiscard]] double above() const { return above_; }

    [[nodiscard]] std::string text() const;

private:
    double low_;
    double high_;
    std::vector<double> bins_;
    double below_ = 0;
    double above_ = 0;
};

}  // namespace hawser
