// A running sum whose rounding errors do not accumulate.
#pragma once

namespace hawser::detail {

class CompensatedSum {
public:
    explicit CompensatedSum(double value = 0) : value_(value) {}

    [[nodiscard]] double value() const { return value_; }

    void add(double change) {
        rest_ += add_exactly(value_, change);
        rest_ = add_exactly(value_, rest_);
    }

    /// Knuth's two-sum: gives what was lost in rounding.
    static double add_exactly(double& sum, double change) {
        const double before = sum;
        sum += change;
        const double added = sum - before;
        return (before - (sum - added)) + (change - added);
    }

private:
    double value_;
    double rest_ = 0;
};

}  // namespace hawser::detail
