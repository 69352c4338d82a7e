// The named numbers that one run yields, in the order in which they were added.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <hawser/engine/base/diagnostic.hpp>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace hawser {

class Results;

namespace detail {

class Warnings;

/// Shared by all figures that carry the warning. The destructor writes an unread warning to standard error.
struct Warning {
    Warning(std::string words, bool may_print) : text(std::move(words)), prints(may_print) {}
    ~Warning();

    std::string text;
    std::atomic<bool> prints;
    std::atomic<bool> read = false;
};

}  // namespace detail

struct Figure {
    std::string name;
    double value = 0;
    std::string unit;  ///< "fraction" is shown as a percentage.

    friend bool operator==(const Figure&, const Figure&) = default;
};

class Figures {
public:
    void add(std::string name, double value, std::string unit = {});
    /// Adds a mean, extreme or percentile. Without observations it is left out of means over replications, unless no
    /// replication has any.
    void add_summary(std::string name, double value, std::uint64_t observations, std::string unit = {});
    /// Lets summaries of no observations count as 0 after all, with a warning where that changes a mean. Scenarios and
    /// PDL models do, since their formats promise the same figures in every release.
    void count_unobserved() { counts_unobserved_ = true; }
    [[nodiscard]] bool counts_unobserved() const { return counts_unobserved_; }
    void add(const Figures& more);
    /// Adds the figures of a part: "crane" and "hook.utilisation" make "crane.hook.utilisation".
    void add_under(const std::string& part, Figures more);
    void warn(std::string warning);
    void warn(Diagnostic warning);

    /// Throws InputError for an unknown name.
    [[nodiscard]] double at(std::string_view name) const;
    [[nodiscard]] const std::vector<Figure>& all() const { return figures_; }
    /// False for a summary of no observations. `position` indexes `all()`.
    [[nodiscard]] bool is_observed(std::size_t position) const;
    /// Marks the warnings as read.
    [[nodiscard]] const std::vector<std::string>& warnings() const;

    friend bool operator==(const Figures& a, const Figures& b);

private:
    friend Results;
    friend detail::Warnings;

    void carry(const std::shared_ptr<detail::Warning>& warning);

    std::vector<Figure> figures_;
    std::vector<std::size_t> unobserved_;  // Positions, rising.
    bool counts_unobserved_ = false;
    std::vector<std::string> warnings_;
    std::vector<Diagnostic> located_;                        // The warnings that have a location.
    std::vector<std::shared_ptr<detail::Warning>> carried_;  // The warnings that came from a simulation.
};

}  // namespace hawser
