// The page's sweeps and searches. Workers share no memory, and one cannot wait for another. So one worker runs the
// study on the runs that it has, until it needs others. The page has those made, and that worker then starts again.
#include <fmt/format.h>
#include <bit>
#include <map>
#include "requests.hpp"
#include "study.hpp"

namespace hawser::web {

namespace {

using cli::Study;

/// The figures of a run, or why it failed.
using Outcome = std::variant<Figures, std::string>;

// Values travel as their bits, since JSON has no NaN and no infinity.
Json outcome_of(const ModelRun& model, std::uint64_t seed, std::size_t replication) try {
    Json outcome{{"figures", Json::array()}};
    const auto run_and_note = [&](Simulation& sim) {
        Figures figures = model(sim);
        for (std::size_t i = 0; const auto& [name, value, unit] : figures.all())
            outcome["figures"].push_back({name, std::bit_cast<std::uint64_t>(value), figures.is_observed(i++), unit});
        outcome["countsUnobserved"] = figures.counts_unobserved();
        return figures;
    };
    const Results results = replicate(run_and_note, {.seed = seed, .first = replication});
    outcome["warnings"] = results.warnings();
    return outcome;
} catch (const ReplicationError& error) {
    return {{"failure", error.what()}};
}

Outcome outcome_in(const Json& json) {
    if (json.contains("failure")) return json["failure"].get<std::string>();
    Figures figures;
    for (const Json& one : json.at("figures"))
        figures.add_summary(one[0], std::bit_cast<double>(one[1].get<std::uint64_t>()), one[2] ? 1 : 0, one[3]);
    if (json.at("countsUnobserved")) figures.count_unobserved();
    for (const Json& warning : json.at("warnings")) figures.warn(warning.get<std::string>());
    return figures;
}

cli::Arguments arguments_in(const Json& request) {
    const Json& form = request.at("study");
    cli::Arguments arguments;
    arguments.file = file_of(request.at("model"));
    form.at("vary").get_to(arguments.factors);
    form.at("designs").get_to(arguments.designs);
    form.at("baseline").get_to(arguments.baseline);
    form.at("goal").get_to(form.at("maximizes") ? arguments.maximize : arguments.minimize);
    form.at("limits").get_to(arguments.limits);
    form.at("tolerance").get_to(arguments.tolerance);
    if (request.contains("replications")) arguments.replications = request["replications"].get<std::uint64_t>();
    return arguments;
}

Study::Kind kind_in(const Json& request) {
    const std::string kind = request.at("study").at("kind");
    return kind == "search" ? Study::Kind::search : (kind == "sweep" ? Study::Kind::sweep : Study::Kind::sensitivity);
}

class OpenStudy {
public:
    explicit OpenStudy(const Json& request)
        : arguments_(arguments_in(request)), study_(kind_in(request), arguments_, options_of(request.at("model")),
                                                    [this](const std::vector<std::string>& texts) {
                                                        for (const std::string& text : texts)
                                                            warnings_.emplace_back(text, Site{});
                                                    }),
          plan_(plan_of(request, study_.model)) {}

    void add(const Json& job, const Json& outcomes) {
        constexpr std::size_t most_figures = 5'000'000;
        Point& point = points_.at(job.at("settings"));
        for (std::size_t i = 0; const Json& outcome : outcomes) {
            point.outcomes[job.at("replications").at(i++)] = outcome_in(outcome);
            if (outcome.contains("figures")) figures_ += outcome["figures"].size();
        }
        if (figures_ > most_figures)
            throw InputError("this study has over 5 million figures, the limit of the page; use the command");
    }

    /// The runs that the study needs next, or else its results.
    Json go_on() {
        struct LacksRuns {};
        Plan plan = plan_;
        plan.progress = [this](std::size_t done, std::size_t total) {
            if (done == total && lacking_ > 0) throw LacksRuns{};
        };
        try {
            return respond_with(study_.run([this](const auto& settings) { return stand_in_at(settings); }, plan));
        } catch (const LacksRuns&) {
            Json jobs = Json::array();
            for (auto& [settings, point] : points_) {
                if (!point.lacking.empty())
                    jobs.push_back({{"settings", settings}, {"replications", std::exchange(point.lacking, {})}});
            }
            lacking_ = 0;
            return {{"jobs", std::move(jobs)}, {"seed", plan_.seed}};
        }
    }

private:
    struct Point {
        Model stand_in;
        std::map<std::size_t, Outcome> outcomes{};  ///< By replication.
        std::vector<std::size_t> lacking{};
    };

