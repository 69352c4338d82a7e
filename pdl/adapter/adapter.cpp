#include <algorithm>
#include <hawser/pdl/adapter/adapter.hpp>

namespace hawser {

/// Joins the inner statistics to those of the outer simulation.
class Adapter::Link final : public Monitor {
public:
    Link(Simulation& outer, Adapter& adapter) : Monitor(outer, adapter.path()), inner_(adapter.inner_) {}

private:
    void reset() override { inner_.reset_statistics(); }
    void report(Figures& figures) const override {
        const Figures inner = inner_.statistics();
        for (const Figure& figure : inner.all()) figures.add(name() + "." + figure.name, figure.value, figure.unit);
        for (const std::string& warning : inner.warnings()) figures.warn(name() + ": " + warning);
    }

    Simulation& inner_;
};

Adapter::Adapter(std::uint64_t seed) : inner_(seed) {
    kernel().host = &host_;
    if (!coordinated()) return;
    detail::nest(inner_, Atomic::sim(), path() + ".");
    link_ = std::make_unique<Link>(Atomic::sim(), *this);
}

Adapter::~Adapter() = default;

Time Adapter::next_time() const {
    if (has_output()) return kernel().now;
    return due_.time >= 0 ? due_.time : kernel().next_due().time;
}

Time Adapter::ta() const { return next_time() - kernel().now; }

void Adapter::output() const {
    for (detail::Mailbox& outbox : host_.loaded_outboxes) outbox.pass_on();
}

void Adapter::forget_output() {
    while (detail::Mailbox* const outbox = host_.loaded_outboxes.first()) {
        outbox->sent();
        outbox->unlist();
    }
    set_priority(due_.priority);
}

void Adapter::run(Priority first) {
    if (link_) kernel().tracer = kernel().outer->tracer;
    due_ = kernel().run_instant(first);
    set_priority(has_output() ? Priority{} : due_.priority);
}

void Adapter::take_input() {
    for (detail::Mailbox& inbox : host_.inboxes) inbox.pass_on();
    run({});
}

void Adapter::internal() {
    if (has_output()) {
        forget_output();
        return;
    }
    if (const Time due = next_time(); due != forever) kernel().now = due;
    run(due_.priority);
}

// Under a coordinator the clock is taken over as it is: adding up elapsed times would drift.
void Adapter::external(Time elapsed) {
    if (!(elapsed >= 0)) fail("external() needs an elapsed time of 0 or more");
    kernel().now = coordinated() ? now() : std::min(kernel().now + elapsed, next_time());
    take_input();
}

void Adapter::confluent() {
    internal();
    take_input();
}

}  // namespace hawser
