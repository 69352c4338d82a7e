#include "language/run/event_scheduler.hpp"
#include <algorithm>
#include <hawser/engine/events/activities.hpp>
#include "language/run/interpreter.hpp"
#include "language/run/wake_time_search.hpp"

namespace hawser::language {

/// The condition of an activity. The WakeTimeSearch causes a scan when the clock makes it true.
class EventScheduler::Trigger {
public:
    Trigger(World& world, const ActivityCode& activity) : world_(world), test_(world, world.main(), activity.test) {
        test_.await(activity.condition, world.code.routines[activity.start].name);
    }

    bool holds() {
        const bool can_start = test_.wait_is_over(evaluation_);
        clock_waiter_.follow(world_.kernel, !can_start && (evaluation_.is_nonlinear || evaluation_.alarm != forever));
        return can_start;
    }
    [[nodiscard]] Site site() const { return test_.site(); }

private:
    World& world_;
    Interpreter test_;
    Evaluation evaluation_;
    ClockWaiter clock_waiter_{test_};
};

EventScheduler::EventScheduler(World& world) : world_(world), pending_(world.code.routines.size()) {}

EventScheduler::~EventScheduler() = default;

void EventScheduler::schedule(Index event, std::span<const Value> operands, Time time, Priority priority, Site site) {
    if (time == forever) return;
    world_.objects.take_room(1);
    world_.has_started_others = true;
    const auto pending = pending_[event].insert(pending_[event].end(), {{operands.begin(), operands.end()}, {}});
    pending->handle = schedule_at(
        world_.sim, time, [this, event, pending] { happen(event, pending); },
        {world_.code.routines[event].name, priority}, site);
}

void EventScheduler::happen(Index event, std::list<Pending>::iterator pending) {
    const std::vector<Value> operands = std::move(pending->operands);
    pending_[event].erase(pending);
    world_.objects.give_room(1);
    if (is_alive(operands.front())) Interpreter::run_for(world_, event, operands, world_.code.routines[event].name);
}

std::size_t EventScheduler::cancel(Index event, std::span<const Value> operands) {
    const Index member = world_.code.routines[event].member;
    if (member != no_index) {
        const Value& owner = operands.front();
        if (owner.kind() != Value::Kind::element || !is_alive(owner)) return 0;
        event = owner.object().members[member].routine;
        if (event == no_index) return 0;
    }
    const std::size_t count = pending_[event].size();
    world_.objects.give_room(std::erase_if(pending_[event], [&](Pending& pending) {
        const bool is_meant = operands.size() <= pending.operands.size() &&
                              std::equal(operands.begin(), operands.end(), pending.operands.begin(), equal);
        if (is_meant) pending.handle.cancel();
        return is_meant;
    }));
    return count;
}

void EventScheduler::add_activities() {
    for (const ActivityCode& activity : world_.code.activities) {
        Trigger& trigger = *triggers_.emplace_back(std::make_unique<Trigger>(world_, activity));
        const std::string& name = world_.code.routines[activity.start].name;
        const auto start = [this, &activity, &name] {
            ++activities_begun_;
            const Value main = world_.main().as_element();
            Interpreter::run_for(world_, activity.start, {&main, 1}, name);
        };
        add_activity(world_.sim, name, [&trigger] { return trigger.holds(); }, start, trigger.site());
        world_.has_started_others = true;
    }
}

void EventScheduler::clear() {
    pending_.clear();
    triggers_.clear();
}

}  // namespace hawser::language
