#include <hawser/terminal_models/detail/bulk/process/handling.hpp>

namespace hawser::bulk::processes {

/// A ship, a train or a barge.
class Vehicle : public SimElement {
public:
    Vehicle(Handling& side, const Visit& visit) : side_(side), visit_(visit) {}

    void obey(const Order& order) {
        if (order.kind == Order::Kind::serve) {
            job_ = order.job;
            return;
        }
        halted_ = order.kind == Order::Kind::halt;
        if (working_ && halted_) interrupt();
        if (working_ && !halted_) proceed();
    }

private:
    Process process() override {
        enter(side_.holding_);
        report(Event::Kind::arrive);
        co_await advance_until([&] { return job_.get() != nullptr; }, job_);
        leave(side_.holding_);

        report(Event::Kind::berth);
        co_await advance(visit_.approach);
        co_await advance(visit_.preparation);
        co_await advance_while([&] { return halted_.get(); }, halted_);

        report(Event::Kind::start);
        working_ = true;
        co_await advance(job_.get()->work);
        working_ = false;
        co_await advance(side_.data_.run_out);
        report(Event::Kind::finish);

        co_await advance(visit_.departure);
        report(Event::Kind::depart);
        side_.vehicles_.erase(visit_.number);
        destroy();
    }

    void report(Event::Kind kind, Site site = Site::here()) {
        send(side_.events, {kind, now(), visit_, job_.get() ? job_.get()->place : 0}, site);
    }

    [[nodiscard]] std::string default_name() const override {
        return side_.data_.words.vehicle + "." + std::to_string(visit_.number);
    }

    Handling& side_;
    Visit visit_;
    Var<std::shared_ptr<const Job>> job_;
    Var<bool> halted_ = false;
    bool working_ = false;
};

Handling::Handling(const Terminal& terminal, Side side)
    : data_(terminal.sides[side]), holding_(sim(), data_.words.holding) {}

Process Handling::process() {
    while (true) {
        const auto [visit, order] = co_await when_any(receive(visits), receive(orders));
        if (visit) {
            auto& vehicle = sim().create<Vehicle>(*this, *visit);
            vehicles_[visit->number] = &vehicle;
            vehicle.start(visit->arrival);
        } else {
            vehicles_.at(order->job->visit.number)->obey(*order);
        }
    }
}

}  // namespace hawser::bulk::processes
