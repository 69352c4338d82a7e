// The container terminal's stack member: lanes with an export area, an import area and a crane, and an unlimited lane
// for empties. A lane's bays count from 1 at the water side; AGVs stand at bay 0, and trucks behind the last bay.
#include <deque>
#include <hawser/events.hpp>
#include <hawser/pdl.hpp>
#include <hawser/terminal_models/container/land_side.hpp>
#include "container/add_members.hpp"
#include "container/import_area.hpp"
#include "container/stack_statistics.hpp"

namespace hawser::container {

namespace {

struct Order {
    int agv;
    int container;
    Time placed;
};

/// What a stacking crane has yet to do.
struct Orders final : Watchable {
    template <class Item>
    void add(std::deque<Item>& list, const Item& item) {
        list.push_back(item);
        changed();
    }
    template <class Item>
    static Item take(std::deque<Item>& list) {
        const Item first = list.front();
        list.pop_front();
        return first;
    }
    [[nodiscard]] bool has_work_for_ships() const { return !inbound.empty() || !outbound.empty(); }
    [[nodiscard]] std::string watched_name() const override { return "its orders and AGVs"; }

    std::deque<Order> inbound;
    std::deque<Order> outbound;
    std::deque<TruckOrder> trucks;
    std::deque<int> agvs_for_exports;
};

struct StackingCrane : SimElement {
    using Delay = decltype(hawser::advance(0.0));

    Member& stack;
    const Terminal& terminal;
    const Terminal::Stack& data = terminal.stack;
    StackStatistics& statistics;
    int lane;
    bool has_empties = lane == data.lanes;
    Stream stream = sim().stream("lane." + std::to_string(lane));
    Stream dwells = sim().stream("import_dwell");
    Orders orders;
    std::optional<ImportArea> piles;  // Only trucks care which container lies where.
    TimeWeighted& busy = statistics.add_crane();
    int position = 0;
    int exports = 0;  // These two include the containers that are on their way to the lane.
    int imports = 0;
    int booked = 0;  // Jobs for AGVs.

    StackingCrane(Member& system, const Terminal& given, StackStatistics& counts, int own)
        : stack(system), terminal(given), statistics(counts), lane(own) {
        if (terminal.gate && !has_empties) piles.emplace(data.import_bays, data.rows, data.tiers);
    }

    Process process() override {
        while (true) {
            begin(Activity::idle);
            co_await advance_until([&] { return orders.has_work_for_ships() || !orders.trucks.empty(); }, orders);
            co_await next_job();
        }
    }

    // For ships, stacking comes before fetching, because it frees an AGV.
    Process next_job() {
        if (!orders.trucks.empty() && (data.trucks_first || !orders.has_work_for_ships())) {
            const auto [kind, box, own_lane] = Orders::take(orders.trucks);
            return kind == TruckOrder::Kind::bring ? unload_truck(box.container) : load_truck(box.container);
        }
        return !orders.inbound.empty() ? unload_agv(Orders::take(orders.inbound))
                                       : load_agv(Orders::take(orders.outbound));
    }

    Process unload_agv(Order order) {
        int bay = random_bay(data.import_bays);
        if (piles) bay = 1 + piles->put(order.container, bay - 1);
        if (position != 0) co_await travel_to(0);
        co_await handle();
        hand_over(order, statistics.inbound);
        co_await travel_to(data.export_bays + bay);
        co_await handle();
        count(0, 1);
        stack.tell(member::containers, Moved{order.container, Moved::To::stack, lane});
        const Time dwell = data.import_dwells ? dwell_from(*data.import_dwells, dwells, now()) : data.import_dwell;
        schedule_after(sim(), dwell, [this, container = order.container] { end_dwell(container); }, {"end of dwell"});
        co_await travel_to(0);
        --booked;
    }

