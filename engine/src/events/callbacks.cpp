#include <hawser/engine/events/callbacks.hpp>

namespace hawser {

namespace detail {

/// Owned by its handles, and by itself while it is pending.
class Callback final : public CalendarItem, public Belonging {
public:
    Callback(Kernel& kernel, std::function<void()> action, EventOptions options, Site site)
        : kernel_(&kernel), action_(std::move(action)), options_(std::move(options)), site_(site) {
        kernel.belongings.push(*this);
    }

    static void schedule(const std::shared_ptr<Callback>& self, Time time, const char* call, Site site) {
        if (self == nullptr || self->kernel_ == nullptr) {
            throw ModelError(site.text() + ": reschedule() needs a handle on an event of a living simulation");
        }
        time = self->kernel_->time_at(time, call, site);
        self->kernel_->check_priority(self->options_.priority, site);
        self->kernel_->reach();
        self->kernel_->calendar.withdraw(*self);
        self->kernel_->calendar.schedule(*self, time, self->options_.priority);
        self->self_ = self;
    }

    void cancel() {
        if (on_calendar()) {
            if (!kernel_->closing) kernel_->reach();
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
            kernel_->blame(options_.name, site_);
        }
    }
    [[nodiscard]] std::string event_name() const override { return options_.name + " (" + site_.text() + ")"; }
    [[nodiscard]] Site event_site() const override { return site_; }
    void dispose() override {
        const std::shared_ptr<Callback> hold = self_;
        cancel();
        kernel_ = nullptr;
        const std::function<void()> captures = std::exchange(action_, nullptr);  // They may hold its own handle.
    }

    Kernel* kernel_;
    std::function<void()> action_;
    EventOptions options_;
    Site site_;
    std::shared_ptr<Callback> self_;
};

}  // namespace detail

namespace {

enum class Moment : std::uint8_t { before_run, after_event, after_run };

class Hook final : public detail::Observer {
public:
    static void add(Simulation& sim, Moment moment, std::function<void()> action) {
        detail::kernel_of(sim).add_observer(*new Hook(moment, std::move(action)));
    }

private:
    Hook(Moment moment, std::function<void()> action) : moment_(moment), action_(std::move(action)) {}

    void at(Moment moment) {
        if (moment == moment_) action_();
    }
    void before_run() override { at(Moment::before_run); }
    void after_event() override { at(Moment::after_event); }
    void after_run() override { at(Moment::after_run); }

    Moment moment_;
    std::function<void()> action_;
};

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
    detail::kernel_of(sim).reach();
    const Time time = detail::kernel_of(sim).time_after(delay, "schedule_after", site);
    return schedule_at(sim, time, std::move(action), std::move(options), site);
}

void before_run(Simulation& sim, std::function<void()> hook) { Hook::add(sim, Moment::before_run, std::move(hook)); }
void after_run(Simulation& sim, std::function<void()> hook) { Hook::add(sim, Moment::after_run, std::move(hook)); }
void after_each_event(Simulation& sim, std::function<void()> hook) {
    Hook::add(sim, Moment::after_event, std::move(hook));
}

}  // namespace hawser