    Figures look_up(Point& point, std::size_t replication) {
        constexpr std::size_t most_runs = 200'000;
        const auto found = point.outcomes.find(replication);
        if (found == point.outcomes.end()) {
            if (++lacking_ <= most_runs) point.lacking.push_back(replication);
            return {};
        }
        if (const auto* const cause = std::get_if<std::string>(&found->second)) throw ModelError(*cause);
        return std::get<Figures>(found->second);
    }

    Model stand_in_at(const std::vector<Setting>& settings) {
        Json pairs = Json::array();
        for (const auto& [key, value] : settings) pairs.push_back({key, value});
        if (const auto known = points_.find(pairs); known != points_.end()) return known->second.stand_in;
        const Model real = study_.model_at(settings);
        Point& point = points_[pairs];
        point.stand_in = {.run = [this, &point](Simulation& sim) { return look_up(point, sim.replication()); },
                          .replications = real.replications,
                          .seed = real.seed,
                          .warnings = real.warnings};
        return point.stand_in;
    }

    [[nodiscard]] Json respond_with(const cli::StudyResults& results) const {
        constexpr std::size_t most_failures = 5;
        const SweepResults& designs = results.designs;
        Json messages = messages_of(warnings_, "warning");
        for (std::size_t i = 0; i < std::min(most_failures, designs.failures.size()); ++i) {
            const auto& [point, replication, cause] = designs.failures[i];
            const std::string text =
                fmt::format("{}, replication {}: {}", designs.points[point].label(), replication + 1, cause);
            messages.push_back(messages_of({{text, Site{}}}, "error").front());
        }
        const std::optional<Ranking>& ranking = results.ranking;
        const auto write_as_json = [&](std::ostream& out) {
            if (!ranking || study_.kind == Study::Kind::sweep) return write_json(out, designs);
            if (study_.kind == Study::Kind::search) return write_json(out, {designs, *ranking, results.runs});
            write_changes_json(out, designs, ranking->goal, study_.model.glossary);
        };
        return respond_with_report(study_.model_at(designs.settings_of(results.shown)),
                                   {.results = &designs.points[results.shown].results,
                                    .sweep = &designs,
                                    .ranking = ranking ? &*ranking : nullptr},
                                   {{"messages", messages},
                                    {"csv", written([&](std::ostream& out) { write_csv(out, designs); })},
                                    {"json", written(write_as_json)}},
                                   results.can_record());
    }

    cli::Arguments arguments_;
    std::vector<Diagnostic> warnings_;
    Study study_;
    Plan plan_;
    std::map<Json, Point> points_;  // By their settings.
    std::size_t lacking_ = 0;
    std::size_t figures_ = 0;
};

std::unique_ptr<OpenStudy>& open_study() {
    static std::unique_ptr<OpenStudy> study;
    return study;
}

}  // namespace

Json begin_study(const Json& request) {
    open_study().reset();
    open_study() = std::make_unique<OpenStudy>(request);
    return continue_study(request);
}

Json continue_study(const Json& /*request*/) {
    std::unique_ptr<OpenStudy> study = std::move(open_study());
    Json response = study->go_on();
    if (response.contains("jobs")) open_study() = std::move(study);
    return response;
}

Json make_runs(const Json& request) {
    const Json& job = request.at("job");
    const Model model = open_model(request.at("model"), {.settings = settings_in(job.at("settings"))});
    Json outcomes = Json::array();
    Json kpis = Json::array();
    for (const std::size_t replication : job.at("replications"))
        outcomes.push_back(outcome_of(model.run, request.value("seed", model.seed), replication));
    for (const Json& one : outcomes.front().value("figures", Json::array()))
        kpis.push_back({{"name", one[0]}, {"label", model.glossary.label(one[0], one[3].get<std::string>())}});
    return {{"outcomes", text_of(outcomes)}, {"kpis", kpis}};
}

Json add_runs(const Json& request) {
    open_study()->add(request.at("job"), Json::parse(request.at("outcomes").get<std::string>()));
    return Json::object();
}

}  // namespace hawser::web
