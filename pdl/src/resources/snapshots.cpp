// How resources, levels and stores show in a snapshot.
#include <fmt/format.h>
#include <hawser/pdl/resources/level.hpp>
#include <hawser/pdl/resources/resource.hpp>
#include <hawser/pdl/resources/store.hpp>

namespace hawser {

void Resource::add_to_snapshot(Snapshot& snapshot) const {
    const auto names_of = [](const std::vector<Claimant>& claimants) {
        Snapshot::Some<std::string> names;
        for (const Claimant& one : claimants)
            names.add([&] {
                return one.element->name() + (one.quantity != 1 ? " (" + format_number(one.quantity) + ")" : "");
            });
        return names;
    };
    snapshot.resources.add([&] {
        return Snapshot::Resource{watched_name(), capacity_, in_use(), names_of(holders()), names_of(waiters())};
    });
}

void Level::add_to_snapshot(Snapshot& snapshot) const {
    if (name().empty()) return;
    const std::string limit = capacity_ != forever ? " of " + format_number(capacity_) : "";
    snapshot.variables.add([&] { return Snapshot::Variable{{}, name(), format_number(amount()) + limit}; });
}

void detail::StoreCore::add_to_snapshot(Snapshot& snapshot) const {
    if (!name().empty())
        snapshot.variables.add([&] { return Snapshot::Variable{{}, name(), fmt::format("holds {}", size())}; });
}

}  // namespace hawser
