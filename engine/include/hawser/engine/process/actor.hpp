// Actor, the engine's base of SimElement: an element's name, its process, and the control of that process.
#pragma once

#include <concepts>
#include <cstdint>
#include <hawser/engine/process/cause.hpp>
#include <hawser/engine/process/task.hpp>
#include <memory>
#include <string>
#include <string_view>

namespace hawser {

class Watchable;

namespace detail {

class Fiber;
class ProcessWait;
struct Control;

/// A claim, delayed interrupt or other object that must hear when a process ends. It is unchained first.
class Attachment : public ChainLink<Attachment> {
public:
    virtual void process_ended() = 0;

protected:
    ~Attachment() = default;
};

/// Stays chained for as long as its element exists.
struct Reference : ChainLink<Reference> {};

/// The size of an element. For a huge element it saturates, which still tells that the element is not pooled.
struct Size {
    static constexpr std::size_t unit = alignof(Kernel*);
    std::uint16_t units;

    [[nodiscard]] std::size_t bytes() const { return units * unit; }
};

/// Carries the simulation into an element's constructor, so that modellers need not pass it on.
class Construction : Pinned {
public:
    Construction(Kernel& kernel, std::byte* memory, std::size_t bytes, std::uint32_t class_index, std::uint64_t number)
        : kernel_(kernel), number_(number),
          size_{static_cast<std::uint16_t>(std::min<std::size_t>(bytes / Size::unit, UINT16_MAX))},
          class_index_(static_cast<std::uint16_t>(class_index)), memory_(memory) {
        pending = this;
    }
    ~Construction() {
        if (memory_ == nullptr) return;
        pending = nullptr;
        kernel_.pool.release(memory_, size_.bytes());
    }

    void complete() { memory_ = nullptr; }

private:
    friend Actor;
    static inline constinit thread_local Construction* pending = nullptr;

    static Construction& claim() {
        if (pending == nullptr) [[unlikely]]
            fail_not_created();
        return *std::exchange(pending, nullptr);
    }
    [[noreturn]] static void fail_not_created();

    Kernel& kernel_;
    std::uint64_t number_;
    Size size_;
    std::uint16_t class_index_;
    std::byte* memory_;
};

}  // namespace detail

class Actor : detail::ProcessCore {
public:
    using LibraryBase = Actor;

    [[nodiscard]] Simulation& sim() const { return *reinterpret_cast<Simulation*>(kernel_); }
    [[nodiscard]] Time now() const { return *kernel_->clock; }

    /// "Ship.17", unless it was given another.
    [[nodiscard]] std::string name() const;
    void set_name(std::string name);
    [[nodiscard]] std::uint64_t serial_number() const { return number_; }
    [[nodiscard]] Status status() const { return status_; }

    // Process control. Times are absolute, and default to now.

    void start(Site site = Site::here()) { start(now(), {}, site); }
    void start(Time time, Priority priority = {}, Site site = Site::here());
    /// Freezes the wait that the process is in at that time, and keeps what is left of it. Interrupts nest.
    void interrupt(Site site = Site::here());
    void interrupt(Time time, Site site = Site::here());
    void interrupt(const detail::Because& why, Site site = Site::here()) { interrupt(now(), why, site); }
    void interrupt(Time time, const detail::Because& why, Site site = Site::here());
    /// Undoes one interrupt. After the last, what was left of the wait goes on.
    void proceed(Site site = Site::here());
    void proceed(Time time, Site site = Site::here());
    /// Ends the present wait, of whatever kind; the process goes on at that time. An error while interrupted.
    void resume(Site site = Site::here()) { resume(now(), {}, site); }
    void resume(Time time, Priority priority = {}, Site site = Site::here());
    void resume(const detail::Because& why, Site site = Site::here()) { resume(now(), why, site); }
    void resume(Time time, const detail::Because& why, Site site = Site::here());
    /// The cause given by `because` in the present or last wait. Null unless the cause is a T.
    template <class T>
    [[nodiscard]] const T* wait_cause() const {
        const auto* const typed = dynamic_cast<const detail::CauseOf<T>*>(any_cause());
        return typed != nullptr ? &typed->value : nullptr;
    }
    /// Drops the present wait; the element then waits for `resume`.
    void cancel(Site site = Site::here());
    /// Ends the process for good: locals are destroyed, claims released. Called on oneself, it does not return.
    void finish(Site site = Site::here());

