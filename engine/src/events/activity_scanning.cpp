#include <deque>
#include <hawser/engine/events/activities.hpp>

namespace hawser {

namespace {

struct Startable {
    std::string name;
    std::function<bool()> can_start;
    std::function<void()> start;
    Site site;
};

/// The C phase is an event of the last priority, which every other event brings about.
class Scanner final : public detail::Observer, detail::CalendarItem {
public:
    static Scanner& of(detail::Kernel& kernel) {
        for (Observer& observer : kernel.observers) {
            if (auto* const scanner = dynamic_cast<Scanner*>(&observer)) return *scanner;
        }
        auto* const scanner = new Scanner(kernel);
        kernel.add_observer(*scanner);
        return *scanner;
    }
    ~Scanner() override { kernel_.calendar.withdraw(*this); }

    void add(Startable activity) {
        activities_.push_back(std::move(activity));
        kernel_.sync_with_outer();
        schedule_scan();
    }

private:
    explicit Scanner(detail::Kernel& kernel) : kernel_(kernel) {}

    void schedule_scan() {
        if (!on_calendar()) kernel_.calendar.schedule(*this, kernel_.now, once_settled);
    }
    void notify(When when) override {
        if (when == When::before_run || (when == When::after_event && !std::exchange(found_nothing_, false)))
            schedule_scan();
    }

    void on_due() override {
        for (const Startable& activity : activities_) {
            try {
                if (!activity.can_start()) continue;
                last_ = &activity;
                if (kernel_.tracer != nullptr)
                    kernel_.trace(activity.name, Action::activate, {.is_first = true}, activity.site);
                activity.start();
                return;
            } catch (...) {
                kernel_.rethrow_as_model_error(activity.name, activity.site);
            }
        }
        found_nothing_ = true;
    }
    void add_to_snapshot(Snapshot& snapshot) const override {
        for (const Startable& activity : activities_)
            snapshot.conditions.add([&] {
                return Snapshot::Condition{activity.name, activity.site.line, activity.can_start(),
                                           activity.site.file != nullptr ? activity.site.file : ""};
            });
    }
    [[nodiscard]] std::string event_name() const override {
        return "the scan of activities" +
               (last_ != nullptr ? ", last " + last_->name + " (" + last_->site.text() + ")" : "");
    }
    [[nodiscard]] Site event_site() const override { return last_ != nullptr ? last_->site : Site{}; }

    detail::Kernel& kernel_;
    std::deque<Startable> activities_;
    const Startable* last_ = nullptr;
    bool found_nothing_ = false;
};

}  // namespace

void add_activity(Simulation& sim, std::string name, std::function<bool()> can_start, std::function<void()> start,
                  Site site) {
    Scanner::of(detail::kernel_of(sim)).add({std::move(name), std::move(can_start), std::move(start), site});
}

}  // namespace hawser
