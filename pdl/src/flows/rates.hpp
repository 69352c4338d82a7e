// The rates of joined flows: the best for the most urgent flows first, and max-min fair within a priority.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace hawser::detail {

/// Each row says: the sum of weight times rate, over the row's terms, is at most the row's capacity.
struct RateProblem {
    static constexpr std::uint32_t own_limit = UINT32_MAX;

    struct Term {
        std::uint32_t row;
        std::uint32_t tag;  ///< For the caller.
        double weight;      ///< Negative for a flow that feeds an empty level, or drains a full one.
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
    std::vector<Term> terms;          ///< Those that no variable has mean nothing.
    std::vector<double> capacities;   ///< By row; none is negative.
    bool has_supply = false;          ///< A weight is negative.
};

/// `a - b`, or 0 where only rounding errors would be left. `b` must be finite.
[[nodiscard]] inline double difference(double a, double b) {
    const double result = a - b;
    return std::abs(result) <= 1e-12 * std::abs(b) ? 0 : result;
}

/// Progressive filling, which is quick, but cannot trade a flow against one that it depends on.
class ProgressiveFilling {
public:
    /// False if the problem needs the Simplex.
    [[nodiscard]] bool solve(RateProblem& problem);

private:
    struct Row {
        double room;
        double weight = 0;  // Of the flows that are still rising.
        double share = 0;   // The rate at which those would fill the row.
        bool is_next_to_fill = false;
    };

    void assume_highest_supply(RateProblem& problem);
    [[nodiscard]] bool fix_some_rates(RateProblem& problem, bool is_last_priority);
    [[nodiscard]] bool is_feasible(const RateProblem& problem);

    // Kept between calls, to spare the allocations.
    std::vector<Row> rows_;
    std::vector<RateProblem::Variable*> rising_;
};

/// Lexicographic max-min by the simplex method, which solves any problem.
class Simplex {
public:
    /// If nothing limits a flow, that flow gets the rate `forever`, and the other rates mean nothing. False if rounding
    /// errors keep the method from ending.
    [[nodiscard]] bool solve(RateProblem& problem);

private:
    // The basic variable of a row is its value, less the sum of its cells times the variables of their columns.
    double& cell(std::size_t row, std::size_t column) { return cells_[(row * (flows_ + 1)) + column]; }
    void set_up(const RateProblem& problem);
    /// Gives the rate to the rising flows of this range, and says whether any of those can rise further.
    bool fix_rates(RateProblem& problem, std::size_t first, std::size_t end, double rate);
    void add_t();
    [[nodiscard]] std::optional<double> maximise();
    void pivot(std::size_t row, std::size_t column);
    void drop_columns();
    void find_bottleneck(RateProblem& problem, std::size_t flow) const;

    // Variables are numbered: each flow's y, each flow's slack below its own limit, each row's slack, each stage's t.
    std::size_t flows_ = 0;
    std::size_t stage_ = 0;
    std::size_t objective_ = 0;            // The last row.
    std::vector<std::size_t> dropped_in_;  // By variable: the stage, from 1, or else 0.
    std::vector<std::size_t> basic_;       // The variable of each row.
    std::vector<std::size_t> columns_;     // The variable of each column.
    std::vector<std::uint8_t> is_rising_;  // By flow.
    std::vector<double> values_;
    std::vector<double> cells_;
};

}  // namespace hawser::detail
