#include <hawser/terminal_models/bulk/statistics/event_statistics.hpp>
#include <hawser/terminal_models/detail/bulk/rules/stockyard.hpp>
#include "bulk/data/kpis.hpp"

namespace hawser::bulk {

Books::SideStatistics::SideStatistics(const Terminal& terminal, Side side)
    : customers(terminal.customers.size()), classes(terminal.sides[side].classes.size()),
      occupied(terminal.sides[side].places.size()) {
    for (Account& account : classes) account.waits.keep_percentiles();
}

Books::Books(const Terminal& terminal, Log* log)
    : terminal_(terminal), log_(log), listed_(std::make_shared<ListProgress>(terminal)),
      sides_{SideStatistics{terminal, Side::inbound}, SideStatistics{terminal, Side::outbound}},
      busy_(terminal.machines.size()), stopped_(terminal.machines.size()) {
    const Stockyard initial{terminal};
    for (std::size_t customer = 0; customer < terminal.customers.size(); ++customer) stock_ += initial.taken(customer);
    stock_at_start_ = least_stock_ = most_stock_ = stock_;
}

void Books::run(Simulation& sim) { listed_->run(sim); }

void Books::note(const Event& event) {
    if (event.time != now_) move_to(event.time);
    new_events_.push_back(event);
    listed_->note(event);
}

void Books::note(const Order& order, Time now) {
    if (now != now_) move_to(now);
    new_orders_.push_back(order);
}

// An instant is entered only when it is over, and in a fixed order, since sums of doubles depend on their order.
void Books::move_to(Time now) {
    if (new_orders_.size() > 1) std::stable_sort(new_orders_.begin(), new_orders_.end(), comes_before_in_instant);
    for (const Order& order : new_orders_) enter(order);
    new_orders_.clear();

    if (new_events_.size() > 1) std::sort(new_events_.begin(), new_events_.end(), comes_before);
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
        sides_[order.job->visit.side].stays.push_back({order.job->visit.number, order.job->place, now_});
    } else if (Work& work = *work_on(order.job->visit); order.kind == Order::Kind::set_out) {
        work.job = order.job;
    } else {
        count_work(work);
        work.halted = order.kind == Order::Kind::halt;
    }
}

void Books::count_wait(const Visit& visit) { sides_[visit.side].waited += measured_since(visit.arrival); }

void Books::count_stay(Side side, const Stay& stay) { sides_[side].occupied[stay.place] += measured_since(stay.since); }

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

void Books::enter_berthing(const Visit& visit) {
    SideStatistics& side = sides_[visit.side];
    side.waiting.erase(visit.number);
    count_wait(visit);
    if (now_ < terminal_.warmup) return;
    const Time wait = now_ - visit.arrival;
    side.waits.add(wait);
    side.causes += work_on(visit)->job->waits;
    for_each_parcel(visit, [&](const Visit& parcel) { side.customers[parcel.customer].waits.add(wait); });
    if (visit.ship_class > 0) side.classes[visit.ship_class - 1].waits.add(wait);
}

void Books::enter_finish(const Visit& visit) {
    SideStatistics& side = sides_[visit.side];
    const auto work = work_on(visit);
    count_work(*work);
    works_.erase(work);
    count_demurrage(visit);
    change_stock(visit.side == Side::inbound ? visit.load : -visit.load);
    const auto stay = std::ranges::find(side.stays, visit.number, &Stay::visit);
    if (stay != side.stays.end()) stay->ready_to_leave = now_ + visit.departure;
    if (now_ < terminal_.warmup) return;
    ++side.served;
    for_each_parcel(visit, [&](const Visit& parcel) {
        side.customers[parcel.customer].moved += parcel.load;
        ++side.customers[parcel.customer].served;
    });
    if (visit.ship_class > 0) ++side.classes[visit.ship_class - 1].served;
}

void Books::enter(const Event& event) {
    const Visit& visit = event.visit;
    SideStatistics& side = sides_[visit.side];
    const bool counts = now_ >= terminal_.warmup;
    switch (event.kind) {
        case Event::Kind::turned_away:
            if (visit.arrival >= terminal_.warmup && (terminal_.ends_with_lists || visit.arrival <= listed_->end()))
                ++side.turned_away;
            break;
        case Event::Kind::arrive:
            side.waiting.emplace(visit.number, visit);
            if (counts) ++side.arrived;
            break;
        case Event::Kind::berth: enter_berthing(visit); break;
        case Event::Kind::start: {
            Work& work = *work_on(visit);
            work.started = true;
            work.since = now_;
            break;
        }
        case Event::Kind::finish: enter_finish(visit); break;
        case Event::Kind::depart:
            if (const auto stay = std::ranges::find(side.stays, visit.number, &Stay::visit); stay != side.stays.end()) {
                count_stay(visit.side, *stay);
                if (counts) side.waits_to_leave.add(now_ - stay->ready_to_leave);
                side.stays.erase(stay);
            }
            if (terminal_.uses_channel(visit.side)) break;
            [[fallthrough]];
        case Event::Kind::clear:
            if (counts) side.turnarounds.add(now_ - visit.arrival);
            break;
    }
}

Figures Books::close() {
    constexpr double hours_per_day = 24;
    const Time length = listed_->length();
    move_to(listed_->end());
    if (log_ != nullptr && terminal_.ends_with_lists) log_->end = now_;
    change_stock(0);
    for (Work& work : works_) {
        count_work(work);
        const Visit& visit = work.job->visit;
        if (!sides_[visit.side].waiting.contains(visit.number)) count_demurrage(visit);
    }
    Totals totals;
    totals.stock_start = to_tonnes(stock_at_start_);
    totals.stock_end = to_tonnes(stock_);
    totals.stock_mean = stock_area_ / length;
    totals.stock_min = to_tonnes(least_stock_);
    totals.stock_max = to_tonnes(most_stock_);
    for (const Time busy : busy_) totals.utilisation.push_back(busy / length);
    for (const Time stopped : stopped_) totals.halted.push_back(stopped / length);

    for (const Side side : both_sides) {
        const SideStatistics& kept = sides_[side];
        Totals::OfSide& own = totals.sides[side];
        for (const Stay& stay : kept.stays) count_stay(side, stay);
        std::vector<std::pair<std::uint32_t, const Visit*>> waiting;
        waiting.reserve(kept.waiting.size());
        for (const auto& [number, visit] : kept.waiting) waiting.emplace_back(number, &visit);
        std::ranges::sort(waiting);
        for (const auto& [number, visit] : waiting) {
            count_wait(*visit);
            count_demurrage(*visit);
            own.longest_waiting = std::max(own.longest_waiting, now_ - visit->arrival);
        }
        for (const Account& account : kept.classes) own.classes.push_back({account.served, &account.waits});
        for (const Account& account : kept.customers) {
            own.customers.push_back({account.moved, account.served, account.waits.mean(), account.waits.count()});
        }
        for (const Time occupied : kept.occupied) own.occupancy.push_back(occupied / length);
        own.served = kept.served;
        own.causes = kept.causes;
        own.waits_to_leave = &kept.waits_to_leave;
        own.arrived = kept.arrived;
        own.turned_away = kept.turned_away;
        own.waiting_mean = kept.waited / length;
        own.waiting_end = static_cast<double>(kept.waiting.size());
        own.waits = &kept.waits;
        own.turnarounds = &kept.turnarounds;
        own.demurrage = kept.on_demurrage / hours_per_day * terminal_.sides[side].demurrage_per_day;
    }
    return totals.figures(terminal_, *listed_);
}

}  // namespace hawser::bulk
