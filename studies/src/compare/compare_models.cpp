#include <fmt/ranges.h>
#include <cmath>
#include "compare/kpi_partners.hpp"
#include "compare/observed_run.hpp"

namespace hawser {

namespace {

using detail::ObservedLines;

template <class Names>
std::string some_of(const Names& names) {
    constexpr std::size_t most = 20;
    const auto end = std::next(names.begin(), static_cast<std::ptrdiff_t>(std::min(most, names.size())));
    return fmt::format("{}{}", fmt::join(names.begin(), end, ", "),
                       names.size() > most ? fmt::format(" and {} more", names.size() - most) : "");
}

std::string in_words(double value) { return std::isnan(value) ? "no value" : fmt::format("the value {:.12g}", value); }

class ModelComparer {
public:
    ModelComparer(const std::vector<ComparedModel>& models, const Plan& plan, ModelComparison::Tolerance tolerance,
                  const ModelComparison::Options& options)
        : models_(models), plan_(plan), tolerance_(tolerance), options_(options), streams_(models.size()) {
        found_.by_order = tolerance.by_order;
        found_.speaks_of_lines = tolerance.by_order || options.speaks_of_lines;
        for (const ComparedModel& model : models)
            found_.entries.push_back({model.name, Results{plan.seed, plan.first}});
    }

    ModelComparison compare() && {
        for (std::size_t done = 0, total = plan_.replications; done < total; ++done) {
            run_replication(plan_.first + done);
            if (std::ranges::any_of(streams_, [](const auto& names) { return !names.empty(); }))
                total = std::max(total, options_.replications_if_random);
            if (plan_.progress) plan_.progress(done + 1, total);
        }
        found_.paired = detail::pair_kpis(found_.entries, options_.pairs);
        compare_kpis();
        add_remarks();
        return std::move(found_);
    }

private:
    void run_replication(std::size_t replication) {
        ObservedLines first;
        ends_.push_back(0);
        for (std::size_t model = 0; model < models_.size(); ++model) {
            detail::ObservedRun run = detail::run_observed(models_[model], {plan_.seed, replication, false});
            ModelComparison::Entry& entry = found_.entries[model];
            entry.seconds += run.seconds;
            entry.events += run.events;
            entry.results.add(run.figures);
            streams_[model].merge(run.streams);
            ends_.back() = std::max(ends_.back(), run.end);
            if (found_.divergence) continue;
            ObservedLines observed = detail::run_observed(models_[model], {plan_.seed, replication}).observations;
            if (model == 0) {
                found_.observations += observed.size();
                first = std::move(observed);
            } else if (tolerance_.by_order) {
                compare_in_order(model, replication, first, std::move(observed));
            } else {
                detail::pair_files(first, observed);
                found_.divergence =
                    detail::timed_divergence(model, replication, first, std::move(observed), tolerance_);
            }
        }
    }

    /// The output comes first, and then each file.
    void compare_in_order(std::size_t model, std::size_t replication, ObservedLines expected, ObservedLines found) {
        std::set<std::string> unpaired = detail::pair_files(expected, found);
        const auto is_unpaired = [&](const detail::ObservedLine& one) { return unpaired.contains(one.file); };
        const std::size_t left_out = std::erase_if(expected, is_unpaired);
        if (model == 1) found_.observations -= left_out;
        std::erase_if(found, is_unpaired);
        unpaired_files_.merge(unpaired);
        const bool agree_in_time = !detail::first_difference(expected, found, tolerance_);
        for (ObservedLines* const lines : {&expected, &found})
            std::ranges::stable_sort(*lines, {}, &detail::ObservedLine::file);

        if (const auto position = detail::first_out_of_order(expected, found, tolerance_)) {
            found_.divergence = detail::divergence_at(model, replication, *position, expected, found);
            remark_on_times_ =
                agree_in_time ? "Only the order of lines within an instant differs there, which --timed allows." : "";
            return;
        }
        for (std::size_t i = 0; i < expected.size() && remark_on_times_.empty(); ++i) {
            if (detail::are_simultaneous(expected[i].time, found[i].time, tolerance_)) continue;
            remark_on_times_ = fmt::format(
                "But the times differ: in replication {}, line {} is written at t={} and at t={}. Add --timed to count "
                "that as a difference.",
                replication + 1, i + 1, expected[i].time, found[i].time);
        }
    }

