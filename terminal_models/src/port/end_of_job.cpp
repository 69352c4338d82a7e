// What lets the processes agree with the DEVS formulation, which plans a job as one span of time: a job that keeps to
// its plan keeps the planned times to the last bit, and the stock changes in one step.
#include <hawser/terminal_models/port/vehicle.hpp>
#include "port/cargo_flow.hpp"

namespace hawser::port {

namespace {

/// Times that differ by a smaller share are one time, added up in two ways. Flow::set_planned_end allows as much.
constexpr double rounding = 1e-12;

}  // namespace

// For the waits of machines and of the job. The job's flow is given the same planned end.
Time Job::time_after(Time hours) const {
    const Time time = now() + hours;
    const Time end = cargo_->planned_end;
    return std::abs(time - end) <= rounding * std::min(time, end) ? std::max(end, now()) : time;
}

// Replaces a planned time only if it is wrong by more than a rounding error, and says whether it was.
bool Job::correct(Time& planned, Time hours) const {
    if (planned == hours || std::abs(planned - hours) <= rounding * (now() + std::min(planned, hours))) return false;
    planned = hours;
    return true;
}

// A storage sees no cargo move until the belt is empty.
Process Job::change_stock() { return vehicle_->reservation->complete(); }

}  // namespace hawser::port
