// The state of one model in one simulation: its global variables, and the parts that keep the rest.
#pragma once

#include "language/run/devs_components.hpp"
#include "language/run/event_scheduler.hpp"
#include "language/run/fused_instruction.hpp"
#include "language/run/model_files.hpp"
#include "language/run/object_factory.hpp"
#include "language/run/object_pool.hpp"
#include "language/run/positions.hpp"
#include "language/run/run_results.hpp"
#include "language/run/slow_lines.hpp"
#include "language/run/started_flows.hpp"
#include "language/run/wait_groups.hpp"
#include "language/run/watchdog.hpp"

namespace hawser::language {

/// A checked model with the user's choices for its parameters: all that a run starts from.
struct ConfiguredModel {
    struct Choice {
        Literal value;  ///< The text of a distribution stands here too.
        std::optional<Distribution> distribution;
    };

    std::shared_ptr<const Code> code;
    std::map<Index, Choice> choices;  ///< By position in Code::globals.
    text::Files files;
    std::optional<DateScale> dates = code->dates;  ///< With the start that the user has set.
    bool reads_data = true;  ///< False if only the Parameters are wanted, whose files may yet be replaced.
};

/// Switches the trace off while it lives.
class TraceSuspension : detail::Pinned {
public:
    explicit TraceSuspension(detail::Kernel& kernel)
        : kernel_(kernel), tracer_(std::exchange(kernel.tracer, nullptr)) {}
    ~TraceSuspension() { kernel_.tracer = tracer_; }

private:
    detail::Kernel& kernel_;
    TraceSink* tracer_;
};

/// A World must outlive the elements that it creates.
class World final : Monitor {
public:
    /// Only Main exists at first, and no routine has run.
    World(ConfiguredModel configured, Simulation& simulation, std::ostream& output);

    struct Global {
        Value value;
        Signal signal;
    };
    struct SampleState {
        std::optional<Stream> stream;
        std::vector<Value> arguments;  ///< The arguments of the distribution in `made`.
        Value made;
    };

    const ConfiguredModel model;
    const Code& code;
    Simulation& sim;
    detail::Kernel& kernel;
    std::ostream& out;
    const Time began;
    ObjectPool objects;  // Declared before all values, since a built-in object needs the pool when it is destroyed.

    std::vector<Value> constants;
    std::vector<Global> globals;
    std::vector<FusedInstruction> fused_code;  ///< Empty until the Parameters have their values.
    std::vector<SampleState> draws;
    std::vector<double> scratch;       ///< For the arguments of a function.
    std::vector<int> failed_searches;  ///< Per condition: how often no wake time was found.
    bool finished = false;             ///< Main has ended the run.
    bool owns_the_run = false;         ///< No C++ code will end the run.
    bool has_started_others = false;   ///< A process, event or DEVS model other than Main has been set going.
    bool is_recorded = false;
    std::size_t shapes_drawn = 0;
    bool has_globals = false;  ///< The globals have their first values.

    // For RunningModel:
    std::map<std::string, Index> host_classes;
    std::vector<Value> uninitialised;  ///< New elements. Their first values may need the globals.
    std::vector<std::shared_ptr<RuleRunner>> rules;
    std::map<const Monitor*, Value> borrowed;  ///< The objects that stand for resources and levels of C++ code.

    ObjectFactory factory{*this};
    EventScheduler events{*this};
    DevsComponents components{*this};
    WaitGroups wait_groups{code};
    ModelFiles files{*this};
    StartedFlows flows{code};
    Positions positions{kernel.now};
    RunResults results{*this};
    Watchdog watchdog{*this};
    SlowLines slow_lines{*this};

    [[nodiscard]] Object& main() const { return objects.latest(main_class).object(); }
    [[nodiscard]] bool is_given(Index parameter) const { return model.choices.contains(parameter); }
    void create_global_sets();
    void initialise_elements();
    /// Visits the globals and the attributes of all elements.
    void for_each_variable(const std::function<void(const Variable&, Value&, const Signal&)>& visit);
    /// Releases all that refers to the simulation, which is being destroyed.
    void close();

    void main_has_begun() { events_before_main_ = kernel.events(); }
    /// Whether Main has set others going, but has not yet let them run.
    [[nodiscard]] bool is_before_first_event() const {
        return has_started_others && kernel.now == began && kernel.events() == events_before_main_;
    }

private:
    void reset() override;
    void report(Figures& figures) const override { objects.report_queues(figures); }
    void add_to_snapshot(Snapshot& snapshot) const override;
    [[nodiscard]] bool has_figures() const override { return false; }
    void add_warnings(detail::WarningCollector& collector) const override;

    std::uint64_t events_before_main_ = 0;
};

}  // namespace hawser::language
