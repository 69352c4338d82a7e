// The container terminal's stack member: lanes with an export area, an import area and a crane, and an unlimited lane
// for empties.
#include <hawser/events.hpp>
#include <hawser/pdl.hpp>
#include <hawser/terminal_models/container/messages.hpp>
#include "container/add_members.hpp"

namespace hawser::container {

namespace {

struct Order {
    int agv;
    int container;
    Time placed;
};

struct Responses {
    Tally inbound{Keep::moments};
    Tally outbound{Keep::moments};
};

struct StackingCrane : SimElement {
    Member& stack;
    const Terminal::Stack& data;
    Responses& responses;
    int lane;
    Stream stream = sim().stream("lane." + std::to_string(lane));
    Store<Order> inbound{sim()};
    Store<Order> outbound{sim()};
    Store<int> agvs_for_exports{sim()};
    TimeWeighted busy{sim(), {}, 0, Keep::moments};
    int exports = 0;
    int imports = 0;  // Includes imports on their way.
    int booked = 0;

    StackingCrane(Member& system, const Terminal::Stack& given, Responses& tallies, int own)
        : stack(system), data(given), responses(tallies), lane(own) {}

    Process process() override {
        while (true) {
            begin(Activity::idle, 0);
            // Stacking comes first, because it frees an AGV.
            const auto [to_stack, to_fetch] = co_await when_any(inbound.get(), outbound.get());
            if (to_stack) {
                co_await put_away(*to_stack);
            } else {
                co_await fetch(*to_fetch);
            }
            --booked;
        }
    }

    Process put_away(Order order) {
        const int bay = data.export_bays + random_bay(data.import_bays);
        co_await handle(0);
        hand_over(order, responses.inbound);
        co_await travel(0, bay);
        co_await handle(bay);
        stack.tell(member::containers, Moved{order.container, Moved::To::stack, lane});
        schedule_after(sim(), data.import_dwell, [this] { change_stock(0, -1); }, {"collected"});
        co_await travel(bay, 0);
    }

    Process fetch(Order order) {
        const int bay = random_bay(data.export_bays);
        co_await travel(0, bay);
        co_await handle(bay);
        change_stock(-1, 0);
        co_await travel(bay, 0);
        begin(Activity::waiting, 0);
        co_await agvs_for_exports.get([&](int agv) { return agv == order.agv; });
        co_await handle(0);
        stack.tell(member::containers, Moved{order.container, Moved::To::agv, order.agv});
        hand_over(order, responses.outbound);
    }

    Process handle(int bay) {
        begin(Activity::working, bay);
        co_await advance(std::max(0.0, data.handling.sample(stream, now())));
    }
    Process travel(int from, int to) {
        begin(Activity::moving, from);
        co_await advance(std::abs(to - from) * data.bay_length / data.crane_speed);
    }

    int random_bay(int bays) { return static_cast<int>(stream.uniform_int(1, bays)); }
    void begin(Activity activity, int bay) {
        busy.set(activity == Activity::working || activity == Activity::moving ? 1 : 0);
        stack.log(Step{Step::Kind::stacking_crane, lane, bay, static_cast<int>(activity)});
    }
    void hand_over(const Order& order, Tally& response) {
        response.add(now() - order.placed);
        stack.resume(member::transport, agv_name(order.agv));
    }
    void change_stock(int more_exports, int more_imports) {
        stack.log(Step{Step::Kind::stock, lane, exports += more_exports, imports += more_imports});
    }
};

class Stack : public Member {
public:
    explicit Stack(const Terminal& terminal) : data_(terminal.stack) {
        sends<Moved>(member::containers);
        sim().expect_delay(data_.import_dwell);
        for (int lane = 0; lane <= data_.lanes; ++lane) {
            cranes_.push_back(&sim().create<StackingCrane>(*this, data_, responses_, lane));
            cranes_.back()->start();
        }
        on<PlaceExports>([this](const PlaceExports& request) {
            std::vector<int> lanes;
            lanes.reserve(request.boxes.size());
            for (const Box box : request.boxes) lanes.push_back(place_export(box));
            return lanes;
        });
        on<BookExport>([this](const BookExport& request) { return book_export(request.lanes); });
        on<BookImport>([this](const BookImport& request) { return book_import(request.empty != 0); });
        on<Fetch>([this](const Fetch& order) {
            crane(order.box.lane).outbound.try_put({order.agv, order.box.container, now()});
        });
        on<AtTransferPoint>([this](const AtTransferPoint& arrival) {
            if (arrival.kind == Job::Kind::load) {
                crane(arrival.lane).agvs_for_exports.try_put(arrival.agv);
            } else {
                crane(arrival.lane).inbound.try_put({arrival.agv, arrival.container, now()});
            }
        });
    }

    [[nodiscard]] Figures figures() override {
        double busy = 0;
        for (int lane = 0; lane < data_.lanes; ++lane) busy += crane(lane).busy.mean();
        Figures figures;
        figures.count_unobserved();
        figures.add_summary("stack_response_inbound_s", responses_.inbound.mean(), responses_.inbound.count(), "s");
        figures.add_summary("stack_response_outbound_s", responses_.outbound.mean(), responses_.outbound.count(), "s");
        figures.add("utilisation.stacking_crane", busy / data_.lanes, "fraction");
        figures.add("utilisation.empty_handler", crane(data_.lanes).busy.mean(), "fraction");
        if (was_full_) {
            figures.warn(
                "the stack was full of imports at times, so ships waited until containers were collected; raise "
                "stack.import_bays, or shorten stack.import_dwell");
        }
        return figures;
    }

private:
    StackingCrane& crane(int lane) { return *at(cranes_, lane); }

    /// Load containers were delivered beforehand, to random lanes.
    int place_export(Box box) {
        int lane = box.empty != 0 ? data_.lanes : static_cast<int>(placing_.uniform_int(0, data_.lanes - 1));
        while (lane < data_.lanes && crane(lane).exports == data_.export_room()) lane = (lane + 1) % data_.lanes;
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

    Terminal::Stack data_;
    Responses responses_;
    bool was_full_ = false;
    std::vector<StackingCrane*> cranes_;
    Stream placing_ = sim().stream("placing");
};

}  // namespace

void add_stack(Federation& federation, const Terminal& terminal) {
    federation.add<Stack>(std::string{member::stack}, terminal);
}

}  // namespace hawser::container
