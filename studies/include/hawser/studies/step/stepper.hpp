// Goes through a run of any model, event by event, forward and back.
#pragma once

#include <hawser/studies/experiment/replicate.hpp>
#include <iosfwd>
#include <optional>

namespace hawser {

/// Every move runs the model again from its start, so going back is exact, and a model needs no support for it. A move
/// takes as long as a run up to there. What cannot be reached leads to the last step. InputErrors pass.
class Stepper {
public:
    /// A run after so many events.
    struct Step {
        struct Said {
            Time time;
            std::string words;
        };

        std::uint64_t number = 0;
        Snapshot snapshot;
        /// What the last event did.
        Snapshot::Some<TraceEntry> story;
        /// The last hundred of what the model has observed or written, and how much that is in all.
        std::vector<Said> said;
        std::size_t said_count = 0;
        bool is_last = false;
        /// If the next event fails, why. The story is then of that one.
        std::string error;
    };

    /// How many events `to_time` and `to_line` look ahead at most.
    static constexpr std::uint64_t reach = 5'000'000;

    explicit Stepper(ModelRun model, std::uint64_t seed = 1, std::size_t replication = 0);

    [[nodiscard]] const Step& step() const { return step_; }
    void to_step(std::uint64_t number);
    void forward(std::uint64_t events = 1) { to_step(step_.number + std::min(events, UINT64_MAX - step_.number)); }
    void back(std::uint64_t events = 1) { to_step(step_.number - std::min(events, step_.number)); }
    /// Behind the last event up to and at that time.
    void to_time(Time time);
    /// The next event whose trace has that line. False, and no move, if there is none.
    bool to_line(unsigned line);

private:
    ModelRun model_;
    std::uint64_t seed_;
    std::size_t replication_;
    Step step_;
};

/// `source` is the model's text, if its lines are to be shown.
void write_step(std::ostream& out, const Stepper::Step& step, std::string_view source = {});

/// Runs the events at time 0 and no more. Gives the error if the model fails there, and else an empty text.
[[nodiscard]] std::string failure_at_start(const ModelRun& model, std::uint64_t seed);

}  // namespace hawser
