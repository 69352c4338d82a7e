#include <hawser/engine/events/callbacks.hpp>

namespace hawser {

namespace detail {

/// Owned by its handles, and by itself while it is pending.
class Callback final : public CalendarItem, public OwnedBySimulation {
public:
    Callback(Kernel& kernel, std::function<void()> action, EventOptions options, Site site)
        : kernel_(&kernel), action_(std::move(action)), options_(std::move(options)), site_(site) {
        kernel.owned_objects.push(*this);
    }

    static void schedule(const std::shared_ptr<Callback>& self, Time time, const char* call, Site site) {
        if (self == nullptr || self->kernel_ == nullptr) {
            throw ModelError(site.text() + ": reschedule() needs a handle on an event of a living simulation");
        }
        time = self->kernel_->time_at(time, call, site);
        self->kernel_->check_priority(self->options_.priority, site);
        self->kernel_->sync_with_outer();
        self->kernel_->calendar.withdraw(*self);
        self->kernel_->calendar.schedule(*self, time, self->options_.priority);
        self->self_ = self;
    }

    void cancel() {
        if (on_calendar()) {
            if (!kernel_->closing) kernel_->sync_with_outer();
            kernel_->calendar.withdraw(*this);
        }
        const std::shared_ptr<Callback> last_hold = std::move(self_);
    }

    [[nodiscard]] Time time() const { return on_calendar() ? kernel_->calendar.entry_of(*this).time() : forever; }

private:
    void on_due() override {
        const std::shared_ptr<Callback> hold = std::move(self_);
        if (kernel_->tracer != nullptr) kernel_->trace(kernel_->name_prefix + options_.name, Action::event, {}, site_);
        try {
            action_();
        } catch (...) {
            kernel_->rethrow_as_model_error(options_.name, site_);
        }
    }
    [[nodiscard]] std::string event_name() const override { return options_.name + " (" + site_.text() + ")"; }
    [[nodiscard]] Site event_site() const override { return site_; }
    void dispose() override {
        const std::shared_ptr<Callback> hold = self_;
        cancel();
        kernel_ = nullptr;
        const std::function<void()> captures = std::exchange(action_, nullptr);  // May own this callback.
    }

    Kernel* kernel_;
    std::function<void()> action_;
    EventOptions options_;
    Site site_;
    std::shared_ptr<Callback> self_;
};

}  // namespace detail

namespace {

struct Hook final : detail::Observer {
    Hook(When hook_time, std::function<void()> hook) : when(hook_time), action(std::move(hook)) {}
    void notify(When now) override {
        if (now == when) action();
    }

    When when;
    std::function<void()> action;
};

void add_hook(Simulation& sim, Hook::When when, std::function<void()> action) {
    detail::kernel_of(sim).add_observer(*new Hook(when, std::move(action)));
}

}  // namespace

bool Scheduled::pending() const { return callback_ && callback_->on_calendar(); }
Time Scheduled::time() const { return callback_ ? callback_->time() : forever; }

void Scheduled::cancel() {
    if (callback_) callback_->cancel();
}

void Scheduled::reschedule(Time time, Site site) { detail::Callback::schedule(callback_, time, "reschedule", site); }

Scheduled schedule_at(Simulation& sim, Time time, std::function<void()> action, EventOptions options, Site site) {
    auto callback =
        std::make_shared<detail::Callback>(detail::kernel_of(sim), std::move(action), std::move(options), site);
    detail::Callback::schedule(callback, time, "schedule_at", site);
    return Scheduled{std::move(callback)};
}

Scheduled schedule_after(Simulation& sim, Time delay, std::function<void()> action, EventOptions options, Site site) {
    detail::kernel_of(sim).sync_with_outer();
    const Time time = detail::kernel_of(sim).time_after(delay, "schedule_after", site);
    return schedule_at(sim, time, std::move(action), std::move(options), site);
}

void before_run(Simulation& sim, std::function<void()> hook) { add_hook(sim, Hook::When::before_run, std::move(hook)); }
void after_run(Simulation& sim, std::function<void()> hook) { add_hook(sim, Hook::When::after_run, std::move(hook)); }
void after_each_event(Simulation& sim, std::function<void()> hook) {
    add_hook(sim, Hook::When::after_event, std::move(hook));
}

}  // namespace hawser
