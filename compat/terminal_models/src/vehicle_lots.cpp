// The released members of Vehicle that deal in the lots of a bulk yard.
#include <hawser/terminal_models/bulk/storage/yard.hpp>
#include <hawser/terminal_models/port/vehicle.hpp>

namespace hawser::port {

void Vehicle::call(Berth& berth, Job& job, std::vector<bulk::PileLot> lots) {
    reservation = bulk::Yard::reservation_of(visit.side, std::move(lots));
    call(berth, job);
}

const std::vector<bulk::PileLot>& Vehicle::lots() const { return bulk::Yard::lots_of(reservation.get()); }

}  // namespace hawser::port
