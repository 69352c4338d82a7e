#include "language/run/model_instance.hpp"
#include <algorithm>
#include <set>
#include <stdexcept>
#include "language/run/interpreter.hpp"
#include "language/run/wake_time_search.hpp"

namespace hawser::language {

/// Its process ends the warm-up and the run.
class ModelInstance::RunController final : public SimElement {
public:
    explicit RunController(ModelInstance& instance) : instance_(&instance) {}

private:
    // The controller is no part of the model, so reports must not show it.
    void sleep(Time time) {
        const TraceSuspension suspension{instance_->world_->kernel};
        detail::Sleep{time, once_settled}.suspend(detail::Control::kernel(*this), {});
    }

    // The scan of activities has the same priority, and is part of the instant.
    Process let_activities_begin() {
        const World& world = *instance_->world_;
        if (world.code.activities.empty()) co_return;
        for (std::uint64_t begun = UINT64_MAX; begun != world.events.activities_begun();) {
            begun = world.events.activities_begun();
            sleep(0);
            co_await std::suspend_always{};
        }
    }

    Process process() override {
        co_await let_activities_begin();
        if (!std::exchange(instance_->warmed_up_, true)) {
            sim().reset_statistics();
            trace_note("the warm-up is over", {});
            const Time length = instance_->setting(length_global);
            if (length == forever) co_return;
            sleep(length);
            co_await std::suspend_always{};
            co_await let_activities_begin();
        }
        instance_->cut_off_ = true;
        sim().stop();
    }
    [[nodiscard]] std::string default_name() const override { return "Run"; }

    ModelInstance* instance_;
};

/// Keeps the World alive for the model's elements, events and DEVS models, which the simulation destroys first.
class ModelInstance::WorldOwner final : public detail::OwnedBySimulation {
public:
    explicit WorldOwner(std::shared_ptr<ModelInstance> instance) : instance_(std::move(instance)) {}
    ~WorldOwner() override {
        instance_->controller_ = nullptr;
        instance_->world_->close();
    }

private:
    std::shared_ptr<ModelInstance> instance_;
};

void require_run_setting(Index global, Time value) {
    if (global == warmup_global && (value < 0 || value == forever)) {
        throw InputError(fmt::format("run.warmup is {}; give a finite time of 0 or more", format_number(value)));
    }
    if (global == length_global && value <= 0) {
        throw InputError(fmt::format("run.length is {}; give a time above 0", format_number(value)));
    }
}

std::shared_ptr<ModelInstance> ModelInstance::prepare(const ConfiguredModel& model, Simulation& sim,
                                                      std::ostream& out) {
    auto instance = std::make_shared<ModelInstance>();
    detail::kernel_of(sim).speaks_pdl = true;
    {
        const TraceSuspension suspension{detail::kernel_of(sim)};
        instance->controller_ = &sim.create<RunController>(*instance);
        instance->world_.emplace(model, sim, out);
        detail::kernel_of(sim).owned_objects.push(*new WorldOwner(instance));
        detail::Control::allow_unstarted(*instance->controller_);
        detail::Control::allow_unstarted(*instance->world_->main().element);  // The world knows the classes.
    }
    try {
        Interpreter::run_at_once(*instance->world_, model.code->set_parameters);
    } catch (const ModelError& error) {
        Diagnostic cause = diagnostics_of(error).front();
        cause.message.insert(0, "a Parameter cannot be computed: ");
        throw InputError(cause);
    }
    instance->world_->fused_code = fuse(*instance->world_);
    for (const Index global : {warmup_global, length_global}) require_run_setting(global, instance->setting(global));
    return instance;
}

void ModelInstance::start() {
    world_->files.check(ModelFiles::Which::all);
    world_->files.read_distributions();
    const Code& code = world_->code;
    // A run without an output stream is part of a study, or a repeat, and writes no files either.
    if (world_->out.rdbuf() != nullptr) world_->files.open_for_writing();
    world_->create_global_sets();
    Interpreter::run_at_once(*world_, code.set_globals);
    world_->has_globals = true;
    world_->initialise_elements();
    const Index main = code.classes[main_class].process;
    if (main != no_index) world_->main().element->start(code.instructions[code.routines[main].start].site());

    warmed_up_ = code.is_guest || setting(warmup_global) == 0;
    const Time first_event = warmed_up_ ? setting(length_global) : setting(warmup_global);
    if (first_event != forever && !code.is_guest) controller_->start(world_->began + first_event, once_settled, {});
    world_->events.add_activities();
}

World& ModelInstance::world() {
    if (controller_ == nullptr) throw std::logic_error("the model's simulation is gone; ask before destroying it");
    return *world_;
}

Figures ModelInstance::figures() {
    Interpreter::run_at_once(world(), world().code.report_kpis);
    world_->files.flush();
    world_->results.warn_of_sums();
    std::set<Index> waits;
    for (const Object* const object : world_->objects.elements()) {
        Interpreter* const waiting = object->element->status() == Status::waiting ? object->interpreter : nullptr;
        if (waiting != nullptr && waits.insert(waiting->position()).second) warn_if_time_never_comes(*waiting);
    }
    Figures figures = world_->results.figures();
    add_warnings(figures);
    return figures;
}

void ModelInstance::add_warnings(Figures& figures) {
    if (!warmed_up_) figures.warn("the run ended before its warm-up was over, so the statistics include the warm-up");
    const SimElement& main = *world_->main().element;
    if (world_->finished || world_->code.is_guest || main.status() == Status::finished || world_->kernel.running())
        return;
    const Site site = detail::Control::site(main);
    if (main.status() != Status::scheduled && world_->sim.next_time() == forever) {
        const std::vector<Waiter> waiters = world_->sim.waiting();
        const auto own = std::ranges::find(waiters, main.name(), &Waiter::element);
        figures.warn({"nothing was left to happen, but " + (own != waiters.end() ? own->text() : "Main still waits"),
                      own != waiters.end() ? own->site : Site{}});
    } else if (cut_off_) {
        const Code& code = world_->code;
        const Routine& routine = code.routines[code.classes[main_class].process];
        const Interpreter* const waiting = world_->main().interpreter;
        const unsigned line = waiting != nullptr ? waiting->outermost_line() : site.line;
        // The lines of a loop around the wait have run already.
        unsigned last_line = line;
        for (Index at = routine.start; at < routine.end; ++at) {
            const Instruction& one = code.instructions[at];
            const bool goes_back = (one.op == Op::jump || one.op == Op::loop_again) && one.index < at;
            if (!goes_back || one.line > line) continue;
            for (Index inside = one.index; inside < at; ++inside)
                last_line = std::max(last_line, code.instructions[inside].line);
        }
        const auto lost = [&](const Instruction& one) {
            return one.line > last_line && (one.op == Op::write || one.op == Op::report || one.op == Op::write_to);
        };
        if (std::any_of(code.instructions.begin() + routine.start, code.instructions.begin() + routine.end, lost)) {
            figures.warn(
                {fmt::format("run.length ended the run while Main waited ({}), before its Write and Report lines; "
                             "a KPI in the Definition Section is computed in any case",
                             site.text()),
                 site});
        }
    } else if (world_->sim.next_time() == forever) {
        figures.warn({fmt::format("nothing was left to happen, but Main ({}) waits for ever", site.text()), site});
    }
}

}  // namespace hawser::language
