#include <fmt/format.h>
#include <algorithm>
#include <hawser/pdl/adapter/adapter.hpp>

namespace hawser {

/// The adapter's proxy in the outer simulation. As a monitor it reports the inner statistics. As a wait it notices
/// changes to the inner simulation between transitions, and has the coordinator reschedule the adapter.
class Adapter::Link final : public Monitor, detail::Wait {
public:
    Link(Simulation& outer, Adapter& adapter) : Monitor(outer, adapter.path()), adapter_(adapter) {
        open(detail::kernel_of(outer).conditions);
        stop_polling();
    }
    ~Link() {
        ignore();
        close();
    }

    /// Inner conditions without a watched list may read anything, so those are examined after every outer event.
    void listen() {
        detail::ConditionScheduler& inner = adapter_.kernel().conditions;
        inner.set_outer_wait(this);
        inner.idle() ? stop_polling() : poll();
    }
    void ignore() { adapter_.kernel().conditions.set_outer_wait(nullptr); }
    [[nodiscard]] bool has_news() const { return on_calendar(); }

    bool has_announced_output = false;

private:
    void reset() override { adapter_.inner_.reset_statistics(); }
    void report(Figures& figures) const override { figures.add_under(name(), detail::figures_of(adapter_.inner_)); }
    [[nodiscard]] bool has_figures() const override { return false; }

    [[nodiscard]] detail::Kernel::Due look_inside() {
        ignore();
        adapter_.kernel().sync_with_outer();
        const std::unique_ptr<Link, void (*)(Link*)> restore_outer_wait{
            this, [](Link* link) { link->adapter_.kernel().conditions.set_outer_wait(link); }};
        return adapter_.kernel().next_due();
    }

    [[nodiscard]] bool over() override {
        const detail::Kernel::Due due = look_inside();
        const bool news = due.time != adapter_.due_.time || due.priority != adapter_.due_.priority ||
                          adapter_.has_output() != has_announced_output;
        if (!news) listen();
        return news;
    }
    void on_due() override {
        adapter_.announce(look_inside());
        devs::detail::reschedule(adapter_);
    }
    [[nodiscard]] std::string description() const override { return "news from outside"; }
    [[nodiscard]] std::string event_name() const override { return name(); }

    Adapter& adapter_;
};

Adapter::Adapter(Seed seed) : inner_(seed.seed, seed.replication) {
    kernel().host = &host_;
    if (!coordinated()) return;
    detail::nest(inner_, Atomic::sim(), path());
    link_ = std::make_unique<Link>(Atomic::sim(), *this);
}

Adapter::~Adapter() = default;

inline void Adapter::announce(detail::Kernel::Due due) {
    due_ = due;
    set_priority(has_output() ? Priority{} : due.priority);
    if (!link_) return;
    link_->has_announced_output = has_output();
    link_->listen();
}

[[gnu::noinline]] void Adapter::refresh_due() { announce(kernel().next_due()); }

Time Adapter::next_time() const {
    // Another simulator's user may have reached inside at any moment, and there is no link to notice that.
    if (!link_ || due_.time < 0) [[unlikely]]
        const_cast<Adapter&>(*this).refresh_due();
    return has_output() ? inner_.now() : due_.time;
}

Time Adapter::ta() const { return next_time() - inner_.now(); }

void Adapter::output() const {
    for (detail::Mailbox& outbox : host_.pending_outboxes) outbox.pass_on();
}

void Adapter::forget_output() {
    while (detail::Mailbox* const outbox = host_.pending_outboxes.first()) {
        outbox->sent();
        outbox->unlist();
    }
    host_.orphaned_outboxes.clear();
    announce(due_);
}

void Adapter::run(Priority first) {
    if (link_) link_->ignore();
    kernel().sync_with_outer();
    announce(kernel().run_instant(first));
}

void Adapter::take_input() {
    if (link_) link_->ignore();
    if (kernel().probe) [[unlikely]]
        warn_of_lost_ties();
    for (detail::Mailbox& inbox : host_.inboxes) inbox.pass_on();
    // While `due_` is up to date, input that nobody waits for needs no run.
    if (link_ && !link_->has_news() && kernel().conditions.idle() && due_.time > inner_.now()) {
        announce(due_);
    } else {
        run({});
    }
}

void Adapter::internal() {
    if (has_output()) {
        forget_output();
        return;
    }
    if (const Time due = next_time(); !link_ && due != forever) kernel().now = due;
    if (kernel().probe) [[unlikely]]
        note_time_outs();
    run(due_.priority);
}

// Under a coordinator the clock is the outer one: adding up elapsed times would drift.
void Adapter::external(Time elapsed) {
    if (!(elapsed >= 0)) fail("external() needs an elapsed time of 0 or more");
    if (!link_) {
        constexpr double rounding = 1e-9;
        const Time due = next_time();
        if (kernel().now + elapsed > due + (rounding * std::max(due, elapsed))) {
            fail(fmt::format("external({}) comes after its time advance of {}; call internal() at that time first",
                             format_number(elapsed), format_number(ta())));
        }
        kernel().now = std::min(kernel().now + elapsed, due);
    }
    take_input();
}

void Adapter::confluent() {
    internal();
    take_input();
}

}  // namespace hawser
