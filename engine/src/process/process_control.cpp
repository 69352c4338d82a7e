// Process control: what one process can do to another.
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/process/clause.hpp>
#include "process/actor_extras.hpp"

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
        case Status::finished:
            return "has finished; create a new element, or put the work in a loop that waits with a bare advance, and "
                   "resume the process for each round";
    }
    return {};
}

bool is_waiting(Status status) {
    return status == Status::scheduled || status == Status::waiting || status == Status::passive;
}

}  // namespace

/// An interrupt or proceed for a later time. The object owns itself, and is dropped when the process ends.
class Actor::DelayedControl final : detail::CalendarItem, detail::Attachment {
public:
    enum class Call : std::uint8_t { interrupt, proceed };

    static void schedule(Actor& actor, Call call, Time time, detail::Cause cause, Site site) {
        const char* const name = call == Call::interrupt ? "interrupt" : "proceed";
        if (!actor.admits(name, site)) return;
        time = actor.kernel_->time_at(time, name, site);
        if (time == actor.now() || actor.status_ == Status::finished) {
            make(actor, call, std::move(cause), site);
            return;
        }
        auto* const control = new DelayedControl(actor, call, std::move(cause), site);
        detail::Control::attach(actor, *control);
        actor.kernel_->calendar.schedule(*control, time);
    }

private:
    DelayedControl(Actor& actor, Call call, detail::Cause cause, Site site)
        : actor_(actor), call_(call), cause_(std::move(cause)), site_(site) {}

    static void make(Actor& actor, Call call, detail::Cause cause, Site site) {
        call == Call::interrupt ? actor.interrupt_now(std::move(cause), site) : actor.proceed(site);
    }

    void on_due() override {
        const std::unique_ptr<DelayedControl> self{this};
        unchain();
        make(actor_, call_, std::move(cause_), site_);
    }
    void process_ended() override {
        actor_.kernel_->calendar.withdraw(*this);
        delete this;
    }
    [[nodiscard]] std::string event_name() const override { return actor_.event_name(); }
    [[nodiscard]] Site event_site() const override { return actor_.event_site(); }

    Actor& actor_;
    Call call_;
    detail::Cause cause_;
    Site site_;
};

bool Actor::admits(const char* call, Site site) {
    if (kernel_->closing) return false;
    detail::Control::require_unfreed(*this, call, site);
    kernel_->sync_with_outer();
    announce_status();
    return true;
}

void Actor::announce_status() {
    if (extras_ != nullptr && std::exchange(extras_->status_change.is_watched, false)) extras_->status_change.changed();
}

const Watchable& detail::Control::next_status_change(Actor& actor) {
    actor.fate_ = std::max(actor.fate_, Actor::Fate::update_extras);
    actor.extra_state().status_change.is_watched = true;
    return actor.extras_->status_change;
}

void Actor::fail_control(std::string_view call, std::string_view needs, Site site) const {
    const Actor* const by = caller();
    const bool paused = status_ == Status::interrupted && extras_->interrupts == 0;
    kernel_->fail(
        fmt::format("{}(){} needs {}, but it {}", call, by != nullptr && by != this ? " by " + by->name() : "", needs,
                    paused ? "is paused, since its claim was taken; it goes on by itself when that comes back"
                           : situation(status_)),
        site, name());
}

void Actor::schedule_wake_up(Time time, Priority priority) {
    drop_present_wait();
    needs_cleanup_ = true;
    status_ = Status::scheduled;
    kernel_->calendar.schedule(*this, time, priority);
}

void Actor::start(Time time, Priority priority, Site site) {
    if (!admits("start", site)) return;
    const bool cancelled_before_it_began = status_ == Status::passive && top_ == nullptr;
    if (status_ != Status::created && !cancelled_before_it_began) {
        fail_control("start", "a process that has not been started", site);
    }
    time = kernel_->time_at(time, "start", site);
    kernel_->check_priority(priority, site);
    if (kernel_->tracer != nullptr) record_control(Action::start, site, time);
    kernel_->classes[class_index_].unstarted = nullptr;
    detail::Control::set_site(*this, site);
    schedule_wake_up(time, priority);
}

void Actor::set_cause(detail::Cause cause) {
    if (fate_ <= Fate::update_extras) fate_ = cause ? Fate::update_extras : Fate::none;
    if (cause || extras_ != nullptr) extra_state().cause = std::move(cause);
}

const detail::AnyCause* Actor::any_cause() const { return extras_ != nullptr ? extras_->cause.get() : nullptr; }

