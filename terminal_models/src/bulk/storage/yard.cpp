// The yard's piles, and its choice of piles and machines: rules 1, 7 and 16 of docs/bulk.md.
#include <fmt/format.h>
#include <boost/container/small_vector.hpp>
#include <hawser/terminal_models/bulk/storage/yard.hpp>

namespace hawser::bulk {

namespace {

bool reaches(const port::Machine* machine, Side side, const Yard::Lot& lot) {
    const std::vector<port::Machine*>& all = lot.plot->strip.machines[side];
    return std::ranges::find(all, machine) != all.end();
}

struct BookedLots final : port::Reservation {
    BookedLots(Side way, std::vector<PileLot> booked) : side(way), lots(std::move(booked)) {}
    Process complete() override { return lots.front().plot->yard.hand_over(side, lots); }
    void cancel() override { Yard::cancel(side, lots); }

    Side side;
    std::vector<PileLot> lots;
};

}  // namespace

Pile::Pile(Simulation& sim, std::string name, double capacity, double tonnes)
    : Level(sim, std::move(name), capacity, tonnes) {
    // From this line on, a report can follow the pile through the trace.
    if (TraceSink* const trace = sim.trace_sink()) {
        trace->record(
            TraceEntry::of(sim.now(), {}, this->name(), Action::put, {.object = this->name(), .quantity = tonnes}));
    }
}

Yard::Plot::Plot(Yard& of_yard, Strip& on_strip, std::string name, Kilograms stock)
    : Pile(of_yard.sim_, std::move(name), forever, to_tonnes(stock)), yard(of_yard), strip(on_strip),
      customer(of_yard.customers_.size() - 1) {}

Kilograms Yard::Plot::room() const {
    yard.update_free_room();
    return last_room();
}

Kilograms Yard::Plot::last_room() const { return std::max<Kilograms>(0, strip.free_ + last_covered_ - last_taken_); }

port::Machine* Yard::Strip::free_machine(Side side) const {
    for (port::Machine* const machine : machines[side]) {
        if (machine->is_free()) return machine;
    }
    return nullptr;
}

const Yard::Customer::Sums& Yard::Customer::add_up() const {
    sums_ = {news_.changes()};
    for (Plot* const plot : plots) {
        const Kilograms taken = plot->taken();
        if (std::exchange(plot->last_taken_, taken) != taken) {
            const Kilograms covered = plot->yard.in_whole_grids(taken);
            plot->strip.free_ += std::exchange(plot->last_covered_, covered) - covered;
        }
        plot->last_ready_ = plot->ready();
        sums_.taken += taken;
        sums_.ready += plot->last_ready_;
    }
    return sums_;
}

Yard::Yard(Simulation& sim, std::string name, const Layout& layout)
    : IndexableStorage(std::move(name)), stock(sim, news.watched_name() + ".stock", 0, Keep::moments), sim_(sim),
      storage_period_(layout.storage_period), grid_(from_tonnes(layout.grid)),
      strip_capacity_(grid_ > 0 ? from_tonnes(layout.strip_capacity) / grid_ * grid_ : 0) {
    if (layout.strips == 0 || strip_capacity_ <= 0 || !(storage_period_ >= 0)) {
        throw ModelError(
            news.watched_name() +
            " needs a strip of at least one grid, a grid of at least 0.001 t, and a storage period of 0 h or more");
    }
    for (std::size_t number = 0; number < layout.strips; ++number) {
        strips_.emplace_back().number = number;
        strips_.back().free_ = strip_capacity_;
    }
}

Yard::~Yard() { next_storage_end_.cancel(); }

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
    std::vector<Strip*> strips = strips_at(account.strips, "customer " + account.name);
    double shares = 0;
    for (const Ingredient& ingredient : account.blend) shares += ingredient.share > 0 ? ingredient.share : forever;
    if (!account.blend.empty() && (std::abs(shares - 1) > 1e-9 || account.stock != 0))
        throw ModelError("the blend " + account.name + " needs shares above 0 that add up to 1, and has no stock");
    if (!account.blend.empty()) strips.clear();
    if (!(account.efficiency > 0 && account.efficiency <= 1))
        throw ModelError("customer " + account.name + " needs an efficiency above 0 and up to 1");
    if (!(account.stock >= 0 && account.stock <= account.quota)) {
        throw ModelError(fmt::format("customer {} needs a stock from 0 to its quota of {} t, not {}", account.name,
                                     account.quota, account.stock));
    }
    update_free_room();
    Customer& customer = customers_.emplace_back();
    by_number_.push_back(&customer);
    news.add(customer.news_);
    customer.name = account.name;
    customer.efficiency = account.efficiency;
    customer.blend = account.blend;
    link_blends();
    if (account.quota < forever) customer.quota = from_tonnes(account.quota);
    Kilograms left = from_tonnes(account.stock);
    for (Strip* const strip : strips) {
        const Kilograms share =
            std::min(left / static_cast<Kilograms>(strips.size() - customer.plots.size()), strip->free_);
        Plot& plot = plots_.emplace_back(
            *this, *strip, fmt::format("{}.{}.pile_{}", news.watched_name(), account.name, strip->number + 1), share);
        strip->plots.push_back(&plot);
        customer.plots.push_back(&plot);
        customer.news_.add(plot);
        left -= share;
    }
    customer.add_up();
    if (left > 0 && !account.as_far_as_room) {
        throw ModelError(fmt::format(
            "customer {} has a stock of {} t, but its strips take only {} t of it; give less, or more strip_capacity",
            account.name, account.stock, to_tonnes(customer.taken())));
    }
    stock.set(to_tonnes(from_tonnes(stock.value()) + customer.taken()));
    if (sim_.events() == 0) stock.reset();  // The yard never held less.
    return customers_.size() - 1;
}

