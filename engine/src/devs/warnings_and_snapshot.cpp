// Adds a DEVS model's warnings and atomics to a simulation's warnings and snapshot.
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/devs/coupled.hpp>
#include "devs/coordinator.hpp"

namespace hawser::devs::detail {

void Coordinator::add_warnings(hawser::detail::WarningCollector& collector) const {
    if (!root) return;
    constexpr std::string_view things = "DEVS components";
    collector.count_name(things, root->name());
    std::vector<const Component*> ahead{root.get()};
    std::vector<std::string_view> names;
    std::unordered_set<std::string_view> told;  // One mistake in a class shows in each of its instances.
    while (!ahead.empty()) {
        const auto* const coupled = dynamic_cast<const Coupled*>(ahead.back());
        ahead.pop_back();
        if (coupled == nullptr) continue;
        names.clear();
        for (const Component& component : coupled->components_) {
            ahead.push_back(&component);
            names.emplace_back(component.name());
        }
        std::sort(names.begin(), names.end());
        for (auto twin = names.begin(); (twin = std::adjacent_find(twin, names.end())) != names.end();) {
            if (told.insert(*twin).second) collector.name_twice(things, fmt::format("{}.{}", coupled->path(), *twin));
            twin = std::upper_bound(twin, names.end(), *twin);
        }
    }
}

void Coordinator::add_to_snapshot(Snapshot& snapshot) const {
    std::vector<const Component*> ahead{root.get()};
    while (!ahead.empty()) {
        const Component* const component = ahead.back();
        ahead.pop_back();
        if (const auto* const coupled = dynamic_cast<const Coupled*>(component)) {
            const std::vector<Component*> inner = coupled->components();
            ahead.insert(ahead.end(), inner.rbegin(), inner.rend());
        }
        const auto* const atomic = dynamic_cast<const Atomic*>(component);
        if (atomic == nullptr) continue;
        snapshot.atomics.add([&] {
            Time next = atomic->on_calendar() ? agenda_.entry_of(*atomic).time() : forever;
            if (std::ranges::count(next_round_, atomic) > 0) next = kernel.now;
            if (std::ranges::count(admitted_, atomic) > 0) next = atomic->next_time();
            Snapshot::Atomic shown{atomic->path(), atomic->state(), atomic->last_time_, next - atomic->last_time_, {}};
            for (const Port& port : atomic->ports_) port.describe_bag(shown.input);
            atomic->describe_inside(shown, snapshot);
            return shown;
        });
    }
}

}  // namespace hawser::devs::detail