    Process load_agv(Order order) {
        co_await travel_to(random_bay(data.export_bays));
        co_await handle();
        count(-1, 0);
        change_stock(-1, 0);
        co_await travel_to(0);
        begin(Activity::waiting);
        std::deque<int>& agvs = orders.agvs_for_exports;
        co_await advance_until([&] { return std::find(agvs.begin(), agvs.end(), order.agv) != agvs.end(); }, orders);
        std::erase(agvs, order.agv);
        co_await handle();
        stack.tell(member::containers, Moved{order.container, Moved::To::agv, order.agv});
        hand_over(order, statistics.outbound);
        --booked;
    }

    Process unload_truck(int container) {
        co_await travel_to(land_side());
        co_await handle();
        stack.tell(member::gate, TruckServed{container});
        co_await travel_to(random_bay(data.export_bays));
        co_await handle();
        count(1, 0);
        stack.tell(member::containers, Moved{container, Moved::To::stack, lane});
    }

    Process load_truck(int container) {
        if (piles) {
            co_await dig_out(container);
            piles->remove(container);
        } else {
            co_await travel_to(data.export_bays + random_bay(data.import_bays));  // Any empty will do.
        }
        co_await handle();
        count(0, -1);
        change_stock(0, -1);
        co_await travel_to(land_side());
        co_await handle();
        log_detail(stack, terminal, {Step::Kind::onto_truck, container, lane});
        stack.tell(member::gate, TruckServed{container});
    }

    Process dig_out(int container) {
        ImportArea& area = piles.value();
        const int first_bay = data.export_bays + 1;
        co_await travel_to(first_bay + area.bay_of(container));
        statistics.count_import_fetched();
        for (const int blocker : area.above(container)) {
            statistics.count_rehandle();
            log_detail(stack, terminal, {Step::Kind::rehandled, blocker, lane});
            co_await handle();
            if (const std::optional<int> bay = area.move_away(blocker)) {
                co_await travel_to(first_bay + *bay);
                co_await handle();
                co_await travel_to(first_bay + area.bay_of(container));
            } else {
                for (int step = 0; step < 3; ++step) co_await handle();  // Set down aside, picked up, and put back.
            }
        }
    }

    void end_dwell(int container) {
        if (terminal.gate) {
            stack.tell(member::gate, TruckOrder{TruckOrder::Kind::fetch, {container, has_empties ? 1 : 0}, lane});
        } else {
            count(0, -1);
            change_stock(0, -1);
        }
    }

    Delay handle() {
        begin(Activity::working);
        return advance(std::max(0.0, data.handling.sample(stream, now())));
    }
    Delay travel_to(int bay) {
        begin(Activity::moving);
        return advance(std::abs(bay - std::exchange(position, bay)) * data.bay_length / data.crane_speed);
    }

