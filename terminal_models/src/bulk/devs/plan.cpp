// The atomics that generate arrivals and outages.
#include <hawser/terminal_models/detail/bulk/devs/devs_modules.hpp>

namespace hawser::bulk::atomics {

namespace {

class Arrivals final : public devs::Timed {
public:
    PerSide<devs::Output<Visit>> visits{{*this, "inbound"}, {*this, "outbound"}};
    devs::Output<Event> turned_away{*this, "turned_away"};

    Arrivals(const Terminal& terminal, Side side) : arrivals_(sim(), terminal, side) { internal(); }

    void output() const override {
        if (next_->turned_away) {
            turned_away.send({Event::Kind::turned_away, now(), next_->visit});
        } else {
            visits[next_->visit.side].send(next_->visit);
        }
        for (const Visit& visit : next_->sent_for) visits[visit.side].send(visit);
    }
    void internal() override {
        next_ = arrivals_.next();
        hold_until(next_ ? next_->known_at : forever);
    }

private:
    ArrivalGenerator arrivals_;
    std::optional<Booking> next_;
};

class Outages final : public devs::Timed {
public:
    devs::Output<Outage> out{*this, "out"};

    explicit Outages(Stoppages series) : series_(std::move(series)), period_(series_.next()) {
        hold_until(period_.from);
    }

    void output() const override {
        for (const std::size_t machine : series_.machines()) out.send({machine, !down_});
    }
    void internal() override {
        down_ = !down_;
        if (!down_) period_ = series_.next();
        hold_until(down_ ? period_.until : period_.from);
    }
    [[nodiscard]] std::string state() const override { return down_ ? "down" : "up"; }

private:
    Stoppages series_;
    Stoppages::Period period_;
    bool down_ = false;
};

}  // namespace

Plan::Plan(const Terminal& terminal) {
    for (const Side side : both_sides) {
        if (!terminal.comes_by_itself(side)) continue;
        auto& arrivals = add<Arrivals>(terminal.sides[side].words.vehicle + "_arrivals", terminal, side);
        for (const Side to : both_sides) connect(arrivals.visits[to], visits[to]);
        connect(arrivals.turned_away, turned_away);
    }
    int count = 0;
    for (const Stoppages& series : Stoppages::of(sim(), terminal)) {
        connect(add<Outages>("stoppages_" + std::to_string(++count), series).out, outages);
    }
}

}  // namespace hawser::bulk::atomics
