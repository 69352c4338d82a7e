// Records a run for the report: what the trace shows, and besides that the plots, levels and statistics.
#include <cmath>
#include <hawser/engine/events/callbacks.hpp>
#include <hawser/pdl/language/program.hpp>
#include <hawser/pdl/resources/level.hpp>
#include <hawser/pdl/resources/resource.hpp>
#include <hawser/studies/experiment/model.hpp>
#include <ostream>
#include "language/compile/instruction_search.hpp"
#include "language/run/interpreter.hpp"
#include "language/run/model_instance.hpp"

namespace hawser {

namespace {

using language::BuiltinObject;
using language::World;

constexpr std::size_t most_charts = 16;

/// Samples the plots and the built-in objects after each event.
class Plotter {
public:
    /// Plots that read the clock are also taken between events, in steps of this length.
    Plotter(World& world, Time step) : world_(world), step_(step) {
        for (const language::Plot& plot : world.code.plots) plots_.push_back({plot.name, plot.unit});
    }

    void look() {
        const Time now = world_.kernel.now;
        take_plots(now);
        const std::vector<language::Value>& objects = world_.factory.reported();
        for (; objects_seen_ < objects.size(); ++objects_seen_) follow(objects[objects_seen_].as<BuiltinObject>());
        for (Followed& one : followed_) add_step(one.series, now, one.read());
        if (step_ == 0 || world_.kernel.stopping()) return;
        const Time next = world_.sim.next_time();
        for (auto k = static_cast<std::uint64_t>(now / step_) + 1; k < steps && static_cast<Time>(k) * step_ < next;
             ++k)
            take_plots(static_cast<Time>(k) * step_);
    }

    void add_to(Recording& recording) {
        std::vector<Recording::Series> series = std::move(plots_);
        for (Followed& one : followed_) {
            if (one.level != nullptr) add_gauge(one, recording.scene);
            constexpr std::size_t most_legible = 1000;
            if (!one.is_usage || one.series.steps.size() < most_legible) series.push_back(std::move(one.series));
        }
        recording.series.insert(recording.series.begin(), series.begin(), series.end());
        for (Recording::Sample& stays : recording.samples) stays.unit = world_.code.time_unit;
        for (const language::Value& value : world_.factory.reported()) {
            const auto& object = value.as<BuiltinObject>();
            if (auto values = object.observations(); !values.empty() && recording.samples.size() < 2 * most_charts)
                recording.samples.push_back({object.full_name, object.origin.unit, std::move(values)});
        }
    }

    static constexpr std::uint64_t steps = 4000;

private:
    struct Followed {
        std::function<double()> read;
        Recording::Series series;
        const Level* level = nullptr;
        bool is_usage = false;  ///< The series is the usage of a resource.
    };

    static void add_step(Recording::Series& series, Time time, double value) {
        constexpr std::size_t most_steps = 2'000'000;
        std::vector<Observation>& taken = series.steps;
        if (!taken.empty() && taken.back().time == time) taken.pop_back();
        if (std::isfinite(value) && (taken.empty() || taken.back().value != value) && taken.size() < most_steps)
            taken.push_back({time, value});
    }

    // A plot that has no value yet, such as a share of nothing, must not end the run.
    void take_plots(Time time) {
        for (std::size_t i = 0; i < plots_.size(); ++i) {
            if (const auto value = language::Interpreter::plot(world_, world_.code.plots[i].routine, time))
                add_step(plots_[i], time, *value);
        }
    }

    void follow(const BuiltinObject& object) {
        const auto add = [&](Followed one) {
            one.series = {object.full_name + one.series.name, object.origin.unit};
            if (followed_.size() < most_charts) followed_.push_back(std::move(one));
        };
        if (const auto* const level = dynamic_cast<const Level*>(object.monitor()))
            add({[level] { return level->amount(); }, {}, level});
        if (const auto* const weighted = dynamic_cast<const TimeWeighted*>(object.monitor()))
            add({[weighted] { return weighted->value(); }, {}});
        if (const auto* const resource = dynamic_cast<const Resource*>(object.monitor())) {
            add({[resource] { return resource->in_use(); }, {", in use", ""}, nullptr, true});
            add({[resource] { return static_cast<double>(resource->waiting()); }, {", waiting", ""}});
        }
    }

    static void add_gauge(const Followed& level, Scene& scene) {
        constexpr double height = 30;
        if (scene.width == 0) return;
        double full = level.level->capacity();
        if (full == forever) full = 0;
        for (const Observation& step : level.series.steps) full = std::max(full, step.value);
        Scene::Gauge gauge{{0, scene.height, scene.width, height - 4}, level.series.name};
        for (const Observation& step : level.series.steps) {
            if (step.time <= scene.from) gauge.shares.clear();
            if (step.time <= scene.until) gauge.shares.push_back({step.time, full > 0 ? step.value / full : 0});
        }
        scene.gauges.push_back(std::move(gauge));
        scene.height += height;
    }

    World& world_;
    Time step_;
    std::vector<Recording::Series> plots_;
    std::vector<Followed> followed_;
    std::size_t objects_seen_ = 0;
};

}  // namespace

Recording Program::record(Simulation& sim) const {
    std::ostream nowhere{nullptr};
    const language::Code& code = *model_->code;
    const language::InstructionSearch clock{code, language::Effects::reads_clock};
    Time step = 0;
    for (const language::Plot& plot : code.plots) {
        if (step > 0 || !clock.first_in(code.routines[plot.routine])) continue;
        Simulation trial{sim.seed(), sim.replication()};
        trial.print_warnings(false);
        static_cast<void>(run(trial, nowhere));
        step = trial.now() / Plotter::steps;
    }
    std::shared_ptr<Plotter> plotter;
    const auto run_plotted = [&](Simulation& /*the same*/) {
        const std::shared_ptr<language::ModelInstance> instance =
            language::ModelInstance::prepare(*model_, sim, nowhere);
        World& world = instance->world();
        world.owns_the_run = world.is_recorded = true;
        instance->start();
        plotter = std::make_shared<Plotter>(world, step);
        after_each_event(sim, [plotter] { plotter->look(); });
        sim.run();
        return Figures{};
    };
    Recording recording = detail::record_trace(run_plotted, sim);
    plotter->add_to(recording);
    recording.time_unit = code.time_unit;
    if (const auto& dates = model_->dates; dates && !dates->start_text().empty()) {
        recording.start = dates->start();
        recording.time_unit = dates->unit_name();
    }
    return recording;
}

}  // namespace hawser
