#include <hawser/terminal_models/detail/rail/vehicle.hpp>
#include "rail/route.hpp"

namespace hawser::rail {

std::string to_string(const Message& message) {
    constexpr std::array names{"request of", "head of", "reply for", "leader's motion for", "aspect for", "tail of"};
    return std::string{names.at(static_cast<std::size_t>(message.kind))} + " vehicle " +
           std::to_string(message.vehicle);
}

Segment::Segment(const Surroundings& around, const Extent& given) : extent(given), around_(around) {}

void Segment::begin_stop(double end, const Distribution& dwell, Stream stream) {
    features_.push_back({Feature::Kind::stop, extent.index, extent.start + extent.length, end, 0});
    dwell_.emplace(dwell, std::move(stream));
}

std::optional<double> Segment::draw_dwell() {
    if (!dwell_) return std::nullopt;
    return std::max(0.0, dwell_->first.sample(dwell_->second, seconds()));
}

void Segment::output() const {
    for (const Message& message : outgoing_) {
        if (Vehicle* const vehicle = vehicle_of(message.vehicle)) out_vehicles.send_to(vehicle->in, message);
    }
}

void Segment::internal() {
    outgoing_.clear();
    passivate();
}

Vehicle* Segment::vehicle_of(VehicleNumber number) const { return link_ != nullptr ? link_->vehicle(number) : nullptr; }

void Segment::send_back(const Message& message) {
    outgoing_.push_back(message);
    hold_for(0);
}

void Segment::external(Time /*elapsed*/) {
    for (const Message& message : in_forward) head_passed(message.vehicle);
    for (const Message& message : in_backward) tail_passed(message.vehicle);
}

void Sensor::head_passed(VehicleNumber vehicle) {
    head_ = vehicle;
    hold_for(0);
}

void Sensor::tail_passed(VehicleNumber vehicle) {
    tail_ = vehicle;
    hold_for(0);
}

void Sensor::output() const {
    Segment::output();
    if (head_ != 0) triggered.send(head_);
    if (tail_ != 0) released.send(tail_);
}

void Sensor::internal() {
    Segment::internal();
    head_ = tail_ = 0;
}

Signal::Signal(const Surroundings& around, const Extent& given, Aspect first, double caution_speed)
    : Sensor(around, given), aspect_(first) {
    log_to(around.log, extent.start);
    features_.push_back({Feature::Kind::signal, extent.index, extent.start, extent.start, caution_speed});
}

void Signal::log_to(LineLog& log, double position) {
    logs_.push_back(&log.signals.emplace_back(SignalLog{parent()->name(), position, {{0, aspect_}}}));
}

Vehicle* Signal::blocker(VehicleNumber vehicle) const {
    if (vehicle > last_passed_ + 1) return vehicle_of(vehicle - 1);
    const Signal* const active = last_active_ != nullptr ? *last_active_ : nullptr;
    return active != nullptr ? active->vehicle_of(active->last_passed_ + (active->aspect_ != Aspect::red ? 1 : 0))
                             : nullptr;
}

Aspect Signal::aspect_for(VehicleNumber vehicle) {
    last_asker_ = std::max(last_asker_, vehicle);
    return vehicle == last_passed_ + 1 ? aspect_ : Aspect::red;
}

// A signal drops to red behind every vehicle by itself; only the control unit can clear the signal.
void Signal::head_passed(VehicleNumber vehicle) {
    Sensor::head_passed(vehicle);
    last_passed_ = vehicle;
    show(Aspect::red);
}

void Signal::show(Aspect aspect) {
    if (std::exchange(aspect_, aspect) == aspect) return;
    for (SignalLog* const log : logs_) log->aspects.emplace_back(seconds(), aspect);
    // A vehicle is also told when the turn passes to this signal, so that the vehicle can detect a lock-up.
    const bool takes_over = last_active_ != nullptr && std::exchange(*last_active_, this) != this;
    if (aspect == Aspect::red || (last_asker_ <= last_passed_ && !takes_over)) return;
    send_back(
        {.kind = Message::Kind::aspect, .vehicle = last_passed_ + 1, .segment = extent.index, .aspects = {aspect}});
}

void Signal::external(Time elapsed) {
    Sensor::external(elapsed);
    for (const Aspect aspect : command) show(aspect);
}

std::string Signal::state() const { return std::array{"red", "yellow", "green"}.at(static_cast<std::size_t>(aspect_)); }

bool Merge::call(Vehicle& vehicle) {
    calls_.push_back(&vehicle);
    return calls_.size() == 1;
}

void Merge::tail_passed(VehicleNumber /*vehicle*/) {
    calls_.pop_front();
    if (!calls_.empty()) hold_for(0);
}

void Merge::output() const {
    out_vehicles.send_to(calls_.front()->in,
                         {.kind = Message::Kind::aspect, .segment = extent.index, .aspects = {Aspect::green}});
}

void Source::external(Time elapsed) {
    Segment::external(elapsed);
    waiting_.insert(waiting_.end(), due.size(), seconds());
    if (has_room_ && !waiting_.empty()) {
        if (!route) route = Route::laid_by_hand(around_, *this);
        Trip& trip = around_.log.trips.emplace_back(Trip{waiting_.front()});
        const auto number = static_cast<VehicleNumber>(around_.log.trips.size());
        parent()->add<Vehicle>(around_.log.name + "_" + std::to_string(number), around_, number, *this, trip);
        waiting_.pop_front();
        has_room_ = false;
    }
    around_.log.waiting = waiting_.size();
}

}  // namespace hawser::rail
