// A running sum whose rounding errors do not accumulate.
#pragma once

namespace hawser::detail {

class CompensatedSum {
public:
    explicit CompensatedSum(double value = 0) : value_(value) {}

    [[nodiscard]] double value() const { return value_; }

    void add(double change) {
        rest_ += add_exactly(change);
        rest_ = add_exactly(rest_);
    }

private:
    /// Knuth's two-sum: gives what was lost in rounding.
    double add_exactly(double change) {
        const double before = value_;
        value_ += change;
        const double added = value_ - before;
        return (before - (value_ - added)) + (change - added);
    }

    double value_;
    double rest_ = 0;
};

}  // namespace hawser::detail