// A blend may be added before its ingredients, or after them.
void Yard::link_blends() {
    const std::size_t newest = customers_.size() - 1;
    for (Customer& customer : customers_) {
        for (const Ingredient& ingredient : customer.blend) {
            if (ingredient.customer > newest || (ingredient.customer != newest && &customer != &customers_.back()))
                continue;
            const Customer& source = customers_[ingredient.customer];
            if (!source.blend.empty())
                throw ModelError(fmt::format("the blend {} names {}, which is a blend itself; name its ingredients",
                                             customer.name, source.name));
            customer.news_.add(source.news_);
        }
    }
}

void Yard::add(Side side, port::Machine& machine, const std::vector<std::size_t>& strips) {
    for (Strip* const strip : strips_at(strips, machine.name())) strip->machines[side].push_back(&machine);
    reach_as_of_[side] = UINT64_MAX;
    machine_news_[side].add(machine.booking);
    machine_news_[side].add(machine.outages);
    machine_news_[side].add(machine.belt_news);
}

double Yard::tonnes() const {
    Kilograms total = 0;
    for (const Plot& plot : plots_) total += plot.mass();
    return to_tonnes(total);
}

inline void Yard::update_free_room() const {
    if (std::exchange(strips_as_of_, stock_changes()) == stock_changes()) return;
    for (const Customer* const customer : by_number_) static_cast<void>(customer->sums());
}

inline void Yard::update_reach(Side side) const {
    if (std::exchange(reach_as_of_[side], machine_changes(side)) == machine_changes(side)) return;
    for (const Strip& strip : strips_) strip.in_reach_[side] = strip.free_machine(side) != nullptr ? 1 : 0;
}

[[gnu::always_inline]] inline Kilograms Yard::last_room_for(const Customer& owner, bool within_reach,
                                                            Kilograms at_most) {
    Kilograms total = 0;
    for (const Plot* const plot : owner.plots) {
        total += (within_reach ? plot->strip.in_reach_.inbound : 1) * plot->last_room();
        if (total >= at_most) break;
    }
    return std::min(total, at_most);
}

[[gnu::always_inline]] inline Kilograms Yard::last_on_offer(Side side, const Customer& owner, bool within_reach,
                                                            Kilograms set_aside) {
    if (side == Side::inbound)
        return last_room_for(owner, within_reach, owner.quota - owner.sums_.taken + set_aside) - set_aside;
    if (!within_reach) return owner.sums_.ready;
    Kilograms total = 0;
    for (const Plot* const plot : owner.plots) total += plot->strip.in_reach_.outbound * plot->last_ready_;
    return total;
}