    void trace_note(std::string_view text, Site site = Site::here()) const {
        if (kernel_->tracer != nullptr) [[unlikely]]
            record_text(Action::note, text, site);
    }

protected:
    Actor() : Actor(detail::Construction::claim()) {}
    virtual ~Actor() {
        if (needs_cleanup_) [[unlikely]]
            free_process_and_extras();
        detail::assume(attachments_.empty() && chained());
    }

    /// Override this to write the process as a coroutine ...
    virtual Process process();
    /// ... or this to write it as a fiber: an ordinary function that calls `hold`, `standby` and `await`.
    virtual void fiber();

    [[nodiscard]] virtual std::string default_name() const;

private:
    friend Simulation;
    friend detail::Construction;
    friend detail::Control;
    friend detail::Fiber;
    friend detail::ProcessWait;
    struct ActorExtras;
    class DelayedControl;

    explicit Actor(const detail::Construction& construction)
        : ProcessCore(construction.kernel_), size_(construction.size_), class_index_(construction.class_index_),
          number_(construction.number_) {}

    [[nodiscard]] std::string name_in(const detail::Kernel& /*kernel*/) const final { return name(); }
    [[nodiscard]] std::string event_name() const final;
    [[nodiscard]] Site event_site() const final { return last_site(); }
    void prefetch_state() const final;
    void prepare_to_run(detail::Kernel& kernel) final;
    void conclude_process(detail::Kernel& kernel) final;
    void end_after_failure(detail::Kernel& kernel) final;

    Process begin_process();
    void end_process();
    void drop_present_wait();
    void free_process_and_extras();
    void schedule_wake_up(Time time, Priority priority);
    void free_element() {
        detail::Kernel& kernel = *kernel_;
        void* const whole = dynamic_cast<void*>(this);
        const std::span<std::byte> block{static_cast<std::byte*>(whole), size_.bytes()};
        if (kernel.pool.keeps(block.size())) [[likely]] {
            leave_tombstone(kernel);
            detail::assume(kernel.pool.keeps(block.size()));
            kernel.pool.release(block.data(), block.size());
        } else {
            free_unpooled(block);
        }
    }
    /// Runs the destructor, and leaves a mark by which later use is detected, until the memory is reused.
    void leave_tombstone(detail::Kernel& kernel) {
        Fate* const fate = &fate_;
        detail::Kernel** const kernel_slot = &kernel_;
        fate_ = Fate::destroy;
        this->~Actor();
        std::construct_at(fate, Fate::freed);
        std::construct_at(kernel_slot, &kernel);
    }
    void free_unpooled(std::span<std::byte> block);
    static void destroy_all(detail::Kernel& kernel);

    /// Begins every call of process control. False if the simulation is being destroyed.
    [[nodiscard]] bool admits(const char* call, Site site);
    void interrupt_now(detail::Cause cause, Site site);
    void resume_at(Time time, Priority priority, detail::Cause cause, Site site);
    void freeze_wait();
    void thaw_wait();
    void set_cause(detail::Cause cause);
    void announce_status();
    [[nodiscard]] const detail::AnyCause* any_cause() const;
    [[noreturn]] static void fail_destroyed(const char* call, Site site);

    ActorExtras& extra_state();
    [[nodiscard]] bool is_stuck() const;
    [[nodiscard]] std::string waits_for() const;
    [[nodiscard]] const Actor* caller() const;
    void record_text(Action action, std::string_view text, Site site) const;
    void record_control(Action action, Site site, std::optional<Time> time = {},
                        const detail::AnyCause* cause = nullptr) const;
    [[noreturn]] void fail_control(std::string_view call, std::string_view needs, Site site) const;

