// One run of a model: its clock, its elements, its random streams and its statistics.
// Simulations share nothing, so each can run on its own thread.
#pragma once

#include <cstdint>
#include <hawser/engine/kernel/kernel.hpp>
#include <hawser/engine/process/actor.hpp>
#include <hawser/engine/random/stream.hpp>
#include <hawser/engine/statistics/figures.hpp>
#include <hawser/engine/statistics/monitor.hpp>
#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace hawser {

/// Why `run` or `run_until` returned.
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

    /// "Berth.1 (berth.cpp:21) waits for a condition on anchorage"
    [[nodiscard]] std::string text() const;
};

namespace detail {
Kernel& kernel_of(Simulation& sim);
/// Lets `inner` draw from the streams of `outer` and write to its trace.
void nest(Simulation& inner, Simulation& outer, std::string name_prefix);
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

    [[nodiscard]] Time now() const { return kernel_.now; }

    /// Runs until nothing is scheduled.
    Ending run();
    /// Runs the events up to and at `time`, and leaves the clock there unless it is stopped.
    Ending run_until(Time time, Site site = Site::here());
    /// Runs one event. False if there is none.
    bool step();
    /// Ends the present run after the present event. A later run goes on from there.
    void stop() { kernel_.stop(); }
    /// The time of the next event, or `forever`.
    [[nodiscard]] Time next_time() { return kernel_.next_due().time; }
    /// How many events have run.
    [[nodiscard]] std::uint64_t events() const { return kernel_.events(); }

    /// The stream of this name. Asking again gives the same stream, at the point that it has reached.
    [[nodiscard]] Stream stream(std::string_view name);
    [[nodiscard]] std::uint64_t seed() const { return seed_; }
    [[nodiscard]] std::uint64_t replication() const { return replication_; }

    /// Starts all statistics afresh, as after a warm-up.
    void reset_statistics();
    /// The figures of every named queue, resource, store, level, variable and tally, in order of creation.
    [[nodiscard]] Figures statistics() const;

    /// Writes every step from now on to `out`, which must outlive the runs.
    void trace_to(std::ostream& out, TraceFormat format = TraceFormat::text);
    /// Hands every step from now on to `sink`. Null switches the trace off, and closes a `chrome` one.
    void trace_to(TraceSink* sink);

    /// Where the trace goes, if anywhere.
    [[nodiscard]] TraceSink* trace_sink() const { return kernel_.tracer; }

    /// The processes that wait for anything but the clock, oldest element first.
    [[nodiscard]] std::vector<Waiter> waiting() const;
    /// Polls watched conditions as well, and fails on one whose watched list is incomplete. Call it before the run.
    void check_watched_lists(bool on = true) { kernel_.conditions.set_checking(on); }
    /// How many events may run at one instant, beyond ten per element, before that counts as a zero-time loop.
    void set_instant_limit(std::uint64_t events) { kernel_.instant_limit = events; }

    /// Replaces the built-in future-event list. Pending events move over.
    void use_event_list(std::unique_ptr<EventList> list);

private:
    friend detail::Kernel& detail::kernel_of(Simulation& sim);
    friend void detail::nest(Simulation& inner, Simulation& outer, std::string name_prefix);
    friend Monitor;
    struct Streams;

    Ending ending_at(Time time);
    static std::size_t next_class_index();
    std::uint64_t& count_of(std::size_t class_index) {
        if (class_index >= created_.size()) [[unlikely]]
            make_room_for_class(class_index);
        return created_[class_index];
    }
    [[gnu::cold]] void make_room_for_class(std::size_t class_index);

    detail::Kernel kernel_{*this};        // First: Actor::sim relies on it.
    std::vector<std::uint64_t> created_;  // Elements so far, per class.
    std::uint64_t seed_;
    std::uint64_t replication_;
    std::shared_ptr<Streams> streams_;
    std::unique_ptr<TraceSink> own_tracer_;
    detail::List<Monitor> monitors_;
};

inline detail::Kernel& detail::kernel_of(Simulation& sim) { return sim.kernel_; }

namespace detail {
/// The size of the library's base class of an element.
template <class Element>
inline constexpr std::size_t plain_size = sizeof(typename Element::LibraryBase);
}  // namespace detail

template <class Element, class... Args>
[[gnu::always_inline]] inline Element& Simulation::create(Args&&... args) {
    static_assert(std::is_convertible_v<Element*, Actor*>,
                  "create<T>() needs a class that derives publicly from hawser::SimElement");
    static_assert(alignof(Element) <= detail::Pool::alignment,
                  "an element may be aligned to 16 bytes at most; hold the over-aligned part in a std::unique_ptr");
    static const std::size_t class_index = next_class_index();
    std::uint64_t& created = count_of(class_index);
    std::byte* const block = kernel_.pool.allocate(sizeof(Element));
    // Members without an initialiser start at zero, whichever constructor runs.
    constexpr bool has_own_members = sizeof(Element) > detail::plain_size<Element>;
    if constexpr (has_own_members) detail::clear_block<sizeof(Element)>(block);
    detail::Birth birth{kernel_, block, sizeof(Element), ++created};
    Element* element = nullptr;
    if constexpr (sizeof...(Args) == 0) {
        element = new (block) Element;
    } else {
        element = new (block) Element(std::forward<Args>(args)...);
    }
    if constexpr (has_own_members)
        asm volatile("" ::: "memory");  // Or the compiler would take those members to be undefined.
    birth.complete(*element);
    return *element;
}

}  // namespace hawser
