// The state of one model in one simulation: its variables, elements, sets, streams and files.
#pragma once

#include <deque>
#include "language/run/agenda.hpp"
#include "language/run/components.hpp"
#include "language/run/data_file.hpp"
#include "language/run/inventory.hpp"
#include "language/run/ledger.hpp"
#include "language/run/setup.hpp"
#include "language/run/sorted_sets.hpp"
#include "language/run/strides.hpp"
#include "language/run/written_files.hpp"

namespace hawser::language {

/// Switches the trace off while it lives.
class Untraced : detail::Pinned {
public:
    explicit Untraced(detail::Kernel& kernel) : kernel_(kernel), tracer_(std::exchange(kernel.tracer, nullptr)) {}
    ~Untraced() { kernel_.tracer = tracer_; }

private:
    detail::Kernel& kernel_;
    TraceSink* tracer_;
};

/// What a variable of this type holds at first.
[[nodiscard]] Value first_value(Type type);

/// It must outlive the elements that it creates.
class World final : Monitor {
    Setup setup_;  // First, since `code` refers into it.

public:
    /// Only Main exists at first, and no routine has run.
    World(Setup setup, Simulation& simulation, std::ostream& output);
    ~World();

    struct Global {
        Value value;
        Signal signal;
    };
    struct DrawState {
        std::optional<Stream> stream;
        std::vector<Value> arguments;  ///< From which `made` was made.
        Value made;
    };

    const Code& code;
    Simulation& sim;
    detail::Kernel& kernel;
    std::ostream& out;
    const std::vector<Stride> strides;
    std::vector<Value> constants;
    std::vector<Global> globals;
    std::vector<Value> latest;  ///< Per class.
    std::vector<DrawState> draws;
    std::vector<double> scratch;  ///< For the arguments of a function.
    bool finished = false;        ///< Main has ended the run.
    bool owns_the_run = false;    ///< No C++ code will end it.
    bool has_plans = false;       ///< Something other than Main has been set going.
    bool is_recorded = false;
    const Time began;

    Inventory inventory{*this};
    Agenda agenda{*this};
    Components components{*this};
    SortedSets sorted_sets{*this};
    WrittenFiles written_files;

    [[nodiscard]] Object& main() const { return latest[main_class].object(); }
    [[nodiscard]] bool is_given(Index parameter) const { return setup_.choices.contains(parameter); }
    [[nodiscard]] std::size_t object_count() const { return objects_.size(); }
    void create_global_sets();
    /// Lets go of all that refers to the simulation, which is going.
    void close();

    // Elements and sets. Throws InputError when there are too many.

    Object& create(Index kind) { return create(kind, sim); }
    Object& create(Index kind, Simulation& home);
    Object& create_set(Index origin, const Object* owner = nullptr, std::size_t item = 0);
    [[nodiscard]] bool is_element_class(Index kind) const { return blueprints_[kind].is_element; }
    [[nodiscard]] std::uint64_t created(Index kind) const { return blueprints_[kind].created; }
    /// Whether the newest of the class is one of several, and was not made just now.
    [[nodiscard]] bool is_one_of_many(Index kind) const;
    void hold(Object& holder, Holding holding);
    /// For things and scheduled events.
    void take_room(std::size_t count);
    void give_room(std::size_t count) { room_taken_ -= count; }
    void destroy_set(const Value& set);
    void note_start(Index kind) { blueprints_[kind].started = has_plans = true; }
    /// Its element is going.
    void retire(Object& object);
    /// Also for a C++ element, which the model then sees as a plain SimElement.
    Object& object_of(SimElement& element) {
        Object* const own = plain_object_of(element);
        return own != nullptr ? *own : object_of_stranger(element);
    }
    /// Null unless it is quickly seen to be one of its own.
    [[nodiscard]] Object* plain_object_of(SimElement& element) const {
        if (&typeid(element) != &typeid(Element)) return nullptr;
        auto& own = static_cast<Element&>(element);
        return &own.world == this ? &own.object : nullptr;
    }

    // Values

