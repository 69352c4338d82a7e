// A sweep, sensitivity analysis or search of a model's file, without input or output. The page runs it too.
#pragma once

#include <hawser/experiments.hpp>
#include <hawser/terminal_models/open.hpp>
#include "commands.hpp"

namespace hawser::cli {

struct StudyResults {
    SweepResults designs;  ///< Empty on every rank but the first.
    std::optional<Ranking> ranking{};
    std::size_t runs = 0;                  ///< Of a search.
    std::size_t shown = 0;                 ///< The point that a report shows in detail.
    std::vector<std::size_t> warned_of{};  ///< The points whose warnings matter.

    /// False if the first run of the shown point has failed.
    [[nodiscard]] bool can_record() const;
};

/// Its functions throw InputError.
class Study {
public:
    enum class Kind : std::uint8_t { sweep, sensitivity, search };
    using Warn = std::function<void(const std::vector<std::string>&)>;

    /// `arguments` must outlive the study.
    Study(Kind its_kind, const Arguments& arguments, scenario::Options options, const Warn& warn);

    [[nodiscard]] Model model_at(const std::vector<Setting>& varied) const;
    /// `models` stands for `model_at`. The plan of a search gets the most replications of a design.
    [[nodiscard]] StudyResults run(const ModelAt& models, Plan plan) const;

    const Kind kind;
    Goal goal;  ///< Its KPI is empty if the arguments name none.
    std::vector<Factor> factors;
    std::vector<Design> named;
    Model model;  ///< At the first value of each factor.

private:
    void name_changes(const Warn& warn);
    [[nodiscard]] StudyResults sweep(const ModelAt& models, const Plan& plan) const;
    [[nodiscard]] StudyResults search(const ModelAt& models, Plan plan) const;

    const Arguments& arguments_;
    scenario::Options options_;
};

}  // namespace hawser::cli
