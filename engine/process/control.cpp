// Process control: what one process can do to another.
#include <fmt/core.h>

#include <hawser/engine/process/actor.hpp>
#include <hawser/engine/process/actor_extras.hpp>
#include <hawser/engine/process/clause.hpp>
#include <hawser/engine/text/format.hpp>

namespace hawser {

namespace {

std::string_view situation(Status status) {
    switch (status) {
        case Status::created: return "has not been started; use start()";
        case Status::scheduled: return "is waiting for a set time; resume() ends that wait";
        case Status::waiting: return "is waiting for a condition; use resume()";
        case Status::passive: return "is waiting to be resumed; use resume()";
        case Status::current: return "is running; a process makes itself wait with advance()";
        case Status::interrupted: return "is interrupted; use proceed() first";
        case Status::finished: return "has finished; create a new element";
    }
    return {};
}

bool is_waiting(Status status) {
    return status == Status::scheduled || status == Status::waiting || status == Status::passive;
}

std::string at_time(Time time, Time now) { return time == now ? "" : "for " + format_number(time); }

}  // namespace

/// An interrupt or proceed for a later time. It owns itself, and lapses when the process ends.
class Actor::DelayedControl final : detail::CalendarItem, detail::Attachment {
public:
    using Call = void (Actor::*)(Site);

    static void schedule(Actor& actor, Call call, Time time, Site site) {
        auto* const control = new DelayedControl(actor, call, site);
        detail::Control::attach(actor, *control);
        actor.kernel_->calendar.schedule(*control, time);
    }

private:
    DelayedControl(Actor& actor, Call call, Site site) : actor_(actor), call_(call), site_(site) {}

    void on_due() override {
        Actor& actor = actor_;
        const Call call = call_;
        const Site site = site_;
        delete this;
        (actor.*call)(site);
    }
    void process_ended() override {
        actor_.kernel_->calendar.withdraw(*this);
        delete this;
    }
    [[nodiscard]] std::string event_name() const override { return actor_.event_name(); }

    Actor& actor_;
    Call call_;
    Site site_;
};

void Actor::fail_control(std::string_view call, std::string_view needs, Site site) const {
    const Actor* const caller = kernel_->current;
    const bool by_other = caller != nullptr && caller != this;
    kernel_->fail(fmt::format("{}(){} needs {}, but it {}", call, by_other ? " by " + caller->name() : "", needs,
                              situation(status_)),
                  site, name());
}

void Actor::schedule_wake_up(Time time, Priority priority) {
    drop_present_wait();
    involved_ = true;
    status_ = Status::scheduled;
    kernel_->calendar.schedule(*this, time, priority);
}

void Actor::start(Time time, Priority priority, Site site) {
    if (kernel_->closing) return;
    const bool cancelled_before_it_began = status_ == Status::passive && root_ == nullptr;
    if (status_ != Status::created && !cancelled_before_it_began) {
        fail_control("start", "a process that has not been started", site);
    }
    time = kernel_->time_at(time, "start", site);
    if (kernel_->tracer != nullptr) record_control(Action::start, at_time(time, now()), site);
    detail::Control::set_site(*this, site);
    schedule_wake_up(time, priority);
}

void Actor::interrupt(Site site) {
    if (kernel_->closing) return;
    if (!is_waiting(status_) && status_ != Status::interrupted) fail_control("interrupt", "a waiting process", site);
    if (kernel_->tracer != nullptr) record_control(Action::interrupt, {}, site);
    ActorExtras& extras = extra_state();
    if (extras.interrupts++ > 0) return;
    extras.frozen = std::exchange(status_, Status::interrupted);
    extras.frozen_at = now();
    if (extras.frozen == Status::scheduled) {
        const Notice notice = kernel_->calendar.notice_of(*this);
        extras.was_due = notice.time;
        extras.priority = detail::Calendar::priority_of(notice);
        kernel_->calendar.withdraw(*this);
    } else if (extras.frozen == Status::waiting) {
        wait_->freeze();
    }
}

void Actor::proceed(Site site) {
    if (kernel_->closing) return;
    if (status_ != Status::interrupted) fail_control("proceed", "an interrupted process", site);
    if (kernel_->tracer != nullptr) record_control(Action::proceed, {}, site);
    ActorExtras& extras = *extras_;
    if (--extras.interrupts > 0) return;
    status_ = extras.frozen;
    if (status_ == Status::scheduled) {
        const Time due = now() == extras.frozen_at ? extras.was_due : now() + (extras.was_due - extras.frozen_at);
        kernel_->calendar.schedule(*this, due, extras.priority);
    } else if (status_ == Status::waiting) {
        wait_->thaw();
    }
}

void Actor::interrupt(Time time, Site site) {
    time = kernel_->time_at(time, "interrupt", site);
    if (time == now() || status_ == Status::finished) {
        interrupt(site);
    } else {
        DelayedControl::schedule(*this, &Actor::interrupt, time, site);
    }
}

void Actor::proceed(Time time, Site site) {
    time = kernel_->time_at(time, "proceed", site);
    if (time == now() || status_ == Status::finished) {
        proceed(site);
    } else {
        DelayedControl::schedule(*this, &Actor::proceed, time, site);
    }
}

void Actor::resume(Time time, Priority priority, Site site) {
    if (kernel_->closing) return;
    if (!is_waiting(status_)) fail_control("resume", "a waiting process", site);
    time = kernel_->time_at(time, "resume", site);
    if (kernel_->tracer != nullptr) record_control(Action::resume, at_time(time, now()), site);
    schedule_wake_up(time, priority);
}

void Actor::cancel(Site site) {
    if (kernel_->closing) return;
    if (!is_waiting(status_) && status_ != Status::interrupted) fail_control("cancel", "a waiting process", site);
    if (kernel_->tracer != nullptr) record_control(Action::cancel, {}, site);
    drop_present_wait();
    (status_ == Status::interrupted ? extras_->frozen : status_) = Status::passive;
}

void Actor::finish(Site site) {
    if (status_ == Status::finished) return;
    if (kernel_->closing) return;
    if (kernel_->tracer != nullptr) record_control(Action::finish, "early, finished", site);
    if (status_ != Status::current) {
        // A local's destructor may destroy the element; it must then outlive this call's use of it.
        Actor* const outer = std::exchange(kernel_->current, this);
        end_process();
        kernel_->current = outer;
        if (fate_ == PendingEnd::destroy) free_element();
        return;
    }
    if (fate_ == PendingEnd::none) fate_ = PendingEnd::finish;
    if (std::uncaught_exceptions() == 0) throw detail::Unwind{};
}

void detail::Control::cut_wait_short(Actor& actor) {
    if (actor.status_ == Status::interrupted) {
        actor.drop_present_wait();
        Actor::ActorExtras& extras = *actor.extras_;
        extras.frozen = Status::scheduled;
        extras.was_due = extras.frozen_at;
        extras.priority = {};
    } else if (is_waiting(actor.status_)) {
        actor.schedule_wake_up(actor.now(), {});
    }
}

}  // namespace hawser