    void compare_kpis() {
        const Results& first = found_.paired.front().results;
        for (const ModelComparison::Entry& entry : found_.paired) {
            bool shares_any = found_.observations > 0 || &entry.results == &first;
            for (const Kpi& kpi : first.kpis()) {
                const Kpi* const own = entry.results.find(kpi.name);
                shares_any = shares_any || own != nullptr;
                for (std::size_t k = 0; own != nullptr && k < ends_.size() && !found_.differing_kpi; ++k) {
                    if (detail::are_equal(kpi.values[k], own->values[k], ends_[k], tolerance_)) continue;
                    found_.differing_kpi = kpi.name;
                    // The table has rounded means, which can hide the difference.
                    if (!found_.divergence) {
                        found_.remarks.push_back(fmt::format("In replication {}, {} has {} in {} and {} in {}.",
                                                             plan_.first + k + 1, kpi.name, in_words(kpi.values[k]),
                                                             models_[0].name, in_words(own->values[k]), entry.name));
                    }
                }
            }
            if (!shares_any) found_.incomparable = entry.name;
        }
    }

    void add_remarks() {
        std::vector<std::string>& remarks = found_.remarks;
        if (!remark_on_times_.empty()) remarks.push_back(remark_on_times_);
        if (!unpaired_files_.empty())
            remarks.push_back(
                fmt::format("Files without a partner, which only --timed counts: {}.", some_of(unpaired_files_)));
        bool streams_differ = false;
        for (std::size_t model = 1; model < models_.size(); ++model) {
            const auto name_unpaired = [&](std::size_t own, std::size_t other) {
                const auto names =
                    detail::kpis_without_partner(found_.paired[own].results, found_.paired[other].results);
                if (!names.empty())
                    remarks.push_back(fmt::format("KPIs of {} without a partner in {}: {}.", models_[own].name,
                                                  models_[other].name, some_of(names)));
            };
            name_unpaired(0, model);
            name_unpaired(model, 0);
            streams_differ = streams_differ || streams_[model] != streams_[0];
        }
        if (!streams_differ || (!found_.divergence && !found_.differing_kpi)) return;
        for (std::size_t model = 0; model < models_.size(); ++model) {
            std::vector<std::string> own;
            for (const std::string& name : streams_[model]) {
                if (!std::ranges::all_of(streams_, [&](const auto& names) { return names.contains(name); }))
                    own.push_back('"' + name + '"');
            }
            if (!own.empty())
                remarks.push_back(fmt::format("{} has its own random numbers: {}.", models_[model].name, some_of(own)));
        }
        remarks.push_back(fmt::format("To draw the same numbers, both need the same names of streams{}.",
                                      found_.speaks_of_lines ? ", as in Sample(Gap, \"gaps\")" : ""));
    }

    const std::vector<ComparedModel>& models_;
    const Plan& plan_;
    ModelComparison::Tolerance tolerance_;
    const ModelComparison::Options& options_;
    ModelComparison found_;
    std::vector<std::set<std::string>> streams_;  // By model.
    std::vector<Time> ends_;                      // By replication.
    std::set<std::string> unpaired_files_;
    std::string remark_on_times_;
};

}  // namespace

ModelComparison compare_models(const std::vector<ComparedModel>& models, const Plan& plan,
                               ModelComparison::Tolerance tolerance) {
    return compare_models(models, plan, tolerance, {});
}

ModelComparison compare_models(const std::vector<ComparedModel>& models, const Plan& plan,
                               ModelComparison::Tolerance tolerance, const ModelComparison::Options& options) {
    if (models.empty() || plan.replications == 0)
        throw InputError("a comparison needs models, and at least one replication");
    return ModelComparer{models, plan, tolerance, options}.compare();
}

Estimate ModelComparison::difference(std::size_t model, std::string_view kpi) const {
    return (paired.empty() ? entries : paired).at(model).results.less(entries.front().results, kpi);
}

}  // namespace hawser
