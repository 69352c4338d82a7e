// The rates of joined flows: the best for the most urgent flows first, and max-min fair within a priority.
#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

namespace hawser::detail {

/// Each row says: the sum of weight times rate, over the row's terms, is at most the row's capacity.
struct RateProblem {
    static constexpr std::uint32_t own_limit = UINT32_MAX;

    struct Term {
        std::uint32_t row;
        double weight;  ///< Negative for a flow that feeds an empty level, or drains a full one.
    };
    struct Variable {
        double limit;
        int priority;
        std::uint32_t first_term;
        std::uint32_t end_term;
        // The solution:
        double rate = 0;
        std::uint32_t bottleneck = own_limit;  ///< The term whose row keeps the rate from being higher.
    };

    [[nodiscard]] std::span<const Term> terms_of(const Variable& variable) const {
        return {terms.data() + variable.first_term, terms.data() + variable.end_term};
    }

    std::vector<Variable> variables;  ///< In order of priority.
    std::vector<Term> terms;
    std::vector<double> capacities;  ///< By row; none is negative.
};

/// `a - b`, or 0 where only rounding errors would be left. `b` must be finite.
[[nodiscard]] inline double difference(double a, double b) {
    const double result = a - b;
    return std::abs(result) <= 1e-12 * std::abs(b) ? 0 : result;
}

/// Progressive filling, which is quick, but cannot trade a flow against one that it depends on.
class ProgressiveFilling {
public:
    /// False if the problem needs `solve_by_simplex`.
    [[nodiscard]] bool solve(RateProblem& problem);

private:
    struct Row {
        double room;
        double weight = 0;  // Of the flows that are still rising.
        double share = 0;   // The rate at which those would fill the row.
        bool is_next_to_fill = false;
    };

    void assume_highest_supply(RateProblem& problem);
    [[nodiscard]] bool fix_some_rates(RateProblem& problem);
    [[nodiscard]] bool is_feasible(const RateProblem& problem);

    // Kept between calls, to spare the allocations.
    std::vector<Row> rows_;
    std::vector<RateProblem::Variable*> rising_;
};

/// Solves any problem. If nothing limits a flow, that flow gets the rate `forever`, and the other rates mean nothing.
void solve_by_simplex(RateProblem& problem);

}  // namespace hawser::detail
