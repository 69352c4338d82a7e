// The DEVS dispatcher of one side, and the couplings of that side.
#include <deque>
#include <hawser/terminal_models/detail/bulk/devs/devs_modules.hpp>
#include <hawser/terminal_models/detail/bulk/devs/equipment.hpp>

namespace hawser::bulk::atomics {

namespace {

struct Equipment {
    Place* station = nullptr;
    std::vector<Place*> sheds;
    std::vector<Dumper*> dumpers;
};

/// Turns the yard's orders into commands, and the equipment's signals into events.
class Dispatcher final : public devs::Timed {
public:
    Dispatcher(const SideData& data, Equipment equipment) : words_(data.words), equipment_(std::move(equipment)) {
        for (std::size_t line = 1; line <= data.machines.size(); ++line)
            to_lines.emplace_back(*this, "oline" + std::to_string(line));
    }

    devs::Input<Visit> visits{*this, "iplan"};
    devs::Input<Order> orders{*this, "iyard"};
    devs::Input<Signal> from_station{*this, "istation"};
    devs::Input<Signal> from_sheds{*this, "isheds"};
    devs::Input<Signal> from_lines{*this, "ilines"};
    devs::Output<Signal> to_trains{*this, "ocommand"};
    std::deque<devs::Output<Order>> to_lines;
    devs::Output<Event> events{*this, "oevents"};

    void output() const override {
        for (const auto& [train, signal] : commands_) to_trains.send(signal);
        for (const Order& order : orders_) to_lines[order.job->line].send(order);
        for (const Event& event : events_) events.send(event);
    }

    void internal() override {
        for (const auto& [train, signal] : commands_) parent()->disconnect(to_trains, train->from_dispatcher);
        commands_.clear();
        orders_.clear();
        events_.clear();
        passivate();
    }

    void external(Time /*elapsed*/) override {
        for (const Visit& visit : visits)
            command(train_of(trains_.emplace(visit.number, Entry{visit}).first->second), Signal::Kind::come);
        for (const Order& order : orders) pass_on(order);
        for (const Signal& signal : from_station) note_at_station(signal);
        for (const Signal& signal : from_lines) {
            report(signal.kind == Signal::Kind::started ? Event::Kind::start : Event::Kind::finish, signal);
            if (signal.kind == Signal::Kind::done) command(*trains_.at(signal.visit).train, Signal::Kind::leave);
        }
        for (const Signal& signal : from_sheds) {
            if (signal.kind != Signal::Kind::left) continue;
            report(Event::Kind::depart, signal);
            parent()->remove(*trains_.extract(signal.visit).mapped().train);
        }
        if (!commands_.empty() || !orders_.empty() || !events_.empty()) hold_for(0);
    }

private:
    struct Entry {
        Visit visit;
        Train* train = nullptr;
        std::size_t shed = 0;
    };

    // The dispatcher is coupled to a train only during a command, so that a long queue of trains costs nothing.
    void command(Train& train, Signal::Kind kind) {
        parent()->connect(to_trains, train.from_dispatcher);
        commands_.emplace_back(&train, Signal{kind, train.visit().number});
    }

    Train& train_of(Entry& entry) {
        if (entry.train != nullptr) return *entry.train;
        entry.train =
            &parent()->add<Train>(words_.vehicle + "_" + std::to_string(entry.visit.number), words_, entry.visit);
        parent()->connect(entry.train->to_station, equipment_.station->from_trains);
        return *entry.train;
    }

    // Thousands of idle atomics would not fit the cache. So a train that joins a long queue is removed, and its atomic
    // is made anew when the train is called.
    void note_at_station(const Signal& signal) {
        constexpr std::size_t long_queue = 100;
        const bool arrives = signal.kind == Signal::Kind::arrived;
        report(arrives ? Event::Kind::arrive : Event::Kind::berth, signal);
        arrives ? ++at_station_ : --at_station_;
        if (arrives && at_station_ > long_queue)
            parent()->remove(*std::exchange(trains_.at(signal.visit).train, nullptr));
    }

    void pass_on(const Order& order) {
        orders_.push_back(order);
        if (order.kind != Order::Kind::serve) return;
        Entry& entry = trains_.at(order.job->visit.number);
        Train& train = train_of(entry);
        entry.shed = order.job->place;
        Dumper& dumper = *equipment_.dumpers.at(order.job->line);
        parent()->connect(train.to_shed, equipment_.sheds.at(entry.shed)->from_trains);
        parent()->connect(train.to_dumper, dumper.from_train);
        parent()->connect(dumper.to_train, train.from_dumper);
        command(train, Signal::Kind::enter);
    }

    void report(Event::Kind kind, const Signal& signal) {
        const Entry& entry = trains_.at(signal.visit);
        events_.push_back({kind, now(), entry.visit, entry.shed});
    }

    const Vocabulary& words_;
    Equipment equipment_;
    std::unordered_map<std::uint32_t, Entry> trains_;
    std::size_t at_station_ = 0;
    std::vector<std::pair<Train*, Signal>> commands_;
    std::vector<Order> orders_;
    std::vector<Event> events_;
};

}  // namespace

Handling::Handling(const Terminal& terminal, Side side)
    : visits(*this, "i" + terminal.sides[side].words.vehicle + "plan"),
      orders(*this, "i" + terminal.sides[side].words.vehicle + "yard"),
      events(*this, "o" + terminal.sides[side].words.vehicle + "yard") {
    const SideData& data = terminal.sides[side];
    const Vocabulary& words = data.words;
    const auto numbered = [](const std::string& word, std::size_t index) {
        return word + "_" + std::to_string(index + 1);
    };

    Equipment equipment;
    equipment.station = &add<Place>(words.holding, "ip" + words.vehicle, "ops");
    for (std::size_t place = 0; place < data.places.size(); ++place) {
        equipment.sheds.push_back(&add<Place>(numbered(words.place, place), "ids" + words.vehicle, "odss"));
    }
    for (std::size_t line = 0; line < data.machines.size(); ++line) {
        equipment.dumpers.push_back(&add<Dumper>(numbered(words.machine, line), words.machine));
    }

    auto& dispatcher = add<Dispatcher>("dispatcher", data, equipment);
    connect(visits, dispatcher.visits);
    connect(orders, dispatcher.orders);
    connect(dispatcher.events, events);
    connect(equipment.station->to_dispatcher, dispatcher.from_station);
    for (Place* const shed : equipment.sheds) connect(shed->to_dispatcher, dispatcher.from_sheds);
    for (std::size_t line = 0; line < data.machines.size(); ++line) {
        Dumper& dumper = *equipment.dumpers[line];
        auto& belt = add<Belt>(numbered("belt", line), data.run_out);
        connect(dispatcher.to_lines[line], dumper.from_dispatcher);
        connect(dispatcher.to_lines[line], belt.from_dispatcher);
        connect(dumper.to_belt, belt.from_dumper);
        connect(dumper.to_dispatcher, dispatcher.from_lines);
        connect(belt.to_dispatcher, dispatcher.from_lines);
    }
}

}  // namespace hawser::bulk::atomics