    detail::Size size_;
    std::uint16_t class_index_;
    std::uint64_t number_;
    detail::ProcessWait* wait_ = nullptr;
    detail::Chain<detail::Attachment> attachments_;
    ActorExtras* extras_ = nullptr;  // Owned. Null for most elements.
};

namespace detail {

/// Gives clauses, sets and resources access to the private parts of an Actor.
struct Control {
    static Actor* actor(ProcessCore* process) { return static_cast<Actor*>(process); }
    static Actor& actor(ProcessCore& process) { return static_cast<Actor&>(process); }
    static ProcessCore& core(Actor& actor) { return actor; }
    static Kernel& kernel(const Actor& actor) { return *actor.kernel_; }
    static Site site(const Actor& actor) { return actor.last_site(); }
    static void set_site(Actor& actor, Site site) {
        actor.site_file_ = site.file;
        actor.site_line_ = site.line;
    }
    static void attach(Actor& actor, Attachment& attachment) {
        actor.needs_cleanup_ = true;
        actor.attachments_.push(attachment);
    }

    static const Chain<Attachment>& attachments(const Actor& actor) { return actor.attachments_; }
    /// Null while the actor waits for the clock or for `resume`.
    static const ProcessWait* wait(const Actor& actor) { return actor.wait_; }

    /// Tells of the next possible change of the status, and of no later one.
    [[nodiscard]] static const Watchable& next_status_change(Actor& actor);

    static void refer(Actor& actor, Reference& reference);
    [[nodiscard]] static bool is_destroyed(const Actor& actor) { return actor.fate_ >= Actor::Fate::destroy; }
    static void require_unfreed(const Actor& actor, const char* call, Site site) {
        if (actor.fate_ == Actor::Fate::freed) [[unlikely]]
            Actor::fail_destroyed(call, site);
    }

    /// Whether the class overrides `process` or `fiber`. An override that is not public cannot be named here.
    template <class Element>
    static constexpr bool has_process() {
        constexpr bool hides_either = !requires {
            &Element::process;
            &Element::fiber;
        };
        return hides_either || requires { requires overrides<Process>(decltype(&Element::process){}); } ||
               requires { requires overrides<void>(decltype(&Element::fiber){}); };
    }
    template <class Result, class Class>
    static constexpr bool overrides(Result (Class::* /*function*/)()) {
        return !std::is_same_v<Class, Actor>;
    }
    static void allow_unstarted(Actor& actor) { actor.kernel_->classes[actor.class_index_].unstarted = nullptr; }

    static void trace(const Actor& actor, Action action, TraceData data, Site site);

    static void passivate(Actor& actor, Site site);

    /// Ends the present wait at once, or, while the process is interrupted, as soon as it proceeds.
    static void cut_wait_short(Actor& actor);
    /// An interrupt for want of a resource, which `proceed` cannot undo.
    static void pause(Actor& actor, Site site);
    static void end_pause(Actor& actor);

    /// The first half of `destroy`: ends the process. False if the element is running, and so must be freed later.
    static bool end_for_destruction(Actor& actor, Site site) {
        if (actor.fate_ == Actor::Fate::none && !actor.needs_cleanup_ && actor.kernel_->tracer == nullptr) [[likely]]
            return true;
        return end_started_for_destruction(actor, site);
    }
    static bool end_started_for_destruction(Actor& actor, Site site);
    [[nodiscard]] static bool needs_cleanup(const Actor& actor) { return actor.needs_cleanup_; }
    static void clean_up(Actor& actor) { actor.free_process_and_extras(); }
    /// In place of `destroy`, for an element without members of its own that is in no set. False if it has had a
    /// process or the like. Else `reuse` can make a new element of it, and its memory lasts as long as the simulation.
    [[nodiscard]] static bool set_aside(Actor& actor, std::size_t bytes) {
        const Kernel& kernel = *actor.kernel_;
        if (actor.needs_cleanup_ || kernel.tracer != nullptr || !kernel.pool.keeps(bytes)) return false;
        assume(actor.chained());
        actor.unchain();
        actor.fate_ = Actor::Fate::freed;
        return true;
    }
    static void reuse(Actor& actor) {
        actor.number_ = ++actor.kernel_->classes[actor.class_index_].created;
        actor.fate_ = Actor::Fate::none;
        actor.kernel_->processes.push(actor);
    }
    static void free(Actor& actor) { actor.free_element(); }
};

}  // namespace detail

}  // namespace hawser
