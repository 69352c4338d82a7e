#include "language/run/loaded.hpp"
#include <algorithm>
#include <hawser/studies/output/file_use.hpp>
#include <set>
#include <stdexcept>
#include "language/run/interpreter.hpp"

namespace hawser::language {

/// Older than the model's elements, so the simulation destroys it after them. Its process keeps the times of the run.
class Loaded::Steward final : public SimElement {
public:
    explicit Steward(std::shared_ptr<Loaded> loaded) : loaded_(std::move(loaded)) {}
    ~Steward() override { loaded_->steward_ = nullptr; }

private:
    // It is no part of the model, so reports shall not show it.
    void sleep(Time time) {
        const Untraced untraced{loaded_->world_->kernel};
        detail::Sleep{time, once_settled}.suspend(detail::Control::kernel(*this), {});
    }

    // The scan of activities has the same priority, and is part of the instant.
    Process let_activities_begin() {
        const World& world = *loaded_->world_;
        if (world.code.activities.empty()) co_return;
        for (std::uint64_t begun = UINT64_MAX; begun != world.agenda.activities_begun();) {
            begun = world.agenda.activities_begun();
            sleep(0);
            co_await std::suspend_always{};
        }
    }

    Process process() override {
        co_await let_activities_begin();
        if (!std::exchange(loaded_->warmed_up_, true)) {
            sim().reset_statistics();
            trace_note("the warm-up is over", {});
            const Time length = loaded_->setting(length_global);
            if (length == forever) co_return;
            sleep(length);
            co_await std::suspend_always{};
            co_await let_activities_begin();
        }
        loaded_->cut_off_ = true;
        sim().stop();
    }
    [[nodiscard]] std::string default_name() const override { return "Run"; }

