// Implements each move of the stepper by replaying the run.
#include <hawser/engine/events/callbacks.hpp>
#include <hawser/engine/simulation/probe.hpp>
#include <hawser/studies/step/stepper.hpp>
#include <set>

namespace hawser {

namespace {

/// A rerun of the model, which stops as soon as a test says so.
class Replay final : TraceSink {
public:
    /// Called before the first event and after each event. True stops the replay.
    using StopTest = std::function<bool(Replay&)>;

    Replay(std::uint64_t seed, std::size_t replication) : sim(seed, replication) { sim.print_warnings(false); }
    ~Replay() override { sim.trace_to(nullptr); }

    /// Returns false if the run ended before the test stopped it.
    bool run(const ModelRun& model, const StopTest& should_stop) {
        struct StopReplay {};
        bool has_stopped = false;
        const auto test_for_stop = [&] {
            has_stopped = should_stop(*this);
            if (has_stopped) throw StopReplay{};
            story = {};
            transitions.clear();
            senders_.clear();
        };
        // The test runs after the model's own observers, and so sees what they schedule.
        before_run(sim, [&, is_first = true]() mutable {
            if (!std::exchange(is_first, false)) return;
            before_run(sim, [&] {
                if (events == 0) test_for_stop();
            });
            after_each_event(sim, [&] {
                ++events;
                test_for_stop();
            });
        });
        try {
            static_cast<void>(model(sim));
        } catch (const InputError&) {
            throw;
        } catch (const std::exception& failure) {
            if (!has_stopped) error = failure.what();
        }
        return has_stopped;
    }

    void start_tracing() { sim.trace_to(this); }

    std::uint64_t events = 0;
    // Since the last test:
    Snapshot::Some<TraceEntry> story;
    std::map<std::string, Stepper::Step::Transition> transitions;

    unsigned wanted_line = 0;
    std::string_view wanted_file;
    bool has_passed_line = false;
    std::string error;
    const std::shared_ptr<detail::Probe> probe = std::make_shared<detail::Probe>();
    const detail::ProbeScope scope{probe};
    Simulation sim;

private:
    void note_transition(const TraceEntry& entry) {
        // An adapted element may have the name of its adapter, and sends from its process.
        const bool is_of_process = detail::running_kernel != nullptr && detail::running_kernel->current != nullptr;
        if (entry.action == Action::output && !is_of_process) senders_.insert(entry.subject);
        if (entry.action == Action::internal || entry.action == Action::external || entry.action == Action::confluent)
            transitions[entry.subject] = {entry.action, senders_.contains(entry.subject)};
    }

    void record(const TraceEntry& entry) override {
        note_transition(entry);
        const TraceEntry* const last = story.first.empty() ? nullptr : &story.first.back();
        const bool repeats = last != nullptr && entry.action == Action::line && last->action == Action::line &&
                             last->site.line == entry.site.line && last->site.file == entry.site.file &&
                             last->subject == entry.subject;
        if (!repeats) story.add([&] { return entry; });
        const bool is_wanted = entry.site.line == wanted_line &&
                               (wanted_file.empty() || (entry.site.file != nullptr && entry.site.file == wanted_file));
        // A process that resumes is already past the line at which it waited.
        has_passed_line =
            has_passed_line || (is_wanted && entry.action != Action::activate && entry.action != Action::event);
    }

    std::set<std::string> senders_;
};

}  // namespace

std::string failure_at_start(const ModelRun& model, std::uint64_t seed) {
    Replay replay{seed, 0};
    replay.run(model, [](Replay& at) {
        const Time next = at.sim.next_time();
        return at.sim.now() > 0 || (next > 0 && next != forever && !detail::kernel_of(at.sim).stopping());
    });
    return replay.error;
}

std::string Stepper::Step::functions_of(const std::string& path) const {
    const auto found = transitions.find(path);
    if (found == transitions.end()) return {};
    const auto [kind, has_sent] = found->second;
    return std::string{has_sent ? "λ, " : ""} +
           (kind == Action::internal ? "δint" : (kind == Action::external ? "δext" : "δcon"));
}

Stepper::Stepper(ModelRun model, std::uint64_t seed, std::size_t replication)
    : model_(std::move(model)), seed_(seed), replication_(replication) {
    to_step(0);
}

void Stepper::to_step(std::uint64_t number) {
    constexpr std::size_t most_said = 100;
    Step found;
    const auto trim_output = [&](std::size_t beyond) {
        if (found.said.size() > beyond) found.said.erase(found.said.begin(), found.said.end() - most_said);
    };
    Replay replay{seed_, replication_};
    const auto hear = [&](Time time, std::string words) {
        ++found.said_count;
        found.said.push_back({time, std::move(words)});
        trim_output(2 * most_said);
    };
    replay.sim.listen(hear);
    replay.probe->on_file_line = [&](Time time, const std::string& file, const std::string& line) {
        hear(time, line + " (to " + file + ")");
    };
    const bool is_reached = replay.run(model_, [&](Replay& at) {
        if (at.events + 1 == number) at.start_tracing();
        if (at.events < number) return false;
        found.is_last = detail::kernel_of(at.sim).stopping() || at.sim.next_time() == forever;
        found.snapshot = at.sim.snapshot();
        return true;
    });
    replay.sim.listen({});
    trim_output(most_said);
    found.number = replay.events;
    found.story = std::move(replay.story);
    found.transitions = std::move(replay.transitions);
    if (is_reached || number == 0) {
        found.is_last = found.is_last || !is_reached;
        found.error = replay.error;
        step_ = std::move(found);
    } else if (replay.error.empty()) {
        to_step(replay.events);
        step_.is_last = true;
    } else if (number > replay.events + 1) {
        to_step(replay.events + 1);
    } else {
        // A condition fails when it is evaluated, which may be for the snapshot.
        to_step(number - 1);
        if (!step_.error.empty()) return;
        found.number = step_.number;
        found.snapshot = std::move(step_.snapshot);
        found.is_last = true;
        found.error = replay.error;
        step_ = std::move(found);
    }
}

void Stepper::to_time(Time time) {
    Replay replay{seed_, replication_};
    replay.run(model_, [&](Replay& at) { return at.sim.next_time() > time || at.events >= step_.number + reach; });
    to_step(replay.events + (replay.error.empty() ? 0 : 1));
}

bool Stepper::to_line(unsigned line, std::string_view file) {
    Replay replay{seed_, replication_};
    replay.wanted_line = line;
    replay.wanted_file = file;
    const bool has_stopped = replay.run(model_, [&](Replay& at) {
        if (at.events == step_.number) at.start_tracing();
        return at.has_passed_line || at.events >= step_.number + reach;
    });
    if (replay.has_passed_line) to_step(replay.events + (has_stopped ? 0 : 1));
    return replay.has_passed_line;
}

}  // namespace hawser
