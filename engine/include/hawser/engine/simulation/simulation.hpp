// Simulation: one run of a model. Simulations share nothing, so each can run on its own thread.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <hawser/engine/base/snapshot.hpp>
#include <hawser/engine/detail/warnings/collector.hpp>
#include <hawser/engine/process/actor.hpp>
#include <hawser/engine/random/stream.hpp>
#include <hawser/engine/simulation/monitor.hpp>
#include <iosfwd>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace hawser {

enum class Ending : std::uint8_t {
    time_reached,  ///< The clock is at the time asked for.
    stopped,       ///< Someone called `stop`.
    finished,      ///< Nothing is scheduled, and no process is waiting.
    stalled,       ///< Nothing is scheduled, but processes still wait: see Simulation::waiting.
};

/// A process that cannot go on by itself.
struct Waiter {
    std::string element;
    std::string waits_for;
    Site site;

    [[nodiscard]] std::string text() const;
};

namespace detail {
Kernel& kernel_of(Simulation& sim);
/// Lets `inner` share the clock, the streams, the trace, the checks and the warnings of `outer`.
void nest(Simulation& inner, Simulation& outer, const std::string& name);
/// Adds the simulation's warnings that nobody has read, unless the figures have them.
void add_unread_warnings(const Simulation& sim, Figures& figures);
/// Names the longest queue, or else what the newest elements are doing.
[[nodiscard]] std::string describe_memory_growth(const Simulation& sim);
/// Adds the events of simulations that share one numbering, in the order in which they will run.
void add_events(Snapshot& snapshot, std::span<Simulation* const> simulations);
/// Adds all that Simulation::snapshot has, except the clock and the events.
void add_state(Snapshot& snapshot, const Simulation& sim);
}  // namespace detail

class Simulation {
public:
    /// The seed and the replication determine every random stream.
    explicit Simulation(std::uint64_t seed = 1, std::uint64_t replication = 0);
    Simulation(const Simulation&) = delete;
    Simulation& operator=(const Simulation&) = delete;
    ~Simulation();

    /// A new element. It lives until its `destroy`, or as long as the simulation. Its constructor may use `sim()`.
    template <class Element, class... Args>
    Element& create(Args&&... args);

    [[nodiscard]] Time now() const { return *kernel_.clock; }

    /// Runs until nothing is scheduled.
    Ending run() { return run_until(forever, {}); }
    /// Runs the events up to and at `time`, and leaves the clock there unless it is stopped.
    Ending run_until(Time time, Site site = Site::here());
    /// Runs one event. False if there is none.
    bool step() { return kernel_.step(); }
    /// Ends the present run after the present event. A later run goes on from there.
    void stop() { kernel_.stop(); }
    [[nodiscard]] Time next_time() { return kernel_.next_due().time; }
    [[nodiscard]] std::uint64_t events() const { return kernel_.events(); }

    /// The stream of this name. Asking again gives the same stream, at the point that it has reached.
    [[nodiscard]] Stream stream(std::string_view name);
    [[nodiscard]] std::uint64_t seed() const { return seed_; }
    [[nodiscard]] std::uint64_t replication() const { return replication_; }

    /// Starts all statistics afresh, as after a warm-up.
    void reset_statistics();
    /// Resets only `first` and the statistics made after it.
    void reset_statistics(Monitor& first);
    /// The figures of all named queues, resources, stores, levels and statistics, in order of creation, with warnings.
    [[nodiscard]] Figures statistics() const;
    /// Whether warnings that nobody has read go to standard error in the end. They do by default.
    void print_warnings(bool on) { warnings_.set_printing(on); }

    /// Writes every step from now on to `out`, which must outlive the runs.
    void trace_to(std::ostream& out, TraceFormat format = TraceFormat::text);
    /// Hands every step from now on to `sink`. Null switches the trace off, and closes a `chrome` one.
    void trace_to(TraceSink* sink);

    [[nodiscard]] TraceSink* trace_sink() const { return kernel_.tracer; }

    /// Tells a comparison of models, if one listens, what happens now: `sim.observe("ship", 3, "departs")`.
    template <class... Words>
    void observe(const Words&... words) const;
    using Listener = std::function<void(Time, std::string)>;
    void listen(Listener listener) { listener_ = std::move(listener); }
    [[nodiscard]] const Listener& listener() const { return kernel_.outermost().simulation.listener_; }

    /// The processes that wait for anything but the clock, oldest element first.
    [[nodiscard]] std::vector<Waiter> waiting() const;
    /// The clock, the pending events, the processes, and all named objects. Changes nothing.
    [[nodiscard]] Snapshot snapshot();
    /// Polls watched conditions as well, and fails on one whose watched list is incomplete. Call it before the run.
    void check_watched_lists(bool on = true);
    /// How many events may run at one instant, beyond ten per element, before that counts as a zero-time loop.
    void set_instant_limit(std::uint64_t events);

    /// Fails a run whose memory keeps growing, before the process reaches `bytes` or the system's limit. There is no
    /// limit by default, and none where the system does not report memory.
    void set_memory_limit(double bytes);

