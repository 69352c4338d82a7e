#include <algorithm>
#include <atomic>
#include <hawser/engine/kernel/simulation.hpp>
#include <map>

namespace hawser {

struct Simulation::Streams {
    std::map<std::string, Stream, std::less<>> by_name;
};

std::string Waiter::text() const {
    return element + (site.file != nullptr ? " (" + site.text() + ")" : "") + " waits for " + waits_for;
}

Simulation::Simulation(std::uint64_t seed, std::uint64_t replication)
    : seed_(seed), replication_(replication), streams_(std::make_shared<Streams>()) {}

Simulation::~Simulation() {
    kernel_.closing = true;
    kernel_.tracer = nullptr;
    while (Monitor* const monitor = monitors_.first()) monitor->detach();
    Actor::destroy_all(kernel_);
    while (!kernel_.belongings.empty()) {
        detail::Belonging& belonging = kernel_.belongings.front();
        belonging.unchain();
        belonging.dispose();
    }
}

Ending Simulation::run() { return run_until(forever); }

Ending Simulation::ending_at(Time time) {
    if (time != forever) {
        kernel_.now = time;
        return Ending::time_reached;
    }
    for (const Actor& actor : kernel_.actors) {
        if (actor.is_stuck()) return Ending::stalled;
    }
    return Ending::finished;
}

Ending Simulation::run_until(Time time, Site site) {
    time = kernel_.time_at(time, "run_until", site);
    const Ending ending = kernel_.run(time) ? ending_at(time) : Ending::stopped;
    for (detail::Observer& observer : kernel_.observers) observer.after_run();
    return ending;
}

bool Simulation::step() { return kernel_.step(); }

Stream Simulation::stream(std::string_view name) {
    auto& streams = streams_->by_name;
    auto found = streams.find(name);
    if (found == streams.end()) found = streams.emplace(name, Stream{seed_, replication_, name}).first;
    return found->second;
}

void Simulation::reset_statistics() {
    for (Monitor& monitor : monitors_) monitor.reset();
}

Figures Simulation::statistics() const {
    Figures figures;
    for (const Monitor& monitor : monitors_) {
        if (!monitor.name().empty()) monitor.report(figures);
    }
    return figures;
}

void Simulation::trace_to(std::ostream& out, TraceFormat format) {
    trace_to(nullptr);
    own_tracer_ = make_trace_writer(out, format);
    kernel_.tracer = own_tracer_.get();
}

void Simulation::trace_to(TraceSink* sink) {
    if (const std::unique_ptr<TraceSink> own = std::move(own_tracer_)) own->close();
    kernel_.tracer = sink;
}

std::vector<Waiter> Simulation::waiting() const {
    std::vector<Waiter> waiters;
    for (const Actor& actor : kernel_.actors) {
        if (actor.is_stuck()) waiters.push_back({actor.name(), actor.waits_for(), actor.last_site()});
    }
    std::reverse(waiters.begin(), waiters.end());
    return waiters;
}

void Simulation::use_event_list(std::unique_ptr<EventList> list) {
    if (!list) kernel_.fail("use_event_list() needs a list, but was given a null pointer");
    kernel_.calendar.use(std::move(list));
}

std::size_t Simulation::next_class_index() {
    static std::atomic<std::size_t> classes = 0;
    return classes++;
}

void Simulation::make_room_for_class(std::size_t class_index) { created_.resize(class_index + 1); }

void detail::nest(Simulation& inner, Simulation& outer, std::string name_prefix) {
    inner.seed_ = outer.seed_;
    inner.replication_ = outer.replication_;
    inner.streams_ = outer.streams_;
    inner.kernel_.name_prefix = std::move(name_prefix);
    inner.kernel_.outer = &outer.kernel_;
    inner.kernel_.now = outer.kernel_.now;
    inner.kernel_.tracer = outer.kernel_.tracer;
    inner.kernel_.instant_limit = outer.kernel_.instant_limit;
    inner.kernel_.conditions.set_checking(outer.kernel_.conditions.checking());
}

}  // namespace hawser