    [[nodiscard]] int land_side() const { return data.export_bays + data.import_bays + 1; }
    int random_bay(int bays) { return static_cast<int>(stream.uniform_int(1, bays)); }
    void begin(Activity activity) {
        busy.set(activity == Activity::working || activity == Activity::moving ? 1 : 0);
        log_detail(stack, terminal, {Step::Kind::stacking_crane, lane, position, static_cast<int>(activity)});
    }
    void hand_over(const Order& order, Tally& response) {
        response.add(now() - order.placed);
        stack.resume(member::transport, agv_name(order.agv));
    }
    void count(int more_exports, int more_imports) {
        if (!has_empties) statistics.count_stock(more_exports, more_imports);
    }
    void change_stock(int more_exports, int more_imports) {
        stack.log(Step{Step::Kind::stock, lane, exports += more_exports, imports += more_imports});
    }
};

class Stack : public Member {
public:
    explicit Stack(const Terminal& terminal) : terminal_(terminal) {
        sends<Moved>(member::containers);
        if (!data_.import_dwells) sim().expect_delay(data_.import_dwell);
        for (int lane = 0; lane <= data_.lanes; ++lane) {
            cranes_.push_back(&sim().create<StackingCrane>(*this, terminal_, statistics_, lane));
            cranes_.back()->start();
        }
        on<PlaceExports>([this](const PlaceExports& request) {
            std::vector<int> lanes;
            lanes.reserve(request.boxes.size());
            for (const Box box : request.boxes) crane(lanes.emplace_back(book_slot(box))).count(1, 0);
            return lanes;
        });
        on<BookExport>([this](const BookExport& request) { return book_export(request.lanes); });
        on<BookImport>([this](const BookImport& request) { return book_import(request.empty != 0); });
        on<Fetch>([this](const Fetch& order) {
            Orders& orders = crane(order.box.lane).orders;
            orders.add(orders.outbound, {order.agv, order.box.container, now()});
        });
        on<AtTransferPoint>([this](const AtTransferPoint& arrival) {
            Orders& orders = crane(arrival.lane).orders;
            if (arrival.kind == Job::Kind::load) {
                orders.add(orders.agvs_for_exports, arrival.agv);
            } else {
                orders.add(orders.inbound, {arrival.agv, arrival.container, now()});
            }
        });
        if (!terminal_.gate) return;
        sends<TruckOrder, TruckServed>(member::gate);
        on<TruckAtStack>([this](const TruckAtStack& truck) {
            const TruckOrder& order = truck.order;
            const int lane = order.kind == TruckOrder::Kind::bring ? book_slot(order.box) : order.lane;
            log_detail(*this, terminal_, {Step::Kind::truck_at_lane, order.box.container, lane});
            crane(lane).orders.add(crane(lane).orders.trucks, order);
        });
        on<ShipsDone>([this](const ShipsDone& /*message*/) { statistics_.end_averages(); });
    }

    [[nodiscard]] Figures figures() override {
        Figures figures = statistics_.figures_of_cranes();
        if (was_full_) {
            figures.warn(
                "the stack was full of imports at times, so ships waited until containers were collected; raise "
                "stack.import_bays, or shorten stack.import_dwell");
        }
        return figures;
    }
    [[nodiscard]] Figures further_figures() override { return statistics_.figures_of_stock(); }

private:
    StackingCrane& crane(int lane) { return *at(cranes_, lane); }

    /// Exports go to random lanes.
    int book_slot(Box box) {
        int lane = box.empty != 0 ? data_.lanes : static_cast<int>(placing_.uniform_int(0, data_.lanes - 1));
        for (int tried = 1; lane < data_.lanes && crane(lane).exports == data_.export_room(); ++tried) {
            if (tried == data_.lanes) throw std::logic_error("an export has come, but no export area has room for it");
            lane = (lane + 1) % data_.lanes;
        }
        crane(lane).change_stock(1, 0);
        return lane;
    }

    int book_export(const std::vector<int>& lanes) {
        const auto best = std::min_element(lanes.begin(), lanes.end(),
                                           [&](int a, int b) { return crane(a).booked < crane(b).booked; });
        ++crane(*best).booked;
        return static_cast<int>(best - lanes.begin());
    }

    /// Books the least busy lane with room, and among equals the emptiest lane.
    int book_import(bool empty) {
        StackingCrane* best = empty ? &crane(data_.lanes) : nullptr;
        for (int lane = 0; !empty && lane < data_.lanes; ++lane) {
            StackingCrane& own = crane(lane);
            if (own.imports == data_.import_room()) continue;
            if (best == nullptr || std::tie(own.booked, own.imports) < std::tie(best->booked, best->imports))
                best = &own;
        }
        was_full_ = was_full_ || best == nullptr;
        if (best == nullptr) return BookImport::no_room;
        ++best->booked;
        best->change_stock(0, 1);
        return best->lane;
    }

    Terminal terminal_;
    const Terminal::Stack& data_ = terminal_.stack;
    StackStatistics statistics_{sim(), terminal_};
    bool was_full_ = false;
    std::vector<StackingCrane*> cranes_;
    Stream placing_ = sim().stream("placing");
};

}  // namespace

void add_stack(Federation& federation, const Terminal& terminal) {
    federation.add<Stack>(std::string{member::stack}, terminal);
}

}  // namespace hawser::container