    /// Replaces the built-in future-event list. Pending events move over.
    void use_event_list(std::unique_ptr<EventList> list);
    /// Speeds up a model in which most events have just this delay. The order of events stays the same.
    void expect_delay(Time delay) { kernel_.calendar.expect_delay(delay, kernel_.now); }

private:
    friend detail::Kernel& detail::kernel_of(Simulation& sim);
    friend void detail::nest(Simulation& inner, Simulation& outer, const std::string& name);
    friend Figures detail::figures_of(const Simulation& sim);
    friend void detail::add_unread_warnings(const Simulation& sim, Figures& figures);
    friend std::string detail::describe_memory_growth(const Simulation& sim);
    friend void detail::add_state(Snapshot& snapshot, const Simulation& sim);
    friend Monitor;
    using Streams = std::map<std::string, Stream, std::less<>>;

    [[nodiscard]] bool is_stalled() const;
    /// The index of a class in every kernel's `classes`; out of range until the first element of the class is made.
    template <class Element>
    static inline constinit std::atomic<std::uint32_t> index_of = UINT32_MAX;
    [[gnu::cold]] std::uint32_t introduce_class(std::atomic<std::uint32_t>& index, const std::type_info* with_process);
    void set_tracer(TraceSink* sink);
    [[nodiscard]] std::vector<std::string> find_warnings() const;
    [[nodiscard]] std::string describe_memory_growth() const;
    void add_to_snapshot(Snapshot& snapshot) const;
    void update_warnings() const;
    void update_warnings_if_stale() const;

    mutable detail::Kernel kernel_{*this};  // Must be first: Actor::sim relies on that.
    std::uint64_t seed_;
    std::uint64_t replication_;
    std::shared_ptr<Streams> streams_;
    std::unique_ptr<TraceSink> own_tracer_;
    detail::List<Monitor> monitors_;
    mutable detail::Warnings warnings_;
    Listener listener_;
};

template <class... Words>
void Simulation::observe(const Words&... words) const {
    if (!listener()) return;
    std::string text;
    const auto append = [&]<class Word>(const Word& word) {
        static_assert(
            std::is_arithmetic_v<Word> || std::is_convertible_v<const Word&, std::string> || requires {
                to_string(word);
            }, "observe() takes numbers, texts, and values that have a to_string()");
        if constexpr (std::is_integral_v<Word>) {
            text += (text.empty() ? "" : " ") +
                    (std::is_same_v<Word, char> ? std::string(1, static_cast<char>(word)) : std::to_string(word));
        } else {
            text += (text.empty() ? "" : " ") + detail::describe_value(word).value_or("");
        }
    };
    (append(words), ...);
    listener()(now(), std::move(text));
}

inline detail::Kernel& detail::kernel_of(Simulation& sim) { return sim.kernel_; }

namespace detail {
/// Whether the base lies at the start of the element, which the compiler knows. False for a virtual base.
template <class Base, class Element>
[[gnu::always_inline]] inline bool is_first_base(std::byte* block) {
    assume(block != nullptr);  // Any base of a null pointer would be the first.
    if constexpr (requires(Base* base) { static_cast<Element*>(base); }) {
        return reinterpret_cast<std::byte*>(static_cast<Base*>(reinterpret_cast<Element*>(block))) == block;
    } else {
        return false;
    }
}
}  // namespace detail

template <class Element, class... Args>
[[gnu::always_inline]] inline Element& Simulation::create(Args&&... args) {
    static_assert(std::is_convertible_v<Element*, Actor*>,
                  "create<T>() needs a class that derives publicly from hawser::SimElement");
    static_assert(alignof(Element) <= detail::Pool::alignment,
                  "an element may be aligned to 16 bytes at most; hold the over-aligned part in a std::unique_ptr");
    constexpr bool has_process = detail::Control::has_process<Element>();
    std::uint32_t class_index = index_of<Element>.load(std::memory_order_relaxed);
    if (class_index >= kernel_.class_count || (has_process && kernel_.classes[class_index].created == 0)) [[unlikely]]
        class_index = introduce_class(index_of<Element>, has_process ? &typeid(Element) : nullptr);
    std::uint64_t& created = kernel_.classes[class_index].created;
    std::byte* const block = kernel_.pool.allocate(sizeof(Element));
    // Members without an initialiser start at zero, whichever constructor runs.
    constexpr std::size_t base_size = sizeof(typename Element::LibraryBase);
    constexpr bool has_own_members = sizeof(Element) > base_size;
    if constexpr (has_own_members) {
        if (detail::is_first_base<typename Element::LibraryBase, Element>(block)) {
            detail::clear_block<sizeof(Element), base_size>(block);
        } else {
            detail::clear_block<sizeof(Element)>(block);
        }
    }
    Element* element = nullptr;
    {
        detail::Construction construction{kernel_, block, sizeof(Element), class_index, ++created};
        if constexpr (sizeof...(Args) == 0) {
            element = new (block) Element;
        } else {
            element = new (block) Element(std::forward<Args>(args)...);
        }
        construction.complete();
    }
    if constexpr (has_own_members) detail::keep_stores();  // Else the compiler may drop the zeroing.
    if (kernel_.tracer != nullptr) [[unlikely]]
        static_cast<Actor*>(element)->record_control(Action::create, {});
    return *element;
}

}  // namespace hawser
