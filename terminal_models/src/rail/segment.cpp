#include <hawser/terminal_models/detail/rail/segment.hpp>
#include <hawser/terminal_models/detail/rail/vehicle.hpp>

namespace hawser::rail {

namespace {

/// How far beyond its stopping point a vehicle looks.
constexpr double look_ahead = 500;

}  // namespace

std::string to_string(const Message& message) {
    constexpr std::array names{"request of", "head of", "reply for", "leader's motion for", "aspect for", "tail of"};
    return std::string{names.at(static_cast<std::size_t>(message.kind))} + " vehicle " +
           std::to_string(message.vehicle);
}

Segment::Segment(const Surroundings& around, const Extent& given) : extent(given), around_(around) {
    if (extent.limit_falls) features_.push_back({Feature::Kind::limit, extent.index, extent.start, 0, extent.limit});
}

void Segment::begin_stop(double end, const Distribution& dwell, Stream stream) {
    features_.push_back({Feature::Kind::stop, extent.index, extent.start + extent.length, end, 0});
    dwell_.emplace(dwell, std::move(stream));
}

std::optional<double> Segment::draw_dwell() {
    if (!dwell_) return std::nullopt;
    return std::max(0.0, dwell_->first.sample(dwell_->second, seconds()));
}

void Segment::output() const {
    for (const auto& [port, message] : outgoing_) port->send(message);
}

void Segment::internal() {
    outgoing_.clear();
    passivate();
}

Message& Segment::queue(const devs::Output<Message>& port, const Message& message) {
    hold_for(0);
    return outgoing_.emplace_back(&port, message).second;
}

void Segment::send_back(const Message& message) {
    queue(carries(message.vehicle) ? out_vehicles : out_backward, message);
}

void Segment::pass_on(const Message& request) {
    if (!request.leader_found && carries(request.vehicle - 1)) {
        queue(out_vehicles, request);  // The leader adds its motion, and sends it here again.
        return;
    }
    Message& message = queue(out_forward, request);
    const double end = next != nullptr ? extent.start + extent.length : forever;
    message.searched_to = end;
    if (message.segment == extent.index && message.count + features_.size() <= Message::most_features) {
        for (const Feature& feature : features_) {
            message.aspects.at(message.count) = aspect_for(message.vehicle);
            message.features.at(message.count++) = &feature;
        }
        ++message.segment;
        message.known_to = end;
    }
    const double wanted = message.stopping_point + around_.vehicle.spacing() + look_ahead;
    // Beyond the vehicle ahead only features matter, and those may be known from an earlier request.
    if ((message.leader_found ? std::max(end, message.known_to + (look_ahead / 2)) : end) < wanted) return;
    message.kind = Message::Kind::reply;
    outgoing_.back().first = carries(message.vehicle) ? &out_vehicles : &out_backward;
}

void Segment::external(Time /*elapsed*/) {
    for (const Message& message : in_forward) {
        message.kind == Message::Kind::entered ? head_passed(message.vehicle) : pass_on(message);
    }
    for (const Message& message : in_backward) {
        if (message.kind != Message::Kind::tail_passed) {
            send_back(message);
        } else if (message.segment == extent.index) {
            tail_passed(message.vehicle);
        } else {
            queue(out_backward, message);
        }
    }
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
    : Sensor(around, given), aspect_(first),
      log_(around.log.signals.emplace_back(SignalLog{parent()->name(), extent.start, {{0, first}}})) {
    features_.push_back({Feature::Kind::signal, extent.index, extent.start, extent.start, caution_speed});
}

Aspect Signal::aspect_for(VehicleNumber vehicle) {
    last_asker_ = std::max(last_asker_, vehicle);
    return vehicle == last_passed_ + 1 ? aspect_ : Aspect::red;
}

// It drops to red behind every vehicle by itself; only its control unit can clear it.
void Signal::head_passed(VehicleNumber vehicle) {
    Sensor::head_passed(vehicle);
    last_passed_ = vehicle;
    show(Aspect::red);
}

void Signal::show(Aspect aspect) {
    if (std::exchange(aspect_, aspect) == aspect) return;
    log_.aspects.emplace_back(seconds(), aspect);
    if (aspect == Aspect::red || last_asker_ <= last_passed_) return;
    send_back(
        {.kind = Message::Kind::aspect, .vehicle = last_passed_ + 1, .segment = extent.index, .aspects = {aspect}});
}

void Signal::external(Time elapsed) {
    Sensor::external(elapsed);
    for (const Aspect aspect : command) show(aspect);
}

std::string Signal::state() const { return std::array{"red", "yellow", "green"}.at(static_cast<std::size_t>(aspect_)); }

void Source::external(Time elapsed) {
    Segment::external(elapsed);
    waiting_.insert(waiting_.end(), due.size(), seconds());
    if (has_room_ && !waiting_.empty()) {
        Trip& trip = around_.log.trips.emplace_back(Trip{waiting_.front()});
        const auto number = static_cast<VehicleNumber>(around_.log.trips.size());
        parent()->add<Vehicle>(around_.log.name + "_" + std::to_string(number), around_, number, *this, trip);
        waiting_.pop_front();
        has_room_ = false;
    }
    around_.log.waiting = waiting_.size();
}

}  // namespace hawser::rail