void Actor::freeze_wait() {
    if (status_ == Status::interrupted) return;
    ActorExtras& extras = *extras_;
    extras.frozen = std::exchange(status_, Status::interrupted);
    extras.frozen_at = now();
    if (extras.frozen == Status::scheduled) {
        const detail::Entry entry = kernel_->calendar.entry_of(*this);
        extras.was_due = entry.time();
        extras.priority = entry.priority();
        kernel_->calendar.withdraw(*this);
    } else if (extras.frozen == Status::waiting) {
        wait_->freeze();
    }
}

void Actor::thaw_wait() {
    const ActorExtras& extras = *extras_;
    if (extras.interrupts > 0 || extras.pauses > 0) return;
    status_ = extras.frozen;
    if (status_ == Status::scheduled) {
        const Time due = now() == extras.frozen_at ? extras.was_due : now() + (extras.was_due - extras.frozen_at);
        kernel_->calendar.schedule(*this, due, extras.priority);
    } else if (status_ == Status::waiting) {
        wait_->thaw();
    }
}

void Actor::interrupt_now(detail::Cause cause, Site site) {
    if (!admits("interrupt", site)) return;
    if (!is_waiting(status_) && status_ != Status::interrupted) fail_control("interrupt", "a waiting process", site);
    if (kernel_->tracer != nullptr) record_control(Action::interrupt, site, {}, cause.get());
    if (cause) set_cause(std::move(cause));
    ++extra_state().interrupts;
    freeze_wait();
}

void Actor::proceed(Site site) {
    if (!admits("proceed", site)) return;
    if (status_ != Status::interrupted || extras_->interrupts == 0) {
        fail_control("proceed", status_ == Status::interrupted ? "an interrupt() to undo" : "an interrupted process",
                     site);
    }
    if (kernel_->tracer != nullptr) record_control(Action::proceed, site);
    --extras_->interrupts;
    thaw_wait();
}

void detail::Control::pause(Actor& actor, Site site) {
    if (!actor.admits("pause", site)) return;
    if (actor.kernel_->tracer != nullptr) actor.record_control(Action::interrupt, site);
    ++actor.extra_state().pauses;
    actor.freeze_wait();
}

void detail::Control::end_pause(Actor& actor) {
    if (actor.status_ != Status::interrupted || !actor.admits("pause", {})) return;
    if (actor.kernel_->tracer != nullptr) actor.record_control(Action::proceed, {});
    --actor.extras_->pauses;
    actor.thaw_wait();
}

void Actor::interrupt(Site site) { interrupt_now(nullptr, site); }

void Actor::interrupt(Time time, Site site) {
    DelayedControl::schedule(*this, DelayedControl::Call::interrupt, time, nullptr, site);
}

void Actor::interrupt(Time time, const detail::Because& why, Site site) {
    DelayedControl::schedule(*this, DelayedControl::Call::interrupt, time, why.cause, site);
}

void Actor::proceed(Time time, Site site) {
    DelayedControl::schedule(*this, DelayedControl::Call::proceed, time, nullptr, site);
}

void Actor::resume(Time time, Priority priority, Site site) { resume_at(time, priority, nullptr, site); }

void Actor::resume(Time time, const detail::Because& why, Site site) { resume_at(time, {}, why.cause, site); }

void Actor::resume_at(Time time, Priority priority, detail::Cause cause, Site site) {
    if (!admits("resume", site)) return;
    if (!is_waiting(status_)) fail_control("resume", "a waiting process", site);
    time = kernel_->time_at(time, "resume", site);
    kernel_->check_priority(priority, site);
    if (kernel_->tracer != nullptr) record_control(Action::resume, site, time, cause.get());
    set_cause(std::move(cause));
    schedule_wake_up(time, priority);
}

void Actor::cancel(Site site) {
    if (!admits("cancel", site)) return;
    if (!is_waiting(status_) && status_ != Status::interrupted) fail_control("cancel", "a waiting process", site);
    if (kernel_->tracer != nullptr) record_control(Action::cancel, site);
    drop_present_wait();
    (status_ == Status::interrupted ? extras_->frozen : status_) = Status::passive;
}

void Actor::finish(Site site) {
    if (!admits("finish", site) || status_ == Status::finished) return;
    if (kernel_->tracer != nullptr) record_control(Action::finish, site);
    if (status_ != Status::current) {
        // A local's destructor may destroy the element, which must outlive this call.
        ProcessCore* const outer = std::exchange(kernel_->current, &detail::Control::core(*this));
        end_process();
        kernel_->current = outer;
        if (fate_ == Fate::destroy) free_element();
        return;
    }
    fate_ = std::max(fate_, Fate::finish);
    if (std::uncaught_exceptions() == 0) throw detail::Unwind{};
}

void detail::Control::cut_wait_short(Actor& actor) {
    actor.kernel_->sync_with_outer();
    actor.announce_status();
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