[[gnu::noinline]] Kilograms Yard::blend_on_offer(std::size_t customer, bool within_reach) const {
    return most_of(by_number_[customer]->blend,
                   [&](std::size_t source) { return on_offer(Side::outbound, source, within_reach, 0); });
}

[[gnu::noinline]] Kilograms Yard::on_offer(Side side, std::size_t customer, bool within_reach,
                                           Kilograms set_aside) const {
    const Customer& owner = *by_number_[customer];
    if (!owner.blend.empty() && side == Side::outbound) return blend_on_offer(customer, within_reach);
    if (side == Side::inbound) update_free_room();
    if (within_reach) update_reach(side);
    static_cast<void>(owner.sums());
    return last_on_offer(side, owner, within_reach, set_aside);
}

// Most calls find all sums up to date, and so need no stack frame.
Kilograms Yard::on_offer(Side side, std::size_t customer, bool within_reach) const {
    const Customer& owner = *by_number_[customer];
    const bool has_sums = side == Side::inbound ? strips_as_of_ == stock_changes()
                                                : owner.sums_.as_of == owner.changes() && owner.blend.empty();
    return has_sums && (!within_reach || reach_as_of_[side] == machine_changes(side))
               ? last_on_offer(side, owner, within_reach, 0)
               : on_offer(side, customer, within_reach, 0);
}

Kilograms Yard::largest_load(Side side, std::size_t customer, Kilograms set_aside) const {
    if (const std::vector<Ingredient>& blend = by_number_[customer]->blend; !blend.empty() && side == Side::outbound)
        return most_of(blend,
                       [&](std::size_t source) { return source < by_number_.size() ? largest_load(side, source) : 0; });
    Kilograms total = 0;
    for (const Plot* const plot : by_number_[customer]->plots)
        total += plot->strip.machines[side].empty() ? 0 : strip_capacity_;
    return std::min(total - set_aside, by_number_[customer]->quota);
}

Kilograms Yard::room_ahead_of(std::size_t customer, const Visit& visit) const {
    const auto strip_of = [](const Plot* plot) { return &plot->strip; };
    Kilograms room = 0;
    for (const Parcel& earlier : visit.parcels) {
        if (earlier.customer == customer || visit.side == Side::outbound) break;
        const std::vector<Plot*>& own = by_number_[customer]->plots;
        if (std::ranges::find_first_of(own, by_number_[earlier.customer]->plots, {}, strip_of, strip_of) != own.end())
            room += in_whole_grids(earlier.load);
    }
    return room;
}

template <class Most>
bool Yard::is_within(const Visit& visit, Most most) const {
    if (visit.parcels.empty()) return visit.load <= most(visit.customer, 0);
    return std::ranges::all_of(
        visit.side == Side::outbound ? stock_needed(visit, customers_) : visit.parcels,
        [&](Parcel part) { return part.load <= most(part.customer, room_ahead_of(part.customer, visit)); });
}

bool Yard::can_serve(const Visit& visit, bool within_reach) const {
    return is_within(visit, [&](std::size_t customer, Kilograms set_aside) {
        return on_offer(visit.side, customer, within_reach, set_aside);
    });
}

// Outbound, there is one need for each customer. Inbound there are two: for room on its strips, and within its quota.
std::vector<Kilograms> Yard::needs_of(const Visit& visit) const {
    const bool is_inbound = visit.side == Side::inbound;
    std::vector<Kilograms> needs(customers_.size() * (is_inbound ? 2 : 1), -any_load);
    const std::vector<Parcel> whole{{visit.customer, visit.load}};
    const bool has_parcels = !visit.parcels.empty();
    for (const auto [customer, load] :
         has_parcels ? (is_inbound ? visit.parcels : stock_needed(visit, customers_)) : whole) {
        needs[customer] = load + room_ahead_of(customer, visit);
        if (is_inbound) needs[customers_.size() + customer] = load;
    }
    return needs;
}

