#include <fmt/format.h>
#include <hawser/events.hpp>
#include <hawser/terminal_models/parts/yard.hpp>

namespace hawser::parts {

namespace {

bool reaches(const Machine* machine, Side side, const Yard::Lot& lot) {
    return std::ranges::count(lot.plot->strip.machines[side], machine) > 0;
}

/// The first free one that reaches the whole load, beginning at the best pile. Null if none does.
Machine* sole_machine(const Visit& visit, const std::vector<Yard::Lot>& offers) {
    for (const Yard::Lot& best : offers) {
        for (Machine* const machine : best.plot->strip.machines[visit.side]) {
            Kilograms reached = 0;
            for (const Yard::Lot& offer : offers) reached += reaches(machine, visit.side, offer) ? offer.mass : 0;
            if (machine->is_free() && reached >= visit.load) return machine;
        }
    }
    return nullptr;
}

}  // namespace

Yard::Plot::Plot(Yard& of_yard, Strip& on_strip, std::string name, Kilograms stock)
    : Pile(of_yard.sim_, std::move(name), forever, to_tonnes(stock)), yard(of_yard), strip(on_strip) {}

Kilograms Yard::Plot::room() const { return yard.room_on(strip, this); }

Machine* Yard::Strip::free_machine(Side side) const {
    for (Machine* const machine : machines[side]) {
        if (machine->is_free()) return machine;
    }
    return nullptr;
}

Kilograms Yard::Customer::taken() const {
    Kilograms total = 0;
    for (const Plot& plot : plots) total += plot.taken();
    return total;
}

Kilograms Yard::Customer::ready() const {
    Kilograms total = 0;
    for (const Plot& plot : plots) total += plot.ready();
    return total;
}

Yard::Yard(Simulation& sim, std::string name, const Layout& layout)
    : stock(sim, name + ".stock", 0, Keep::moments), news(std::move(name)), sim_(sim),
      storage_period_(layout.storage_period), grid_(from_tonnes(layout.grid)),
      strip_capacity_(grid_ > 0 ? from_tonnes(layout.strip_capacity) / grid_ * grid_ : 0) {
    if (layout.strips == 0 || strip_capacity_ <= 0 || !(storage_period_ >= 0)) {
        throw ModelError(
            news.watched_name() +
            " needs a strip of at least one grid, a grid of at least 0.001 t, and a storage period of 0 h or more");
    }
    while (strips_.size() < layout.strips) strips_.push_back({strips_.size()});
    news.add(ripened_);
}

std::vector<Yard::Strip*> Yard::strips_at(const std::vector<std::size_t>& numbers, const std::string& user) {
    std::vector<Strip*> chosen;
    for (Strip& strip : strips_) {
        if (numbers.empty() || std::ranges::count(numbers, strip.number) > 0) chosen.push_back(&strip);
    }
    if (!numbers.empty() && std::ranges::max(numbers) >= strips_.size()) {
        throw ModelError(fmt::format("{} is given strip {}, but {} has strips 0 to {}", user, std::ranges::max(numbers),
                                     news.watched_name(), strips_.size() - 1));
    }
    return chosen;
}

std::size_t Yard::add_customer(const Account& account) {
    const std::vector<Strip*> strips = strips_at(account.strips, "customer " + account.name);
    if (!(account.stock >= 0 && account.stock <= account.quota)) {
        throw ModelError(fmt::format("customer {} needs a stock from 0 to its quota of {} t, not {}", account.name,
                                     account.quota, account.stock));
    }
    Customer& customer = customers_.emplace_back();
    customer.name = account.name;
    if (account.quota < forever) customer.quota = from_tonnes(account.quota);
    Kilograms left = from_tonnes(account.stock);
    for (Strip* const strip : strips) {
        const Kilograms share =
            std::min(left / static_cast<Kilograms>(strips.size() - customer.plots.size()), room_on(*strip, nullptr));
        Plot& plot = customer.plots.emplace_back(
            *this, *strip, fmt::format("{}.{}.pile_{}", news.watched_name(), account.name, strip->number + 1), share);
        strip->plots.push_back(&plot);
        news.add(plot);
        left -= share;
    }
    stock.set(to_tonnes(from_tonnes(stock.value()) + customer.taken()));
    if (sim_.events() == 0) stock.reset();  // The yard never held less.
    return customers_.size() - 1;
}

void Yard::add(Side side, Machine& machine, const std::vector<std::size_t>& strips) {
    for (Strip* const strip : strips_at(strips, machine.name())) strip->machines[side].push_back(&machine);
    news.add(machine.booking);
    news.add(machine.outages);
}

double Yard::tonnes() const {
    Kilograms total = 0;
    for (const Strip& strip : strips_) {
        for (const Plot* const plot : strip.plots) total += plot->mass();
    }
    return to_tonnes(total);
}

Kilograms Yard::room_on(const Strip& strip, const Plot* own) const {
    Kilograms room = strip_capacity_;
    for (const Plot* const plot : strip.plots)
        room -= plot == own ? plot->taken() : (plot->taken() + grid_ - 1) / grid_ * grid_;
    return std::max<Kilograms>(0, room);
}

Kilograms Yard::on_offer(Side side, std::size_t customer, bool within_reach) const {
    Kilograms total = 0;
    for (const Plot& plot : customers_[customer].plots) {
        if (!within_reach || plot.strip.free_machine(side) != nullptr) total += plot.on_offer(side);
    }
    return side == Side::inbound ? std::min(total, customers_[customer].room_in_quota()) : total;
}

Kilograms Yard::largest_load(Side side, std::size_t customer) const {
    Kilograms total = 0;
    for (const Plot& plot : customers_[customer].plots)
        total += plot.strip.machines[side].empty() ? 0 : strip_capacity_;
    return std::min(total, customers_[customer].quota);
}

// Stacking follows the allocation. Reclaiming begins at the largest pile.
std::vector<Yard::Lot> Yard::offers_in_order(const Visit& visit) {
    std::vector<Lot> offers;
    const auto rank_of = [&](const Lot& offer) {
        if (visit.side == Side::outbound) return -to_tonnes(offer.mass);
        const double rank = allocation(visit, {offer.plot->strip.number, offer.mass, offer.plot->taken()});
        if (std::isnan(rank)) throw std::logic_error("the yard allocation policy gave a rank that is not a number");
        return rank;
    };
    for (Plot& plot : customers_[visit.customer].plots) {
        const Lot offer{&plot, plot.on_offer(visit.side)};
        if (offer.mass == 0 || plot.strip.free_machine(visit.side) == nullptr) continue;
        offers.insert(std::ranges::upper_bound(offers, rank_of(offer), {}, rank_of), offer);
    }
    return offers;
}

// One machine does the job if any can. Else several take turns, and each keeps on for as long as it reaches the piles.
std::vector<Yard::Lot> Yard::book(const Visit& visit, Job& job) {
    std::vector<Lot> lots = offers_in_order(visit);
    Machine* machine = sole_machine(visit, lots);
    if (machine != nullptr) std::erase_if(lots, [&](const Lot& lot) { return !reaches(machine, visit.side, lot); });
    Kilograms left = visit.load;
    for (Lot& lot : lots) {
        lot.mass = std::min(lot.mass, left);
        if (lot.mass == 0) continue;
        left -= lot.mass;
        if (!reaches(machine, visit.side, lot)) machine = lot.plot->strip.free_machine(visit.side);
        job.move(to_tonnes(lot.mass), machine);
        (visit.side == Side::inbound ? lot.plot->coming : lot.plot->promised) += lot.mass;
    }
    if (left > 0) throw std::logic_error("the yard cannot serve this load now; ask on_offer() first");
    std::erase_if(lots, [](const Lot& lot) { return lot.mass == 0; });
    return lots;
}

Process Yard::hand_over(Side side, const std::vector<Lot>& lots) {
    if (side == Side::outbound) co_await advance(0, Priority{1});  // What comes at this instant counts first.
    for (const Lot& lot : lots) {
        if (side == Side::outbound) {
            co_await lot.plot->get(to_tonnes(lot.mass));
            lot.plot->promised -= lot.mass;
        } else {
            co_await lot.plot->put(to_tonnes(lot.mass));
            lot.plot->coming -= lot.mass;
            if (storage_period_ > 0) store(lot);
        }
        stock.set(to_tonnes(from_tonnes(stock.value()) + (side == Side::inbound ? lot.mass : -lot.mass)));
    }
}

void Yard::store(Lot lot) {
    lot.plot->resting += lot.mass;
    const auto ripen = [lot] {
        lot.plot->resting -= lot.mass;
        ++lot.plot->yard.ripened_;
    };
    schedule_after(sim_, storage_period_, ripen, {"end of storage"});
}

}  // namespace hawser::parts
