// Reading the books.
#include <hawser/terminal_models/bulk/books/books.hpp>
#include "bulk/data/totals.hpp"

namespace hawser::bulk {

namespace {

constexpr double hours_per_day = 24;

}  // namespace

Figures Books::close() {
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
        const SideBook& book = sides_[side];
        Totals::OfSide& own = totals.sides[side];
        for (const Stay& stay : book.stays) count_stay(side, stay);
        std::vector<std::pair<std::uint32_t, const Visit*>> waiting;
        waiting.reserve(book.waiting.size());
        for (const auto& [number, visit] : book.waiting) waiting.emplace_back(number, &visit);
        std::ranges::sort(waiting);
        for (const auto& [number, visit] : waiting) {
            count_wait(*visit);
            count_demurrage(*visit);
            own.longest_waiting = std::max(own.longest_waiting, now_ - visit->arrival);
        }
        for (const Account& account : book.classes) own.classes.push_back({account.served, &account.waits});
        for (const Account& account : book.customers) {
            own.customers.push_back({account.moved, account.served, account.waits.mean(), account.waits.count()});
        }
        for (const Time occupied : book.occupied) own.occupancy.push_back(occupied / length);
        own.served = book.served;
        own.causes = book.causes;
        own.waits_to_leave = &book.waits_to_leave;
        own.arrived = book.arrived;
        own.turned_away = book.turned_away;
        own.waiting_mean = book.waited / length;
        own.waiting_end = static_cast<double>(book.waiting.size());
        own.waits = &book.waits;
        own.turnarounds = &book.turnarounds;
        own.demurrage = book.on_demurrage / hours_per_day * terminal_.sides[side].demurrage_per_day;
    }
    return totals.figures(terminal_, *listed_);
}

}  // namespace hawser::bulk
