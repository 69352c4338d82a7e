// Lexicographic max-min by the simplex method, in one tableau. Each stage writes the rate of every flow that is still
// rising as t + y, with y >= 0, and maximises t. A variable whose reduced cost is then not zero stays 0 in every best
// solution, so its column is dropped. Dropping a y fixes that flow's rate, and each stage drops at least one.
#include <algorithm>
#include <cmath>
#include <hawser/engine/base/time.hpp>
#include "flows/rates.hpp"

namespace hawser::detail {

namespace {

/// Variables are numbered: each flow's y, each flow's slack below its own limit, each row's slack, and each stage's t.
class Tableau {
public:
    explicit Tableau(RateProblem& problem)
        : problem_(problem), flows_(problem.variables.size()), width_(flows_ + 1),
          dropped_in_((2 * flows_) + problem.capacities.size()), next_t_(dropped_in_.size()) {
        for (std::size_t row = 0; row < problem.capacities.size(); ++row)
            add_row((2 * flows_) + row, problem.capacities[row]);
        for (std::size_t flow = 0; flow < flows_; ++flow) {
            const RateProblem::Variable& variable = problem.variables[flow];
            columns_.push_back(flow);
            for (const auto [row, weight] : problem.terms_of(variable)) cell(row, flow) += weight;
            if (variable.limit != forever) cell(add_row(flows_ + flow, variable.limit), flow) = 1;
        }
        objective_ = add_row(SIZE_MAX, 0);
    }

    void solve() {
        std::vector<bool> is_rising(flows_);
        for (std::size_t first = 0, end = 0; first < flows_; first = end) {
            while (end < flows_ && problem_.variables[end].priority == problem_.variables[first].priority)
                is_rising[end++] = true;
            for (double rate = 0;;) {
                std::size_t rising = flows_;
                for (std::size_t flow = first; flow < end; ++flow) {
                    if (!is_rising[flow]) continue;
                    problem_.variables[flow].rate = rate;
                    is_rising[flow] = dropped_in_[flow] == 0;
                    is_rising[flow] ? static_cast<void>(rising = flow) : find_bottleneck(flow);
                }
                if (rising == flows_) break;
                add_t(is_rising);
                rate += maximise();
                problem_.variables[rising].rate = rate;
                if (rate == forever) return;
                drop_columns();
            }
        }
    }

private:
    static constexpr double negligible = 1e-11;

    // The basic variable of a row is its value, less the sum of its cells times the variables of their columns.
    double& cell(std::size_t row, std::size_t column) { return cells_[(row * width_) + column]; }

    std::size_t add_row(std::size_t variable, double value) {
        basic_.push_back(variable);
        values_.push_back(value);
        cells_.resize(basic_.size() * width_);
        return basic_.size() - 1;
    }

    /// The column of t is the sum of the columns of the rising flows.
    void add_t(const std::vector<bool>& is_rising) {
        const auto rises = [&](std::size_t variable) { return variable < flows_ && is_rising[variable]; };
        const std::size_t t = columns_.size();
        for (std::size_t row = 0; row < objective_; ++row) {
            double sum = rises(basic_[row]) ? 1 : 0;
            for (std::size_t column = 0; column < t; ++column) {
                if (rises(columns_[column])) sum = difference(sum, -cell(row, column));
            }
            cell(row, t) = sum;
        }
        std::fill_n(&cell(objective_, 0), t, 0.0);
        cell(objective_, t) = -1;
        values_[objective_] = 0;
        columns_.push_back(next_t_++);
    }

    /// Bland's rule, which cannot cycle: among equals, the lowest variable enters or leaves.
    double maximise() {
        while (true) {
            std::size_t column = SIZE_MAX;
            for (std::size_t at = 0; at < columns_.size(); ++at) {
                if (cell(objective_, at) < -negligible && (column == SIZE_MAX || columns_[at] < columns_[column]))
                    column = at;
            }
            if (column == SIZE_MAX) return values_[objective_];
            std::size_t row = SIZE_MAX;
            double least = forever;
            for (std::size_t at = 0; at < objective_; ++at) {
                if (cell(at, column) <= negligible) continue;
                const double ratio = values_[at] / cell(at, column);
                if (row != SIZE_MAX && (ratio > least || (ratio == least && basic_[at] > basic_[row]))) continue;
                least = ratio;
                row = at;
            }
            if (row == SIZE_MAX) return forever;
            pivot(row, column);
        }
    }

    void pivot(std::size_t row, std::size_t column) {
        const std::span own{&cell(row, 0), columns_.size()};
        const double divisor = std::exchange(own[column], 1);
        for (double& one : own) one /= divisor;
        values_[row] /= divisor;
        for (std::size_t other = 0; other < basic_.size(); ++other) {
            if (other == row || cell(other, column) == 0) continue;
            const double factor = std::exchange(cell(other, column), 0);
            for (std::size_t at = 0; at < own.size(); ++at)
                cell(other, at) = difference(cell(other, at), factor * own[at]);
            values_[other] = std::max(0.0, difference(values_[other], factor * values_[row]));
        }
        std::swap(basic_[row], columns_[column]);
    }

    void drop_columns() {
        ++stage_;
        for (std::size_t column = columns_.size(); column-- > 0;) {
            if (cell(objective_, column) <= negligible) continue;
            if (columns_[column] < dropped_in_.size()) dropped_in_[columns_[column]] = stage_;
            for (std::size_t row = 0; row < basic_.size(); ++row) cell(row, column) = cell(row, columns_.size() - 1);
            columns_[column] = columns_.back();
            columns_.pop_back();
        }
    }

    /// Of the flow's limits that have no slack, the one that lost its slack last.
    void find_bottleneck(std::size_t flow) {
        RateProblem::Variable& variable = problem_.variables[flow];
        variable.bottleneck = RateProblem::own_limit;
        if (difference(variable.limit, variable.rate) <= 0) {
            variable.rate = variable.limit;
            return;
        }
        std::size_t latest = 0;
        for (std::uint32_t at = variable.first_term; at < variable.end_term; ++at) {
            const auto [row, weight] = problem_.terms[at];
            const std::size_t stage = dropped_in_[(2 * flows_) + row] + 1;
            if (weight > 0 && stage > latest) std::tie(latest, variable.bottleneck) = std::pair{stage, at};
        }
    }

    RateProblem& problem_;
    std::size_t flows_;
    std::size_t width_;
    std::vector<std::size_t> dropped_in_;  // By variable: the stage, from 1, or else 0.
    std::size_t next_t_;
    std::size_t stage_ = 0;
    std::size_t objective_ = 0;
    std::vector<std::size_t> basic_;    // By row.
    std::vector<std::size_t> columns_;  // Their variables.
    std::vector<double> values_;
    std::vector<double> cells_;
};

}  // namespace

void solve_by_simplex(RateProblem& problem) { Tableau{problem}.solve(); }

}  // namespace hawser::detail
