// Gathers the events and processes of a snapshot.
#include <algorithm>
#include <array>
#include <hawser/engine/process/clause.hpp>
#include <hawser/engine/simulation/simulation.hpp>

namespace hawser {

Snapshot Simulation::snapshot() {
    Snapshot snapshot{};
    snapshot.now = now();
    detail::add_events(snapshot, std::array{this});
    detail::add_state(snapshot, *this);
    return snapshot;
}

void detail::add_events(Snapshot& snapshot, std::span<Simulation* const> simulations) {
    const Wait* wait = nullptr;
    std::vector<Entry> entries;
    for (Simulation* const sim : simulations) {
        const Wait* const own = kernel_of(*sim).conditions.peek();
        if (own != nullptr && (wait == nullptr || own->ticket() < wait->ticket())) wait = own;
        for (const Entry& entry : kernel_of(*sim).calendar.entries()) entries.push_back(entry);
    }
    if (wait != nullptr) {
        snapshot.events.add(
            [&] { return Snapshot::Event{snapshot.now, 0, wait->event_name() + ", whose wait is over"}; });
    }
    std::sort(entries.begin(), entries.end());
    for (const Entry& entry : entries) {
        snapshot.events.add(
            [&] { return Snapshot::Event{entry.time(), entry.priority().value, entry.event->event_name()}; });
    }
}

void detail::add_state(Snapshot& snapshot, const Simulation& sim) {
    sim.kernel_.for_all([&](const Kernel& kernel) { kernel.simulation.add_to_snapshot(snapshot); });
}

void Simulation::add_to_snapshot(Snapshot& snapshot) const {
    std::vector<detail::ProcessCore*> processes;
    for (detail::ProcessCore& process : kernel_.processes) processes.push_back(&process);
    std::reverse(processes.begin(), processes.end());
    for (detail::ProcessCore* const process : processes) {
        const Actor* const actor = detail::Control::actor(process);

        const Status status = actor->status();
        const Site site = actor->last_site();
        // The library's own helpers are started without a place in the source.
        const bool is_hidden = status == Status::scheduled && site.file == nullptr;
        if (status == Status::created || status == Status::finished || is_hidden) continue;
        snapshot.processes.add([&] {
            const std::string place = site.text();
            Snapshot::Process one{actor->name(), status, {}, place.substr(0, place.rfind(':')), site.line};
            if (status == Status::scheduled) {
                one.waits_for = "t=" + format_number(kernel_.calendar.entry_of(*actor).time());
                // The site of an unstarted process is that of its starter, so it is left out.
                if (process->top_ == nullptr) one = {one.name, status, "its start at " + one.waits_for, {}, 0};
            } else if (status != Status::current) {
                one.waits_for = actor->waits_for();
            }
            return one;
        });
    }
    for (const Monitor& monitor : monitors_) monitor.add_to_snapshot(snapshot);
    std::vector<const detail::OwnedBySimulation*> owned_objects;
    for (const detail::OwnedBySimulation& owned : kernel_.owned_objects) owned_objects.push_back(&owned);
    for (auto older = owned_objects.rbegin(); older != owned_objects.rend(); ++older)
        (*older)->add_to_snapshot(snapshot);
}

}  // namespace hawser
