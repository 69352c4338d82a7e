#include <hawser/terminal_models/bulk/approach/approach.hpp>
#include <queue>

namespace hawser::bulk {

namespace {

/// Knows which visit each train on the line is. Trains do not overtake.
class TrainTracker final : public devs::Timed {
public:
    devs::Input<Visit> planned{*this, "planned"};
    devs::Input<rail::VehicleNumber> reached_station{*this, "reached_station"};
    devs::Input<Event> events{*this, "events"};
    devs::Output<rail::VehicleNumber> due{*this, "due"};
    devs::Output<rail::VehicleNumber> vacated{*this, "vacated"};
    devs::Output<Visit> arrived{*this, "arrived"};

    void output() const override {
        for (const Visit& visit : arrived_) arrived.send(visit);
        for (const std::uint32_t number : called_) vacated.send(number);
        if (!has_news()) due.send(planned_.top().number);
    }

    void internal() override {
        if (!has_news()) {
            on_line_.push(planned_.top());
            planned_.pop();
        }
        arrived_.clear();
        called_.clear();
        schedule();
    }

    void external(Time /*elapsed*/) override {
        for (const Visit& visit : planned) planned_.push(visit);
        for (std::size_t count = reached_station.size(); count > 0; --count) {
            arrived_.emplace_back(on_line_.front()).arrival = now();
            on_line_.pop();
        }
        for (const Event& event : events) {
            if (event.kind == Event::Kind::berth) called_.push_back(event.visit.number);
        }
        schedule();
    }

private:
    struct Later {
        bool operator()(const Visit& a, const Visit& b) const { return earlier(&a, &b) == &b && a.number != b.number; }
    };

    [[nodiscard]] bool has_news() const { return !arrived_.empty() || !called_.empty(); }

    // Trains of one instant enter after all have been announced, in the order of their numbers.
    void schedule() {
        if (has_news()) {
            hold_for(0);
        } else {
            hold_until(planned_.empty() ? forever : planned_.top().arrival, Priority{2});
        }
    }

    std::priority_queue<Visit, std::vector<Visit>, Later> planned_;
    std::queue<Visit> on_line_;
    std::vector<Visit> arrived_;
    std::vector<std::uint32_t> called_;
};

}  // namespace

Approach::Approach(const rail::Network& network, rail::Journal& journal) {
    rail::Railway::Terminus& line = add<rail::Railway>("railway", network, journal).lines.at(0);
    auto& trains = add<TrainTracker>("register");
    connect(planned, trains.planned);
    connect(events, trains.events);
    connect(trains.due, line.due);
    connect(trains.vacated, line.vacated);
    connect(line.arrived, trains.reached_station);
    connect(trains.arrived, arrived);
}

Figures approach_figures(const Terminal& terminal, const rail::Journal& journal) {
    return approach_figures(terminal, journal, terminal.warmup + terminal.length);
}

Figures approach_figures(const Terminal& terminal, const rail::Journal& journal, Time end) {
    const double hour = terminal.approach->time_unit;
    return journal.figures(terminal.warmup * hour, end * hour, "approach.");
}

}  // namespace hawser::bulk
