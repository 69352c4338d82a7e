// Steps through a run of any model, event by event, forward and back.
#pragma once

#include <hawser/studies/experiment/replicate.hpp>
#include <iosfwd>
#include <map>
#include <optional>

namespace hawser {

/// Every move reruns the model from its start, so going back is exact and needs no support from the model. A move takes
/// as long as a run up to that point. A move beyond the end leads to the last step. InputErrors propagate.
class Stepper {
public:
    /// The state of a run after `number` events.
    struct Step {
        struct Said {
            Time time;
            std::string words;
        };

        std::uint64_t number = 0;
        Snapshot snapshot;
        /// What the last event did.
        Snapshot::Some<TraceEntry> story;
        /// The model's last hundred observations or written lines. `said_count` counts all of them.
        std::vector<Said> said;
        std::size_t said_count = 0;
        bool is_last = false;
        /// The error of the next event, if that event fails. `story` then describes the failing event.
        std::string error;

        struct Transition {
            Action kind = Action::internal;
            bool has_sent = false;
        };
        /// Those that atomics made in the last event, by path.
        std::map<std::string, Transition> transitions{};
        /// "λ, δint", "δext" or an empty text. λ is named only if it has sent something.
        [[nodiscard]] std::string functions_of(const std::string& path) const;
    };

    /// How many events `to_time` and `to_line` look ahead at most.
    static constexpr std::uint64_t reach = 5'000'000;

    explicit Stepper(ModelRun model, std::uint64_t seed = 1, std::size_t replication = 0);

    [[nodiscard]] const Step& step() const { return step_; }
    void to_step(std::uint64_t number);
    void forward(std::uint64_t events = 1) { to_step(step_.number + std::min(events, UINT64_MAX - step_.number)); }
    void back(std::uint64_t events = 1) { to_step(step_.number - std::min(events, step_.number)); }
    /// Moves past the last event at or before `time`.
    void to_time(Time time);
    /// Moves to the next event that runs the line. Returns false, and stays, if there is no such event. `file` is
    /// spelled as in the trace's sites; without it, the line may be in any file.
    bool to_line(unsigned line, std::string_view file = {});

private:
    ModelRun model_;
    std::uint64_t seed_;
    std::size_t replication_;
    Step step_;
};

/// Pass the model's text as `source` to show its lines.
void write_step(std::ostream& out, const Stepper::Step& step, std::string_view source = {});
/// For a model in several files: `source_of` gives the text of a site's file.
void write_step(std::ostream& out, const Stepper::Step& step, const std::function<std::string_view(Site)>& source_of);

/// Runs only the events at time 0. Returns the error if the model fails there, and else an empty text.
[[nodiscard]] std::string failure_at_start(const ModelRun& model, std::uint64_t seed);

}  // namespace hawser