    [[nodiscard]] static bool plainly_admits(Type type, const Value& value) {
        if (type.sort == Sort::element) return value.kind() == Value::Kind::element && value.object().kind == type.of;
        return value.is_numeric() && type.sort <= Sort::number;
    }
    [[nodiscard]] bool admits(Type type, const Value& value) const {
        return plainly_admits(type, value) || admits_other(type, value);
    }

    // Doubts about a place in the text. The first about each counts.

    void doubt(Span span, const std::string& message) { doubts_.try_emplace(span.begin, Doubt{span, message}); }
    [[nodiscard]] bool has_doubt(Span span) const { return doubts_.contains(span.begin); }
    [[nodiscard]] bool would_end_too_soon() const {
        return has_plans && kernel.now == began && kernel.events() == events_before_main_;
    }
    /// At the end: of the sums that grew both during the warm-up and after it.
    void doubt_sums();
    std::string sorting_hint;
    std::vector<int> failed_searches;  ///< Per condition.

    // The watch on work that never ends. A unit is about one instruction.

    [[nodiscard]] bool tires_of(std::size_t work) { return (work_.credit -= static_cast<std::int64_t>(work)) < 0; }
    /// After `tires_of`. Throws InputError if the work shows no sign of ending.
    /// Never inlined: in a unity build, GCC would flatten all its messages into the callers, and not finish.
    [[gnu::noinline]] void review_work(bool is_outside_process);
    struct Work {
        std::int64_t credit = 0;
        Time time = -1;
        std::uint64_t done = 0;  ///< While the clock stood at that time.
    };
    /// So that what only looks at the model, as a plot does, does not count as its work.
    Work exchange_work(Work work) { return std::exchange(work_, work); }
    /// Whether so much has been done in this instant that to trace each line would take too long.
    [[nodiscard]] bool has_worked_long() const { return work_.done > kernel.instant_limit && work_.time == kernel.now; }
    std::uint64_t main_turns = 0;
    void main_has_begun() { events_before_main_ = kernel.events(); }
    void main_has_ended();

    // Input and output

    [[nodiscard]] std::filesystem::path path_of(const DataSource& source) const;
    [[nodiscard]] const text::Files& files() const { return setup_.files; }
    DataFile& data_file(Index source);
    /// True if it replaces another value.
    bool report_kpi(Figure figure);
    [[nodiscard]] std::vector<const Element*> elements() const;
    /// The KPIs so far, then the queues, then the things; and the doubts.
    [[nodiscard]] Figures figures() const;

private:
    class Guest;

    void reset() override;
    void report(Figures& figures) const override;
    void add_to_snapshot(Snapshot& snapshot) const override;
    [[nodiscard]] bool has_figures() const override { return false; }
    [[nodiscard]] double total_of(const std::string& key) const;
    void watch_main();
    void drop_things(Object& object);
    void add_warnings(detail::WarningCollector& collector) const override;
    Object& new_object();
    Object& add_object();
    void create_own_sets(Object& object);
    void recycle(Object& object);
    Object& object_of_stranger(SimElement& element);
    [[nodiscard]] bool admits_other(Type type, const Value& value) const;

    struct Blueprint {
        std::uint64_t created = 0;
        std::uint64_t retired = 0;
        std::uint64_t last_born_in = 0;  // The number of the event.
        std::vector<Value> attributes;
        bool is_element = true;
        bool has_sets = false;
        bool started = false;
    };

    std::vector<Blueprint> blueprints_;  // Per class.
    Ledger ledger_;
    std::deque<Object> objects_;
    std::vector<Object*> unused_;
    std::size_t room_taken_ = 0;
    std::map<const SimElement*, std::unique_ptr<Guest>> guests_;

    Work work_;
    struct MainWait {
        std::uint64_t turn = 0;
        std::uint64_t began = 0;  // The number of an event.
        bool is_told = false;
    } main_wait_;
    std::optional<std::uint64_t> events_when_main_ended_;
    std::uint64_t events_before_main_ = 0;
    std::map<std::uint32_t, Doubt> doubts_;
    std::vector<double> sums_at_reset_;

    std::map<std::pair<std::filesystem::path, std::string>, std::unique_ptr<DataFile>> files_;  // By column.
    std::vector<DataFile*> file_of_source_;
    std::vector<Figure> kpis_;
    std::map<std::string, std::size_t> kpi_positions_;
};

}  // namespace hawser::language