    std::shared_ptr<Loaded> loaded_;
};

/// Older than the model's events and DEVS models, so the simulation disposes of it after them.
class Loaded::Keeper final : public detail::Belonging {
public:
    explicit Keeper(std::shared_ptr<Loaded> loaded) : loaded_(std::move(loaded)) {}
    ~Keeper() override { loaded_->world_->close(); }

private:
    std::shared_ptr<Loaded> loaded_;
};

void require_run_setting(Index global, Time value) {
    if (global == warmup_global && (value < 0 || value == forever)) {
        throw InputError(fmt::format("run.warmup is {}; give a finite time of 0 or more", format_number(value)));
    }
    if (global == length_global && value <= 0) {
        throw InputError(fmt::format("run.length is {}; give a time above 0", format_number(value)));
    }
}

std::shared_ptr<Loaded> Loaded::prepare(const Setup& setup, Simulation& sim, std::ostream& out) {
    auto loaded = std::make_shared<Loaded>();
    {
        const Untraced untraced{detail::kernel_of(sim)};
        loaded->steward_ = &sim.create<Steward>(loaded);
        loaded->world_.emplace(setup, sim, out);
        detail::kernel_of(sim).belongings.push(*new Keeper(loaded));
        detail::Control::excuse_from_starting(*loaded->steward_);
        detail::Control::excuse_from_starting(*loaded->world_->main().element);  // The world knows the classes.
    }
    try {
        Interpreter::run_at_once(*loaded->world_, setup.code->set_parameters);
    } catch (const ModelError& error) {
        Diagnostic cause = diagnostics_of(error).front();
        cause.message.insert(0, "a Parameter cannot be computed: ");
        throw InputError(cause);
    }
    for (const Index global : {warmup_global, length_global}) require_run_setting(global, loaded->setting(global));
    return loaded;
}

void Loaded::require_data_files(Files which) {
    Diagnostics diagnostics{world_->code.source};
    for (const DataSource& source : world_->code.data_sources) {
        if (which == Files::fixed && source.parameter != no_index) continue;
        if (const auto problem = problem_with_data_file(world_->path_of(source), world_->files()))
            diagnostics.add(source.span, *problem);
    }
    const bool writes = world_->out.rdbuf() != nullptr;
    FileUse use;
    if (!world_->code.written_files.empty()) {
        use.keep(world_->code.source.file(), "the model or its data");
        for (const DataSource& source : world_->code.data_sources)
            use.keep(world_->path_of(source), "the model or its data");
    }
    // Those of the first replication too, since "log.2.csv" may be one of them.
    for (const std::uint64_t replication : std::set<std::uint64_t>{0, writes ? world_->sim.replication() : 0}) {
        std::set<std::filesystem::path> seen;
        for (const DataSource& target : world_->code.written_files) {
            if (which == Files::fixed && target.parameter != no_index) continue;
            const std::filesystem::path path = WrittenFiles::name_in(world_->path_of(target), replication);
            std::optional<std::string> problem = WrittenFiles::problem_with(path);
            if (!problem && seen.insert(target_of(path)).second)
                problem = use.write(path, "a file of the first replication");
            if (problem) diagnostics.add(target.span, (replication > 0 ? path.string() + ": " : "") + *problem);
        }
    }
    diagnostics.throw_if_any();
}

void Loaded::start() {
    require_data_files(Files::all);
    const Code& code = world_->code;
    // A run whose lines go nowhere is one of many, or a repeat, and leaves the files alone too.
    if (world_->out.rdbuf() != nullptr) world_->written_files.open(files_written_by(world_->sim.replication()));
    world_->create_global_sets();
    Interpreter::run_at_once(*world_, code.set_globals);
    const Instruction& first = code.instructions[code.routines[code.classes[main_class].process].start];
    world_->main().element->start(Site{code.source.file().c_str(), first.line});

    warmed_up_ = setting(warmup_global) == 0;
    const Time first_duty = warmed_up_ ? setting(length_global) : setting(warmup_global);
    if (first_duty != forever) steward_->start(world_->began + first_duty, once_settled, {});
    world_->agenda.add_activities();
}

std::vector<std::filesystem::path> Loaded::files_written_by(std::uint64_t replication) const {
    std::vector<std::filesystem::path> paths;
    paths.reserve(world_->code.written_files.size());
    for (const DataSource& target : world_->code.written_files)
        paths.push_back(WrittenFiles::name_in(world_->path_of(target), replication));
    return paths;
}

World& Loaded::world() {
    if (steward_ == nullptr) throw std::logic_error("the model's simulation is gone; ask before destroying it");
    return *world_;
}

Figures Loaded::figures() {
    Interpreter::run_at_once(world(), world().code.report_kpis);
    world_->written_files.flush();
    world_->doubt_sums();
    std::set<Index> waits;
    for (const Element* const element : world_->elements()) {
        if (element->status() == Status::waiting && waits.insert(element->interpreter->position()).second)
            element->interpreter->doubt_hopeless_wait();
    }
    Figures figures = world_->figures();
    add_warnings(figures);
    return figures;
}

void Loaded::add_warnings(Figures& figures) {
    if (!warmed_up_) figures.warn("the run ended before its warm-up was over, so the statistics include the warm-up");
    const SimElement& main = *world_->main().element;
    if (world_->finished || main.status() == Status::finished || world_->kernel.running()) return;
    const Site site = detail::Control::site(main);
    if (main.status() != Status::scheduled && world_->sim.next_time() == forever) {
        const std::vector<Waiter> waiters = world_->sim.waiting();
        const auto own = std::ranges::find(waiters, main.name(), &Waiter::element);
        figures.warn({"nothing was left to happen, but " + (own != waiters.end() ? own->text() : "Main still waits"),
                      own != waiters.end() ? own->site : Site{}});
    } else if (cut_off_) {
        const Code& code = world_->code;
        const Routine& routine = code.routines[code.classes[main_class].process];
        // A loop around the wait has had its turns.
        unsigned last_line = site.line;
        for (Index at = routine.start; at < routine.end; ++at) {
            const Instruction& one = code.instructions[at];
            const bool goes_back = (one.op == Op::jump || one.op == Op::loop_again) && one.index < at;
            if (!goes_back || one.line > site.line) continue;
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
