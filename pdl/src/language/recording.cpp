// Records a run for the report: what the trace shows, and besides that the plots, levels and statistics.
#include <cmath>
#include <hawser/engine/events/callbacks.hpp>
#include <hawser/pdl/language/program.hpp>
#include <hawser/pdl/resources/level.hpp>
#include <hawser/pdl/resources/resource.hpp>
#include <hawser/studies/experiment/model.hpp>
#include <ostream>
#include "flows/flow_node.hpp"
#include "language/compile/instruction_search.hpp"
#include "language/run/interpreter.hpp"
#include "language/run/model_instance.hpp"

namespace hawser {

namespace {

using language::BuiltinObject;
using language::World;

constexpr std::size_t most_charts = 16;

bool plots_clock(const language::Code& code) {
    const language::InstructionSearch clock{code, language::Effects::reads_clock};
    return std::ranges::any_of(code.plots, [&](const language::Plot& plot) {
        return clock.first_in(code.routines[plot.routine]).has_value();
    });
}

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
        take_objects(now);
        if ((step_ == 0 && !has_ramps()) || world_.kernel.stopping()) return;
        const Time next = world_.sim.next_time();
        for (auto k = static_cast<std::uint64_t>(step_ > 0 ? now / step_ : steps) + 1;
             k < steps && static_cast<Time>(k) * step_ < next; ++k)
            take_plots(static_cast<Time>(k) * step_);
        if (!has_ramps() || next == now || next == forever) return;
        take_plots(next);  // As they will be just before the next event.
        take_objects(next);
    }

    void add_to(Recording& recording) {
        std::vector<Recording::Series> series = std::move(plots_);
        for (Followed& one : followed_) {
            if (one.level != nullptr) add_gauge(one, recording.scene);
            constexpr std::size_t most_legible = 1000;
            if (!one.is_usage || one.series.steps.size() < most_legible) series.push_back(std::move(one.series));
        }
        if (has_ramps()) recording.ramps.clear();  // The trace shows the same levels, but not their units.
        std::vector<Recording::Series>& charts = has_ramps() ? recording.ramps : recording.series;
        charts.insert(charts.begin(), series.begin(), series.end());
        world_.positions.add_picture_to(recording.scene);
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
        std::function<double(Time)> read;
        Recording::Series series;
        const Level* level = nullptr;
        bool is_usage = false;  ///< The series is the usage of a resource.
    };

    /// With flows, any value may move between events. All series then have a point on either side of each event.
    [[nodiscard]] bool has_ramps() const { return world_.flows.are_in_model; }

    void add_step(Recording::Series& series, Time time, double value) const {
        constexpr std::size_t most_steps = 2'000'000;
        std::vector<Observation>& taken = series.steps;
        if (has_ramps()) {
            if (std::isfinite(value) && taken.size() < most_steps) detail::add_corner(series, {time, value});
            return;
        }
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

    void take_objects(Time time) {
        for (Followed& one : followed_) add_step(one.series, time, one.read(time));
    }

    void follow(const BuiltinObject& object) {
        const auto add = [&](Followed one) {
            one.series = {object.full_name + one.series.name, one.series.name.empty() ? object.origin.unit : ""};
            if (followed_.size() < most_charts) followed_.push_back(std::move(one));
        };
        if (const auto* const level = dynamic_cast<const Level*>(object.monitor()))
            add({[level](Time time) { return detail::LevelNode::amount_of(*level).at(time); }, {}, level});
        if (const auto* const weighted = dynamic_cast<const TimeWeighted*>(object.monitor()))
            add({[weighted](Time) { return weighted->value(); }, {}});
        if (const auto* const conduit = dynamic_cast<const Conduit*>(object.monitor()))
            add({[conduit](Time) { return conduit->rate(); }, {", rate", ""}});
        if (const auto* const resource = dynamic_cast<const Resource*>(object.monitor())) {
            add({[resource](Time) { return resource->in_use(); }, {", in use", ""}, nullptr, true});
            add({[resource](Time) { return static_cast<double>(resource->waiting()); }, {", waiting", ""}});
        }
    }

    void add_gauge(const Followed& level, Scene& scene) const {
        constexpr double height = 30;
        if (scene.width == 0) return;
        double full = level.level->capacity();
        if (full == forever) full = 0;
        for (const Observation& step : level.series.steps) full = std::max(full, step.value);
        Scene::Gauge gauge{{0, scene.height, scene.width, height - 4}, level.series.name};
        const Observation* last = nullptr;
        for (const Observation& step : level.series.steps) {
            const Observation from = last != nullptr ? *last : step;
            last = &step;
            if (from.time > scene.until) break;
            // A gauge moves in steps, so a slope becomes a step for each fiftieth of the gauge.
            const double parts = has_ramps() && full > 0 ? std::ceil(50 * std::abs(step.value - from.value) / full) : 0;
            for (auto left = static_cast<int>(std::max(parts - 1, 0.0)); left >= 0; --left) {
                const double back = left > 0 ? left / parts : 0;
                const Time time = std::lerp(step.time, from.time, back);
                if (time <= scene.from) gauge.shares.clear();
                if (time <= scene.until)
                    gauge.shares.push_back({time, full > 0 ? std::lerp(step.value, from.value, back) / full : 0});
            }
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

std::function<void(Recording&)> Program::Instance::plot(double length) const {
    World& world = instance_->world();
    world.is_recorded = true;
    world.positions.picture.emplace();
    const auto plotter = std::make_shared<Plotter>(world, plots_clock(world.code) ? length / Plotter::steps : 0);
    after_each_event(world.sim, [plotter] { plotter->look(); });
    return [plotter](Recording& recording) { plotter->add_to(recording); };
}

Recording Program::record(Simulation& sim) const {
    std::ostream nowhere{nullptr};
    const language::Code& code = *model_->code;
    Time length = 0;
    if (plots_clock(code)) {
        Simulation trial{sim.seed(), sim.replication()};
        trial.print_warnings(false);
        static_cast<void>(run(trial, nowhere));
        length = trial.now();
    }
    std::function<void(Recording&)> add_plots;
    const auto run_plotted = [&](Simulation& /*the same*/) {
        const Instance instance = prepare_in(sim, nowhere);
        add_plots = instance.plot(length);
        instance.start();
        instance.run();
        return Figures{};
    };
    Recording recording = detail::record_trace(run_plotted, sim);
    add_plots(recording);
    recording.time_unit = code.time_unit;
    if (const auto& scale = model_->dates; scale && dates()) {
        recording.start = scale->start();
        recording.time_unit = scale->unit_name();
    }
    return recording;
}

std::optional<Dates> Program::dates() const {
    const std::optional<language::DateScale>& scale = model_->dates;
    if (!scale || scale->start_text().empty()) return std::nullopt;
    return Dates{scale->start(), scale->seconds_per_unit()};
}

}  // namespace hawser
