// Keeping the books. Reading them is in kpis.cpp.
#include <hawser/terminal_models/bulk/books/books.hpp>
#include <hawser/terminal_models/detail/bulk/rules/stockyard.hpp>

namespace hawser::bulk {

Books::SideBook::SideBook(const Terminal& terminal, Side side)
    : customers(terminal.customers.size()), occupied(terminal.sides[side].places.size()), berthed(occupied.size()) {}

Books::Books(const Terminal& terminal, Log* log)
    : terminal_(terminal), log_(log), sides_{SideBook{terminal, Side::inbound}, SideBook{terminal, Side::outbound}},
      busy_(terminal.machines.size()), stopped_(terminal.machines.size()) {
    const Stockyard initial{terminal};
    for (std::size_t customer = 0; customer < terminal.customers.size(); ++customer) stock_ += initial.taken(customer);
    stock_at_start_ = least_stock_ = most_stock_ = stock_;
}

void Books::note(const Event& event) {
    if (event.time != now_) move_to(event.time);
    new_events_.push_back(event);
}

void Books::note(const Order& order, Time now) {
    if (now != now_) move_to(now);
    new_orders_.push_back(order);
}

// An instant is entered only when it is over, and in a fixed order, since sums of doubles depend on their order.
void Books::move_to(Time now) {
    if (new_orders_.size() > 1) {
        std::stable_sort(new_orders_.begin(), new_orders_.end(),
                         [](const Order& a, const Order& b) { return a.job->visit.side < b.job->visit.side; });
    }
    for (const Order& order : new_orders_) enter(order);
    new_orders_.clear();

    if (new_events_.size() > 1) std::sort(new_events_.begin(), new_events_.end(), comes_before);
    // Departures first: they free the places of this instant's berthings.
    for (const Event& event : new_events_) {
        std::optional<Event>& berthed = sides_[event.visit.side].berthed[event.place];
        if (event.kind != Event::Kind::depart || !berthed || berthed->visit.number != event.visit.number) continue;
        count_stay(*berthed);
        berthed.reset();
    }
    for (const Event& event : new_events_) enter(event);
    if (log_ != nullptr) log_->events.insert(log_->events.end(), new_events_.begin(), new_events_.end());
    new_events_.clear();
    now_ = now;
}

Time Books::measured_since(Time from) const { return std::max(0.0, now_ - std::max(from, terminal_.warmup)); }

std::vector<Books::Work>::iterator Books::work_on(const Visit& visit) {
    const auto found = std::find_if(works_.begin(), works_.end(), [&](const Work& work) {
        return work.job->visit.side == visit.side && work.job->visit.number == visit.number;
    });
    if (found == works_.end()) throw std::logic_error("the statistics have no job for " + to_string(visit));
    return found;
}

void Books::count_work(Work& work) {
    const Time measured = measured_since(work.since);
    if (work.started && !work.halted) work.done += now_ - work.since;
    for (const Duty& duty : work.job->duties) {
        if (work.started && work.halted && work.done >= duty.from && work.done < duty.until)
            stopped_[duty.machine] += measured;
        if (!work.started || work.halted) continue;
        busy_[duty.machine] +=
            std::max(0.0, std::min(work.done, duty.until) - std::max(work.done - measured, duty.from));
    }
    work.since = now_;
}

void Books::enter(const Order& order) {
    if (log_ != nullptr) log_->orders.emplace_back(now_, order);
    if (order.kind == Order::Kind::serve) {
        works_.push_back({order.job});
        return;
    }
    Work& work = *work_on(order.job->visit);
    count_work(work);
    work.halted = order.kind == Order::Kind::halt;
}

void Books::count_wait(const Visit& visit) { sides_[visit.side].waited += measured_since(visit.arrival); }

void Books::count_stay(const Event& berthing) {
    sides_[berthing.visit.side].occupied[berthing.place] += measured_since(berthing.time);
}

void Books::count_demurrage(const Visit& visit) {
    const SideData& data = terminal_.sides[visit.side];
    sides_[visit.side].on_demurrage +=
        measured_since(visit.arrival + data.laytime + (to_tonnes(visit.load) / data.laytime_rate));
}

void Books::change_stock(Kilograms change) {
    stock_area_ += to_tonnes(stock_) * measured_since(stock_since_);
    stock_since_ = now_;
    stock_ += change;
    if (now_ < terminal_.warmup) stock_at_start_ = least_stock_ = most_stock_ = stock_;
    least_stock_ = std::min(least_stock_, stock_);
    most_stock_ = std::max(most_stock_, stock_);
}

void Books::enter(const Event& event) {
    const Visit& visit = event.visit;
    SideBook& side = sides_[visit.side];
    Account& account = side.customers[visit.customer];
    const bool counts = now_ >= terminal_.warmup;
    switch (event.kind) {
        case Event::Kind::turned_away:
            if (visit.arrival >= terminal_.warmup && visit.arrival <= terminal_.warmup + terminal_.length)
                ++side.turned_away;
            break;
        case Event::Kind::arrive:
            side.waiting.emplace(visit.number, visit);
            if (counts) ++side.arrived;
            break;
        case Event::Kind::berth:
            side.waiting.erase(visit.number);
            side.berthed[event.place] = event;
            count_wait(visit);
            if (counts) side.waits.add(now_ - visit.arrival);
            if (counts) account.waits.add(now_ - visit.arrival);
            break;
        case Event::Kind::start: {
            Work& work = *work_on(visit);
            work.started = true;
            work.since = now_;
            break;
        }
        case Event::Kind::finish: {
            const auto work = work_on(visit);
            count_work(*work);
            works_.erase(work);
            count_demurrage(visit);
            change_stock(visit.side == Side::inbound ? visit.load : -visit.load);
            if (counts) account.moved += visit.load;
            if (counts) ++account.served;
            break;
        }
        case Event::Kind::depart:
            if (counts) side.turnarounds.add(now_ - visit.arrival);
            break;
    }
}

}  // namespace hawser::bulk
