#include <hawser/engine/events/callbacks.hpp>
#include <hawser/studies/step/stepper.hpp>

namespace hawser {

namespace {

/// One run, which is left as soon as it has shown what is wanted.
class Replay final : TraceSink {
public:
    /// Asked before the first event and after each. True leaves the run.
    using Look = std::function<bool(Replay&)>;

    Replay(std::uint64_t seed, std::size_t replication) : sim(seed, replication) { sim.print_warnings(false); }
    ~Replay() override { sim.trace_to(nullptr); }

    /// False if the run ended first.
    bool run(const ModelRun& model, const Look& look) {
        struct Leave {};
        bool has_left = false;
        const auto ask = [&] {
            has_left = look(*this);
            if (has_left) throw Leave{};
            story = {};
        };
        // Behind the model's own observers, so that what they schedule is seen.
        before_run(sim, [&, is_first = true]() mutable {
            if (!std::exchange(is_first, false)) return;
            before_run(sim, [&] {
                if (events == 0) ask();
            });
            after_each_event(sim, [&] {
                ++events;
                ask();
            });
        });
        try {
            static_cast<void>(model(sim));
        } catch (const InputError&) {
            throw;
        } catch (const std::exception& failure) {
            if (!has_left) error = failure.what();
        }
        return has_left;
    }

    void start_tracing() { sim.trace_to(this); }

    std::uint64_t events = 0;
    Snapshot::Some<TraceEntry> story;  ///< Since the last look.
    unsigned wanted_line = 0;
    bool has_passed_line = false;
    std::string error;
    Simulation sim;

private:
    void record(const TraceEntry& entry) override {
        const TraceEntry* const last = story.first.empty() ? nullptr : &story.first.back();
        const bool repeats = last != nullptr && entry.action == Action::line && last->action == Action::line &&
                             last->site.line == entry.site.line && last->subject == entry.subject;
        if (!repeats) story.add([&] { return entry; });
        // A process that goes on is behind the line at which it waited.
        has_passed_line = has_passed_line || (entry.site.line == wanted_line && entry.action != Action::activate &&
                                              entry.action != Action::event);
    }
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

Stepper::Stepper(ModelRun model, std::uint64_t seed, std::size_t replication)
    : model_(std::move(model)), seed_(seed), replication_(replication) {
    to_step(0);
}

void Stepper::to_step(std::uint64_t number) {
    constexpr std::size_t most_said = 100;
    Step found;
    const auto forget_early_words = [&](std::size_t beyond) {
        if (found.said.size() > beyond) found.said.erase(found.said.begin(), found.said.end() - most_said);
    };
    Replay replay{seed_, replication_};
    replay.sim.listen([&](Time time, std::string words) {
        ++found.said_count;
        found.said.push_back({time, std::move(words)});
        forget_early_words(2 * most_said);
    });
    const bool is_reached = replay.run(model_, [&](Replay& at) {
        if (at.events + 1 == number) at.start_tracing();
        if (at.events < number) return false;
        found.is_last = detail::kernel_of(at.sim).stopping() || at.sim.next_time() == forever;
        found.snapshot = at.sim.snapshot();
        return true;
    });
    replay.sim.listen({});
    forget_early_words(most_said);
    found.number = replay.events;
    found.story = std::move(replay.story);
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
        // A condition that fails does so when it is looked at, which may be for the snapshot.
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

bool Stepper::to_line(unsigned line) {
    Replay replay{seed_, replication_};
    replay.wanted_line = line;
    const bool has_left = replay.run(model_, [&](Replay& at) {
        if (at.events == step_.number) at.start_tracing();
        return at.has_passed_line || at.events >= step_.number + reach;
    });
    if (replay.has_passed_line) to_step(replay.events + (has_left ? 0 : 1));
    return replay.has_passed_line;
}

}  // namespace hawser
