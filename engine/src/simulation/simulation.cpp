// A simulation's life: running, streams, statistics, warnings and nesting.
#include <algorithm>
#include <hawser/engine/simulation/probe.hpp>
#include <hawser/engine/simulation/simulation.hpp>

namespace hawser {

std::string Waiter::text() const {
    return element + (site.file != nullptr ? " (" + site.text() + ")" : "") + " waits for " + waits_for;
}

Monitor::Monitor(Simulation& sim, std::string name) : owner_(&sim), clock_(sim.kernel_.clock), name_(std::move(name)) {
    sim.monitors_.push_back(*this);
}

void Monitor::announce_destruction() const {
    if (owner_ == nullptr) return;
    const detail::Kernel& outermost = owner_->kernel_.outermost();
    if (!outermost.running() && !outermost.closing) outermost.simulation.update_warnings_if_stale();
}

Simulation::Simulation(std::uint64_t seed, std::uint64_t replication)
    : seed_(seed), replication_(replication), streams_(std::make_shared<Streams>()) {
    detail::ProbeScope::attach_to(kernel_);
}

Simulation::~Simulation() {
    if (kernel_.outer == nullptr) update_warnings_if_stale();
    kernel_.nesting.unlist();
    kernel_.closing = true;
    set_tracer(nullptr);
    while (Monitor* const monitor = monitors_.first()) monitor->detach();
    Actor::destroy_all(kernel_);
    while (!kernel_.owned_objects.empty()) {
        detail::OwnedBySimulation& owned = kernel_.owned_objects.front();
        owned.unchain();
        owned.dispose();
    }
}

// An adapter with inboxes is a passive atomic, whatever its processes wait for.
bool Simulation::is_stalled() const {
    for (detail::ProcessCore& process : kernel_.processes) {
        if (detail::Control::actor(process).is_stuck()) return true;
    }
    for (const detail::Kernel::Nesting& inner : kernel_.nested) {
        if (!inner.kernel.takes_input && inner.kernel.simulation.is_stalled()) return true;
    }
    return false;
}

Ending Simulation::run_until(Time time, Site site) {
    time = kernel_.time_at(time, "run_until", site);
    Ending ending = kernel_.run(time) ? Ending::time_reached : Ending::stopped;
    if (ending == Ending::time_reached && time == forever) ending = is_stalled() ? Ending::stalled : Ending::finished;
    if (ending == Ending::time_reached) kernel_.now = time;
    kernel_.for_all([](detail::Kernel& kernel) {
        for (detail::Observer& observer : kernel.observers) observer.notify(detail::Observer::When::after_run);
    });
    return ending;
}

Stream Simulation::stream(std::string_view name) {
    Streams& streams = *streams_;
    auto found = streams.find(name);
    if (found != streams.end()) return found->second;
    found = streams.emplace(name, Stream{seed_, replication_, name}).first;
    if (kernel_.probe) kernel_.probe->streams.push_back({found->first, found->second, {seed_, replication_, name}});
    return found->second;
}

void Simulation::reset_statistics() {
    if (!monitors_.empty()) reset_statistics(monitors_.front());
}

void Simulation::reset_statistics(Monitor& first) {
    if (first.owner_ != this)
        kernel_.fail("reset_statistics() was given a statistic of another simulation, or of none");
    for (Monitor* monitor = &first; monitor != nullptr; monitor = monitors_.after(*monitor)) monitor->reset();
}

Figures detail::figures_of(const Simulation& sim) {
    Figures figures;
    for (const Monitor& monitor : sim.monitors_) {
        if (!monitor.name().empty()) monitor.report(figures);
    }
    return figures;
}

Figures detail::figures_of(const Monitor& monitor) {
    Figures figures;
    monitor.report(figures);
    return figures;
}

Figures Simulation::statistics() const {
    Figures figures = detail::figures_of(*this);
    if (kernel_.outer != nullptr) {
        for (std::string& warning : find_warnings()) figures.warn(std::move(warning));
    } else {
        update_warnings();
        warnings_.add_all_to(figures);
    }
    return figures;
}

void detail::add_unread_warnings(const Simulation& sim, Figures& figures) {
    sim.update_warnings_if_stale();
    sim.warnings_.add_unread_to(figures);
}

void Simulation::update_warnings() const { warnings_.update(find_warnings(), {kernel_.events(), now()}); }

void Simulation::update_warnings_if_stale() const {
    if (kernel_.has_run() && !kernel_.is_out_of_memory && !warnings_.are_of({kernel_.events(), now()}))
        update_warnings();
}

std::vector<std::string> Simulation::find_warnings() const {
    const detail::Kernel& outermost = kernel_.outermost();
    detail::WarningCollector collector{outermost.running() || !outermost.calendar.empty()};
    kernel_.for_all([&](const detail::Kernel& kernel) {
        collector.move_to(std::string_view{kernel.name_prefix}.substr(kernel_.name_prefix.size()));
        for (const detail::ElementClass& kind : kernel.classes) {
            if (kind.unstarted != nullptr && outermost.has_run()) {
                collector.never_started(detail::class_name(*kind.unstarted), "start()");
            }
        }
        for (const Monitor& monitor : kernel.simulation.monitors_) {
            if (!monitor.name().empty() && monitor.has_figures()) collector.count_name("statistics", monitor.name());
            monitor.add_warnings(collector);
        }
        for (const detail::OwnedBySimulation& owned : kernel.owned_objects) owned.add_warnings(collector);
    });
    return std::move(collector).warnings();
}

void Simulation::trace_to(std::ostream& out, TraceFormat format) {
    trace_to(nullptr);
    own_tracer_ = make_trace_writer(out, format);
    set_tracer(own_tracer_.get());
}

void Simulation::trace_to(TraceSink* sink) {
    set_tracer(sink);
    if (const std::unique_ptr<TraceSink> own = std::move(own_tracer_)) own->close();
}

void Simulation::set_tracer(TraceSink* sink) {
    kernel_.for_all([&](detail::Kernel& kernel) { kernel.tracer = sink; });
}

void Simulation::check_watched_lists(bool on) {
    kernel_.for_all([&](detail::Kernel& kernel) { kernel.conditions.set_checking(on); });
}

void Simulation::set_instant_limit(std::uint64_t events) {
    kernel_.for_all([&](detail::Kernel& kernel) { kernel.instant_limit = events; });
}

std::vector<Waiter> Simulation::waiting() const {
    std::vector<Waiter> waiters;
    kernel_.for_all([&](const detail::Kernel& kernel) {
        const auto earlier = static_cast<std::ptrdiff_t>(waiters.size());
        for (detail::ProcessCore& process : kernel.processes) {
            const Actor& actor = detail::Control::actor(process);
            if (actor.is_stuck()) waiters.push_back({actor.name(), actor.waits_for(), actor.last_site()});
        }
        std::reverse(waiters.begin() + earlier, waiters.end());
    });
    return waiters;
}

void Simulation::use_event_list(std::unique_ptr<EventList> list) {
    if (!list) kernel_.fail("use_event_list() needs a list, but was given a null pointer");
    if (!kernel_.probe || !kernel_.probe->ties) return kernel_.calendar.use(std::move(list), kernel_.now);
    // The list would bring back the usual order. It is kept all the same, since the model may refer to it.
    struct UnusedList final : detail::OwnedBySimulation {
        explicit UnusedList(std::unique_ptr<EventList> given) : list(std::move(given)) {}
        std::unique_ptr<EventList> list;
    };
    kernel_.owned_objects.push(*new UnusedList(std::move(list)));
}

std::uint32_t Simulation::introduce_class(std::atomic<std::uint32_t>& index, const std::type_info* with_process) {
    static std::atomic<std::uint32_t> classes = 0;
    if (std::uint32_t none = UINT32_MAX; index == none) index.compare_exchange_strong(none, classes++);
    if (index > UINT16_MAX) kernel_.fail("a program may have 65,536 classes of elements at most");
    if (index >= kernel_.class_count) kernel_.classes.resize(kernel_.class_count = index + 1);
    kernel_.classes[index].unstarted = with_process;
    return index;
}

void detail::nest(Simulation& inner, Simulation& outer, const std::string& name) {
    inner.seed_ = outer.seed_;
    inner.replication_ = outer.replication_;
    inner.streams_ = outer.streams_;
    inner.kernel_.name_prefix = outer.kernel_.name_prefix + name + ".";
    inner.kernel_.outer = &outer.kernel_;
    outer.kernel_.nested.push_back(inner.kernel_.nesting);
    inner.kernel_.clock = outer.kernel_.clock;
    inner.kernel_.now = outer.now();
    inner.kernel_.tracer = outer.kernel_.tracer;
    inner.kernel_.instant_limit = outer.kernel_.instant_limit;
    inner.kernel_.conditions.set_checking(outer.kernel_.conditions.checking());
}

}  // namespace hawser
