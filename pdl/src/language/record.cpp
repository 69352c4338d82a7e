// A run as the report draws it: what the trace shows, and the plots, levels and statistics, which it does not.
#include <cmath>
#include <hawser/engine/events/callbacks.hpp>
#include <hawser/pdl/language/program.hpp>
#include <hawser/studies/experiment/model.hpp>
#include <ostream>
#include "language/compile/search.hpp"
#include "language/run/interpreter.hpp"
#include "language/run/loaded.hpp"

namespace hawser {

namespace {

using language::Sort;
using language::Thing;
using language::Word;
using language::World;

constexpr std::size_t most_charts = 16;

/// Takes the plots and the things after each event.
class Plotter {
public:
    /// Plots that read the clock are also taken between events, in steps of this length.
    Plotter(World& world, Time step) : world_(world), step_(step) {
        for (const language::Plot& plot : world.code.plots) plots_.push_back({plot.name, plot.unit});
    }

    void look() {
        const Time now = world_.kernel.now;
        take_plots(now);
        const std::vector<language::Value>& things = world_.inventory.reported();
        for (; things_seen_ < things.size(); ++things_seen_) follow(things[things_seen_].as<Thing>());
        for (Followed& one : followed_)
            add_step(one.series, now, one.thing->ask(one.word, 0).value_or(language::Value{}).number());
        if (step_ == 0 || world_.kernel.stopping()) return;
        const Time next = world_.sim.next_time();
        for (auto k = static_cast<std::uint64_t>(now / step_) + 1; k < steps && static_cast<Time>(k) * step_ < next;
             ++k)
            take_plots(static_cast<Time>(k) * step_);
    }

    void add_to(Recording& recording) {
        std::vector<Recording::Series> series = std::move(plots_);
        for (Followed& one : followed_) {
            if (one.word == Word::amount) add_gauge(one, recording.scene);
            constexpr std::size_t a_blur = 1000;
            if (one.word != Word::in_use || one.series.steps.size() < a_blur) series.push_back(std::move(one.series));
        }
        recording.series.insert(recording.series.begin(), series.begin(), series.end());
        for (Recording::Sample& stays : recording.samples) stays.unit = world_.code.time_unit;
        for (const language::Value& value : world_.inventory.reported()) {
            const auto* const tally = dynamic_cast<const language::TallyThing*>(&value.as<Thing>());
            if (tally != nullptr && !tally->first_values.empty() && recording.samples.size() < 2 * most_charts)
                recording.samples.push_back({tally->name, tally->origin.unit, tally->first_values});
        }
    }

    static constexpr std::uint64_t steps = 4000;

private:
    struct Followed {
        const Thing* thing;
        Word word;
        Recording::Series series;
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

    void follow(const Thing& thing) {
        const auto add = [&](Word word, const std::string& suffix) {
            if (followed_.size() < most_charts)
                followed_.push_back({&thing, word, {thing.name + suffix, thing.origin.unit}});
        };
        if (thing.sort == Sort::level) add(Word::amount, "");
        if (thing.sort == Sort::time_weighted) add(Word::value, "");
        if (thing.sort == Sort::resource) {
            add(Word::in_use, ", in use");
            add(Word::waiting, ", waiting");
        }
    }

    static void add_gauge(const Followed& level, Scene& scene) {
        constexpr double height = 30;
        if (scene.width == 0) return;
        double full = level.thing->ask(Word::capacity, 0).value_or(language::Value{}).number();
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
    std::size_t things_seen_ = 0;
};

}  // namespace

Recording Program::record(Simulation& sim) const {
    std::ostream nowhere{nullptr};
    const language::Code& code = *setup_->code;
    const language::Search clock{code, language::reads_clock};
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
        const std::shared_ptr<language::Loaded> loaded = language::Loaded::prepare(*setup_, sim, nowhere);
        World& world = loaded->world();
        world.owns_the_run = world.is_recorded = true;
        loaded->start();
        plotter = std::make_shared<Plotter>(world, step);
        after_each_event(sim, [plotter] { plotter->look(); });
        sim.run();
        return Figures{};
    };
    Recording recording = detail::record_trace(run_plotted, sim);
    plotter->add_to(recording);
    recording.time_unit = code.time_unit;
    return recording;
}

}  // namespace hawser
