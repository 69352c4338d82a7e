// All stages share one tableau. Each stage writes the rate of every flow that is still rising as t + y, with y >= 0,
// and maximises t. A variable whose reduced cost is then not zero stays 0 in every best solution, so its column is
// dropped. Dropping a y fixes that flow's rate, and each stage drops at least one.
#include <algorithm>
#include <hawser/engine/base/time.hpp>
#include <utility>
#include "flows/rates.hpp"

namespace hawser::detail {

namespace {
constexpr double negligible = 1e-11;
}

bool Simplex::solve(RateProblem& problem) {
    set_up(problem);
    for (RateProblem::Variable& variable : problem.variables) variable.rate = 0;
    for (std::size_t first = 0, end = 0; first < flows_; first = end) {
        while (end < flows_ && problem.variables[end].priority == problem.variables[first].priority)
            is_rising_[end++] = 1;
        // An earlier priority may have dropped a y already.
        for (double rate = 0; fix_rates(problem, first, end, rate);) {
            if (rate == forever || columns_.size() > flows_) return rate == forever;
            add_t();
            const std::optional<double> rise = maximise();
            if (!rise) return false;
            rate += *rise;
            if (rate != forever) drop_columns();
        }
    }
    return true;
}

bool Simplex::fix_rates(RateProblem& problem, std::size_t first, std::size_t end, double rate) {
    bool any_rises = false;
    for (std::size_t flow = first; flow < end; ++flow) {
        if (is_rising_[flow] == 0) continue;
        problem.variables[flow].rate = rate;
        if (dropped_in_[flow] == 0) {
            any_rises = true;
        } else {
            is_rising_[flow] = 0;
            find_bottleneck(problem, flow);
        }
    }
    return any_rises;
}

void Simplex::set_up(const RateProblem& problem) {
    flows_ = problem.variables.size();
    stage_ = 0;
    dropped_in_.assign((2 * flows_) + problem.capacities.size(), 0);
    is_rising_.assign(flows_, 0);
    cells_.assign((problem.capacities.size() + flows_ + 1) * (flows_ + 1), 0);
    values_ = problem.capacities;
    basic_.clear();
    columns_.clear();
    for (std::size_t row = 0; row < values_.size(); ++row) basic_.push_back((2 * flows_) + row);
    for (std::size_t flow = 0; flow < flows_; ++flow) {
        const RateProblem::Variable& variable = problem.variables[flow];
        columns_.push_back(flow);
        for (const RateProblem::Term& term : problem.terms_of(variable)) cell(term.row, flow) += term.weight;
        if (variable.limit == forever) continue;
        cell(basic_.size(), flow) = 1;
        basic_.push_back(flows_ + flow);
        values_.push_back(variable.limit);
    }
    objective_ = basic_.size();
    values_.push_back(0);
}

// The column of t is the sum of the columns of the rising flows.
void Simplex::add_t() {
    const auto rises = [this](std::size_t variable) { return variable < flows_ && is_rising_[variable] != 0; };
    const std::size_t t = columns_.size();
    for (std::size_t row = 0; row < objective_; ++row) cell(row, t) = rises(basic_[row]) ? 1 : 0;
    for (std::size_t column = 0; column < t; ++column) {
        for (std::size_t row = 0; rises(columns_[column]) && row < objective_; ++row)
            cell(row, t) = difference(cell(row, t), -cell(row, column));
        cell(objective_, column) = 0;
    }
    cell(objective_, t) = -1;
    values_[objective_] = 0;
    columns_.push_back(dropped_in_.size() + stage_++);
}

// Bland's rule, which cannot cycle: among equals, the lowest variable enters or leaves.
std::optional<double> Simplex::maximise() {
    for (std::size_t pivots = 0; pivots < 100 * (flows_ + objective_); ++pivots) {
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
    return std::nullopt;
}

void Simplex::pivot(std::size_t row, std::size_t column) {
    const std::span own{&cell(row, 0), columns_.size()};
    const double divisor = std::exchange(own[column], 1);
    for (double& one : own) one /= divisor;
    values_[row] /= divisor;
    for (std::size_t other = 0; other <= objective_; ++other) {
        if (other == row || cell(other, column) == 0) continue;
        const double factor = std::exchange(cell(other, column), 0);
        double* const cells = &cell(other, 0);
        for (std::size_t at = 0; at < own.size(); ++at) cells[at] = difference(cells[at], factor * own[at]);
        values_[other] = std::max(0.0, difference(values_[other], factor * values_[row]));
    }
    std::swap(basic_[row], columns_[column]);
}

void Simplex::drop_columns() {
    for (std::size_t column = columns_.size(); column-- > 0;) {
        if (cell(objective_, column) <= negligible) continue;
        if (columns_[column] < dropped_in_.size()) dropped_in_[columns_[column]] = stage_;
        for (std::size_t row = 0; row <= objective_; ++row) cell(row, column) = cell(row, columns_.size() - 1);
        columns_[column] = columns_.back();
        columns_.pop_back();
    }
}

// Of the flow's limits that have no slack, the one that lost its slack last.
void Simplex::find_bottleneck(RateProblem& problem, std::size_t flow) const {
    RateProblem::Variable& variable = problem.variables[flow];
    variable.bottleneck = RateProblem::own_limit;
    if (difference(variable.limit, variable.rate) <= 0) {
        variable.rate = variable.limit;
        return;
    }
    std::size_t latest = 0;
    for (std::uint32_t at = variable.first_term; at < variable.end_term; ++at) {
        const std::size_t stage = dropped_in_[(2 * flows_) + problem.terms[at].row];
        if (problem.terms[at].weight <= 0 || stage <= latest) continue;
        latest = stage;
        variable.bottleneck = at;
    }
}

}  // namespace hawser::detail
