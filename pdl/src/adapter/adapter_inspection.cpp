// What an adapter tells the stepper and a comparison about its processes.
#include <fmt/ranges.h>
#include <algorithm>
#include <hawser/engine/simulation/probe.hpp>
#include <hawser/pdl/adapter/adapter.hpp>
#include <set>

namespace hawser {

Site Adapter::event_site() const {
    if (const detail::CalendarItem* const next = kernel().calendar.first().event) return next->event_site();
    const std::vector<Waiter> waiters = inner_.waiting();
    return waiters.empty() ? Site{} : waiters.front().site;
}

devs::detail::TieRule Adapter::tie_rule(const devs::detail::Coordinator& /*asker*/) const {
    return has_output() ? devs::detail::TieRule::own : devs::detail::TieRule::process;
}

void Adapter::describe_inside(Snapshot::Atomic& shown, const Snapshot& so_far) const {
    const Snapshot inner = inner_.snapshot();
    const std::string& prefix = kernel().name_prefix;
    const auto local = [&](const std::string& name) {
        return name.starts_with(prefix) ? name.substr(prefix.size()) : name;
    };
    const bool is_alone = inner.processes.count == 1;
    shown.is_adapter = true;
    Snapshot::Inside& inside = shown.inside;

    std::set<std::string> inboxes;
    for (const detail::Mailbox& inbox : host_.inboxes) inboxes.insert(inbox.inbox_name());

    constexpr std::size_t most_phases = 4;
    std::vector<std::string> phases;
    for (const Snapshot::Process& process : inner.processes.first) {
        const std::string name = is_alone ? "" : local(process.name);
        if (phases.size() < most_phases) {
            phases.push_back(fmt::format(
                "{}{}waits for {}", is_alone ? "" : name + " ",
                process.file.empty() ? "" : fmt::format("at {}:{}, ", process.file, process.line), process.waits_for));
        }
        for (const Snapshot::Variable& one : so_far.variables.first) {
            if (one.owner == process.name && !inboxes.contains(one.name))
                inside.variables.add(
                    [&] { return fmt::format("{}{}{} = {}", name, is_alone ? "" : ".", one.name, one.value); });
        }
    }
    if (inner.processes.count > most_phases)
        phases.push_back(fmt::format("and {} more", inner.processes.count - most_phases));
    if (shown.state.empty()) shown.state = phases.empty() ? "ended" : fmt::format("{}", fmt::join(phases, "; "));

    for (const Snapshot::Variable& one : inner.variables.first)
        inside.variables.add([&] { return fmt::format("{} = {}", local(one.name), one.value); });
    for (const Snapshot::Set& set : inner.sets.first)
        inside.variables.add([&] { return fmt::format("{} holds {}", local(set.name), set.elements.count); });
    for (const detail::Mailbox& inbox : host_.inboxes) inbox.describe_messages(inside.inbox);
    for (const detail::Mailbox& outbox : host_.pending_outboxes) outbox.describe_messages(inside.output);
}

// The event of a time-out has the name of its wait.
void Adapter::note_time_outs() {
    const Time now = inner_.now();
    std::erase_if(time_outs_, [&](const TimeOut& one) { return one.time != now; });
    for (const detail::Mailbox& inbox : host_.inboxes) {
        for (const detail::Wait* const wait : inbox.receivers()) {
            const auto ends_wait = [&](const detail::Entry& entry) {
                return entry.time() == now && entry.event->event_name() == wait->event_name();
            };
            if (std::ranges::any_of(kernel().calendar.entries(), ends_wait))
                time_outs_.push_back({now, &inbox, wait->event_name(), wait->event_site()});
        }
    }
}

void Adapter::warn_of_lost_ties() {
    std::vector<Diagnostic>& warnings = kernel().probe->warnings;
    for (const detail::Mailbox& inbox : host_.inboxes) {
        for (const TimeOut& one : time_outs_) {
            if (one.inbox != &inbox || one.time != inner_.now() || !inbox.has_input()) continue;
            Diagnostic warning{
                one.process +
                    " times out at the very time that a message comes. Behind the adapter the time-out "
                    "always wins, but in an ordinary process the message may win; let the two times differ",
                one.site};
            const auto is_at_same_line = [&](const Diagnostic& known) {
                return known.location.file == warning.location.file && known.location.line == warning.location.line;
            };
            if (std::ranges::none_of(warnings, is_at_same_line)) warnings.push_back(std::move(warning));
        }
    }
}

}  // namespace hawser
