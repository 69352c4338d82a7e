#include <fmt/format.h>
#include <hawser/terminal_models/port/vehicle.hpp>

namespace hawser::port {

Berth::Berth(Simulation& sim, std::string name, double max_load)
    : Resource(sim, std::move(name)), max_load_(max_load < forever ? from_tonnes(max_load) : any_load) {
    if (!(max_load > 0))
        throw ModelError(fmt::format("{} needs a largest load above 0 t, not {}", Berth::watched_name(), max_load));
}

ContinuousBerth::ContinuousBerth(Simulation& sim, std::string name, double metres, double gap, double max_load)
    : Berth(sim, std::move(name), max_load) {
    if (!(metres >= 1 && metres < forever && gap >= 0 && gap < forever)) {
        throw ModelError(fmt::format("{} needs a length of at least 1 m and a gap of 0 m or more, not {} and {}",
                                     Berth::watched_name(), metres, gap));
    }
    length = metres;
    set_capacity(metres, {});
    give_claims_a_place(gap);
}

std::optional<double> ContinuousBerth::position_for(double hull_length, Reach reach) const {
    return free_place(hull_length, {std::max(0.0, reach.low - (hull_length / 2)), reach.high + (hull_length / 2)});
}

std::optional<ContinuousBerth::Marks> ContinuousBerth::place_booked_for(const Actor& element) const {
    const auto* const vehicle = dynamic_cast<const Vehicle*>(&element);
    if (vehicle == nullptr || !vehicle->is_called() || &vehicle->berth() != this) return std::nullopt;
    return Marks{vehicle->position(), vehicle->position() + vehicle->visit.hull.length};
}

}  // namespace hawser::port
