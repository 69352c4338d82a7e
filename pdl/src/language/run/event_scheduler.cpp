#include "language/run/event_scheduler.hpp"
#include <algorithm>
#include <hawser/engine/events/activities.hpp>
#include "language/run/interpreter.hpp"
#include "language/run/wake_time_search.hpp"

namespace hawser::language {

namespace {

std::vector<Identity> identities_of(std::span<const Value> values) {
    std::vector<Identity> identities;
    identities.reserve(values.size());
    for (const Value& value : values) identities.push_back(identity_of(value));
    return identities;
}

}  // namespace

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

EventScheduler::EventScheduler(World& world)
    : world_(world), pending_(world.code.routines.size()), key_lengths_(pending_.size()) {
    const Code& code = world.code;
    for (const Instruction& one : code.instructions) {
        if (one.op != Op::unschedule) continue;
        const Index member = code.routines[one.index].member;
        for (const Class& kind : code.classes) {
            const Index event = member != no_index ? kind.members[member].routine : one.index;
            if (event != no_index) key_lengths_[event] = std::max<std::size_t>(key_lengths_[event], one.c);
        }
    }
}

EventScheduler::~EventScheduler() = default;

void EventScheduler::schedule(Index event, std::span<const Value> operands, Time time, Priority priority, Site site) {
    if (time == forever) return;
    world_.objects.take_room(1);
    world_.has_started_others = true;
    const auto pending = pending_[event].emplace_hint(
        pending_[event].end(), identities_of(operands.first(std::min(key_lengths_[event], operands.size()))),
        Pending{{operands.begin(), operands.end()}, {}});
    pending->second.handle = schedule_at(
        world_.sim, time, [this, event, pending] { happen(event, pending); },
        {world_.code.routines[event].name, priority}, site);
}

void EventScheduler::happen(Index event, PendingEvents::iterator pending) {
    const std::vector<Value> operands = std::move(pending->second.operands);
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
    const std::vector<Identity> wanted = identities_of(operands);
    const auto is_meant = [&](const std::vector<Identity>& key) {
        return key.size() >= wanted.size() && std::equal(wanted.begin(), wanted.end(), key.begin());
    };
    PendingEvents& all = pending_[event];
    std::size_t count = 0;
    for (auto at = all.lower_bound(wanted); at != all.end() && is_meant(at->first); at = all.erase(at), ++count)
        at->second.handle.cancel();
    world_.objects.give_room(count);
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