std::vector<Kilograms> Yard::amounts_on_offer(Side side, bool within_reach) const {
    std::vector<Kilograms> all;
    all.reserve(2 * by_number_.size());
    if (side == Side::outbound) {
        while (all.size() < by_number_.size()) all.push_back(on_offer(side, all.size(), within_reach));
        return all;
    }
    update_reach(side);
    update_free_room();
    for (const Customer* const owner : by_number_) all.push_back(last_room_for(*owner, within_reach, any_load));
    for (const Customer* const owner : by_number_) all.push_back(owner->quota - owner->taken());
    return all;
}

bool Yard::can_ever_serve(const Visit& visit) const {
    const auto is_unknown = [this](Parcel parcel) { return parcel.customer >= by_number_.size(); };
    return std::ranges::none_of(visit.parcels, is_unknown) &&
           is_within(visit, [&](std::size_t customer, Kilograms set_aside) {
               return customer < by_number_.size() ? largest_load(visit.side, customer, set_aside) : -1;
           });
}

std::string Yard::obstacle_to(const Visit& visit) const {
    if (visit.customer >= customers_.size()) {
        return fmt::format("it is for customer {}, and the yard has {}, counted from 0; call add_customer()",
                           visit.customer, customers_.size());
    }
    const Kilograms largest = largest_load(visit.side, visit.customer);
    const std::string& customer = by_number_[visit.customer]->name;
    if (largest == 0 && !by_number_[visit.customer]->blend.empty())
        return customer + " is a blend, which can only be loaded, from customers whose strips have a reclaimer";
    if (largest == 0)
        return fmt::format("no strip of {} has a {}; add one", customer,
                           visit.side == Side::inbound ? "stacker" : "reclaimer");
    if (!visit.parcels.empty()) return "the yard cannot keep all of its parcels";
    return fmt::format("it carries {} t, and {} can keep {} t", to_tonnes(visit.load), customer, to_tonnes(largest));
}

std::unique_ptr<port::Reservation> Yard::reservation_of(Side side, std::vector<Lot> lots) {
    return lots.empty() ? nullptr : std::make_unique<BookedLots>(side, std::move(lots));
}

std::unique_ptr<port::Reservation> Yard::reserve(const Visit& visit, port::Job& job) {
    return reservation_of(visit.side, book(visit, job));
}

const std::vector<PileLot>& Yard::lots_of(const port::Reservation* reservation) {
    static const std::vector<Lot> none;
    const auto* const booked = dynamic_cast<const BookedLots*>(reservation);
    return booked != nullptr ? booked->lots : none;
}

// Stacking follows the allocation. Reclaiming begins at the largest pile.
std::vector<Yard::Lot> Yard::offers_in_order(const Visit& visit) {
    struct Ranked {
        std::pair<double, std::size_t> rank;  // In a tie, the first strip.
        Lot offer;
    };
    boost::container::small_vector<Ranked, 8> ranked;
    update_reach(visit.side);
    const auto rank_of = [&](const Lot& offer) {
        if (visit.side == Side::outbound) return -to_tonnes(offer.mass);
        const double rank = allocation(visit, {offer.plot->strip.number, offer.mass, offer.plot->taken()});
        if (std::isnan(rank)) throw std::logic_error("the yard allocation policy gave a rank that is not a number");
        return rank;
    };
    for (Plot* const plot : by_number_[visit.customer]->plots) {
        const Lot offer{plot, plot->on_offer(visit.side)};
        if (offer.mass != 0 && plot->strip.in_reach_[visit.side] != 0)
            ranked.push_back({{rank_of(offer), ranked.size()}, offer});
    }
    std::sort(ranked.begin(), ranked.end(), [](const Ranked& a, const Ranked& b) { return a.rank < b.rank; });
    std::vector<Lot> offers(ranked.size());
    std::transform(ranked.begin(), ranked.end(), offers.begin(), std::mem_fn(&Ranked::offer));
    return offers;
}

std::vector<Yard::Lot> Yard::book(const Visit& visit, port::Job& job) {
    std::vector<Lot> lots;
    port::Machine* machine = nullptr;
    for_each_parcel(visit, [&](const Visit& parcel) {
        std::vector<Lot> more = by_number_[parcel.customer]->blend.empty() ? book_parcel(parcel, job, machine)
                                                                           : book_blend(parcel, job, machine);
        more.insert(more.begin(), lots.begin(), lots.end());
        lots = std::move(more);
    });
    return lots;
}

