// All rates of a priority rise together, and each stops at its own limit or when one of its rows is full.
#include <algorithm>
#include <hawser/engine/base/time.hpp>
#include "flows/rates.hpp"

namespace hawser::detail {

bool ProgressiveFilling::solve(RateProblem& problem) {
    rows_.clear();
    for (const double capacity : problem.capacities) rows_.push_back({capacity});
    if (problem.has_supply) assume_highest_supply(problem);
    for (auto next = problem.variables.begin(); next != problem.variables.end();) {
        rising_.clear();
        for (const int priority = next->priority; next != problem.variables.end() && next->priority == priority; ++next)
            rising_.push_back(&*next);
        while (!rising_.empty()) {
            if (!fix_some_rates(problem, next == problem.variables.end())) return false;
        }
    }
    return !problem.has_supply || is_feasible(problem);
}

// That widens the limits. So if the best rates within the wider limits also keep the true limits, they are the best.
void ProgressiveFilling::assume_highest_supply(RateProblem& problem) {
    for (RateProblem::Variable& variable : problem.variables) variable.rate = variable.limit;
    for (std::size_t pass = 0; pass <= rows_.size(); ++pass) {  // Each pass follows a chain of levels one step on.
        for (std::size_t row = 0; row < rows_.size(); ++row) rows_[row].room = problem.capacities[row];
        for (const RateProblem::Variable& variable : problem.variables) {
            for (const auto& [row, tag, weight] : problem.terms_of(variable)) {
                if (weight < 0) rows_[row].room -= weight * variable.rate;
            }
        }
        bool is_lowered = false;
        for (RateProblem::Variable& variable : problem.variables) {
            const double before = variable.rate;
            bool supplies = false;
            for (const auto& [row, tag, weight] : problem.terms_of(variable)) {
                supplies = supplies || weight < 0;
                if (weight > 0) variable.rate = std::min(variable.rate, rows_[row].room / weight);
            }
            is_lowered = is_lowered || (supplies && variable.rate < before);
        }
        if (!is_lowered) return;
    }
}

// A row fills next if none of its flows meets another limit sooner. There is always such a row, or such a limit.
bool ProgressiveFilling::fix_some_rates(RateProblem& problem, bool is_last_priority) {
    for (Row& row : rows_) row.weight = 0;
    for (const RateProblem::Variable* const variable : rising_) {
        for (const auto& [row, tag, weight] : problem.terms_of(*variable)) rows_[row].weight += std::max(weight, 0.0);
    }
    for (Row& row : rows_) {
        row.share = row.weight > 0 ? row.room / row.weight : forever;
        row.is_next_to_fill = true;
    }
    for (RateProblem::Variable* const variable : rising_) {
        double rate = variable->limit;
        std::uint32_t bottleneck = RateProblem::own_limit;
        for (std::uint32_t at = variable->first_term; at < variable->end_term; ++at) {
            const auto& [row, tag, weight] = problem.terms[at];
            if (weight > 0 && rows_[row].share < rate) std::tie(rate, bottleneck) = std::pair{rows_[row].share, at};
        }
        if (rate == forever) return false;
        variable->rate = rate;
        variable->bottleneck = bottleneck;
        for (const auto& [row, tag, weight] : problem.terms_of(*variable)) {
            if (weight > 0 && rows_[row].share > rate) rows_[row].is_next_to_fill = false;
        }
    }
    const auto fills_next = [](const Row& row) { return row.is_next_to_fill; };
    if (is_last_priority && std::ranges::all_of(rows_, fills_next)) rising_.clear();  // No room is needed any more.
    std::erase_if(rising_, [&](RateProblem::Variable* variable) {
        for (std::uint32_t& at = variable->bottleneck; at != RateProblem::own_limit; ++at) {
            if (at == variable->end_term) return false;
            if (problem.terms[at].weight > 0 && rows_[problem.terms[at].row].is_next_to_fill) break;
        }
        for (const auto& [row, tag, weight] : problem.terms_of(*variable)) {
            Row& own = rows_[row];
            if (weight > 0)
                own.room = own.is_next_to_fill ? 0 : std::max(0.0, difference(own.room, weight * variable->rate));
        }
        return true;
    });
    return true;
}

bool ProgressiveFilling::is_feasible(const RateProblem& problem) {
    for (std::size_t row = 0; row < rows_.size(); ++row) rows_[row] = {problem.capacities[row]};
    for (const RateProblem::Variable& variable : problem.variables) {
        for (const auto& [row, tag, weight] : problem.terms_of(variable))
            (weight < 0 ? rows_[row].room : rows_[row].weight) += std::abs(weight) * variable.rate;
    }
    return std::ranges::all_of(rows_, [](const Row& row) { return difference(row.room, row.weight) >= 0; });
}

}  // namespace hawser::detail
