// Collects the warnings about a model, and keeps them for its simulation.
#pragma once

#include <hawser/engine/base/time.hpp>
#include <hawser/engine/figures/figures.hpp>
#include <unordered_map>
#include <unordered_set>

namespace hawser {
class Monitor;
}

namespace hawser::detail {

/// Is passed to every monitor. Texts hold no figures of one run, so that equal warnings of replications are merged.
class WarningCollector {
public:
    /// Begins a line with the details of one run. Warnings that differ only in such lines are merged.
    static constexpr std::string_view instance = "\n  - ";

    explicit WarningCollector(bool goes_on);
    ~WarningCollector();

    /// False if nothing is scheduled, and so nothing will change any more.
    [[nodiscard]] bool goes_on() const { return goes_on_; }
    /// Later warnings concern the nested simulation with this name prefix.
    void move_to(std::string_view prefix);

    void warn(const std::string& text);
    void never_started(const std::string& class_name, const std::string& start);
    /// Warns when a name is counted twice. `things` is a plural.
    void count_name(std::string_view things, const std::string& name);
    void name_twice(std::string_view things, const std::string& name);
    /// For checks that span several monitors. False if `monitor` was covered before.
    bool cover(const Monitor& monitor);

    [[nodiscard]] std::vector<std::string> warnings() &&;

private:
    bool goes_on_;
    std::string place_;
    std::vector<std::string> warnings_;
    std::unordered_map<std::string, std::size_t> names_;
    std::unordered_set<const Monitor*> covered_;
};

class Warnings {
public:
    struct Moment {
        std::uint64_t events = 0;
        Time time = -1;
        friend bool operator==(const Moment&, const Moment&) = default;
    };

    [[nodiscard]] bool are_of(Moment moment) const { return moment_ == moment; }
    /// Drops the warnings of an earlier moment. Warnings of the same moment stay, as their subject may be gone by now.
    void update(const std::vector<std::string>& texts, Moment moment);
    void set_printing(bool on);

    void add_all_to(Figures& figures) const;
    void add_unread_to(Figures& figures) const;

private:
    std::vector<std::shared_ptr<Warning>> all_;
    Moment moment_;
    bool printing_ = true;
};

}  // namespace hawser::detail