bool Yard::can_do_alone(const port::Machine& machine, const Visit& visit, const std::vector<Lot>& offers) {
    Kilograms reached = 0;
    if (!machine.is_free()) return false;
    for (auto offer = offers.begin(); offer != offers.end() && reached < visit.load; ++offer)
        reached += reaches(&machine, visit.side, *offer) ? offer->mass : 0;
    return reached >= visit.load;
}

std::vector<Yard::Lot> Yard::book_lots(const Visit& visit, std::vector<Lot> offers, const port::Machine* sole) {
    Kilograms left = visit.load;
    for (Lot& lot : offers) {
        lot.mass = left > 0 && (sole == nullptr || reaches(sole, visit.side, lot)) ? std::min(lot.mass, left) : 0;
        left -= lot.mass;
        if (lot.mass > 0) lot.plot->note(visit.side == Side::inbound ? &Plot::coming_ : &Plot::promised_, lot.mass);
    }
    if (left > 0) throw std::logic_error("the yard cannot serve this load now; ask on_offer() first");
    std::erase_if(offers, [](const Lot& lot) { return lot.mass == 0; });
    return offers;
}

// One machine does the job if any can, beginning at the best pile. Else several take turns, and each keeps on for as
// long as it reaches the piles.
std::vector<Yard::Lot> Yard::book_parcel(const Visit& visit, port::Job& job, port::Machine*& machine) {
    std::vector<Lot> offers = offers_in_order(visit);
    port::Machine* sole = nullptr;
    for (auto best = offers.begin(); best != offers.end() && sole == nullptr; ++best) {
        const std::vector<port::Machine*>& all = best->plot->strip.machines[visit.side];
        const auto found =
            std::ranges::find_if(all, [&](const auto* one) { return can_do_alone(*one, visit, offers); });
        if (found != all.end()) machine = sole = *found;
    }
    std::vector<Lot> lots = book_lots(visit, std::move(offers), sole);
    for (const Lot& lot : lots) {
        if (!reaches(machine, visit.side, lot)) machine = lot.plot->strip.free_machine(visit.side);
        job.move(to_tonnes(lot.mass), machine);
    }
    return lots;
}

void Yard::cancel(Side side, const std::vector<Lot>& lots) {
    for (const Lot& lot : lots) lot.plot->note(side == Side::inbound ? &Plot::coming_ : &Plot::promised_, -lot.mass);
}

Process Yard::hand_over(Side side, const std::vector<Lot>& lots) {
    if (side == Side::outbound) co_await advance(0, Priority{1});  // Cargo that comes at this instant counts first.
    for (const Lot& lot : lots) {
        if (side == Side::outbound) {
            co_await lot.plot->get(to_tonnes(lot.mass));
            lot.plot->note(&Plot::promised_, -lot.mass);
        } else {
            co_await lot.plot->put(to_tonnes(lot.mass));
            if (storage_period_ > 0) store(lot);
            lot.plot->note(&Plot::coming_, -lot.mass);
        }
        stock.set(to_tonnes(from_tonnes(stock.value()) + (side == Side::inbound ? lot.mass : -lot.mass)));
    }
}

void Yard::store(const Lot& lot) {
    lot.plot->resting_ += lot.mass;
    resting_.emplace_back(sim_.now() + storage_period_, lot.plot, lot.mass);
    if (resting_.size() == 1)
        next_storage_end_ =
            schedule_at(sim_, std::get<Time>(resting_.front()), [this] { end_storage(); }, {"end of storage"});
}

void Yard::end_storage() {
    for (; !resting_.empty() && std::get<Time>(resting_.front()) <= sim_.now(); resting_.pop_front()) {
        const auto& [end, plot, mass] = resting_.front();
        plot->note(&Plot::resting_, -mass);
    }
    if (!resting_.empty()) next_storage_end_.reschedule(std::get<Time>(resting_.front()));
}

}  // namespace hawser::bulk
