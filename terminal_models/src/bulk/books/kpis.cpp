// Reading the books. docs/bulk.md defines each figure.
#include <fmt/format.h>
#include <hawser/terminal_models/bulk/books/books.hpp>
#include <map>

namespace hawser::bulk {

namespace {

constexpr double hours_per_day = 24;

void add_times(Figures& figures, const std::string& name, const Tally& times) {
    figures.add_summary(name + "_mean_h", times.mean(), times.count(), "h");
    figures.add_summary(name + "_p50_h", times.percentile(50), times.count(), "h");
    figures.add_summary(name + "_p95_h", times.percentile(95), times.count(), "h");
    figures.add_summary(name + "_max_h", times.max(), times.count(), "h");
}

}  // namespace

Figures Books::close() {
    move_to(terminal_.warmup + terminal_.length);
    change_stock(0);
    for (Work& work : works_) {
        count_work(work);
        count_demurrage(work.job->visit);
    }
    PerSide<Kilograms> moved{};
    for (const Side side : both_sides) {
        for (const Account& account : sides_[side].customers) moved[side] += account.moved;
        for (const std::optional<Event>& berthing : sides_[side].berthed) {
            if (berthing) count_stay(*berthing);
        }
        for (const auto& [number, visit] :
             std::map<std::uint32_t, Visit>{sides_[side].waiting.begin(), sides_[side].waiting.end()}) {
            count_wait(visit);
            count_demurrage(visit);
        }
    }

    Figures figures;
    figures.count_unobserved();
    figures.add("throughput_t", to_tonnes(moved.outbound), "t");
    figures.add("inflow_t", to_tonnes(moved.inbound), "t");
    figures.add("stock_start_t", to_tonnes(stock_at_start_), "t");
    figures.add("stock_end_t", to_tonnes(stock_), "t");
    figures.add("stock_mean_t", stock_area_ / terminal_.length, "t");
    figures.add("stock_min_t", to_tonnes(least_stock_), "t");
    figures.add("stock_max_t", to_tonnes(most_stock_), "t");
    report_side(Side::outbound, figures);
    report_side(Side::inbound, figures);
    report_utilisation(figures);
    report_customers(figures);
    return figures;
}

void Books::report_side(Side side, Figures& figures) const {
    const SideBook& book = sides_[side];
    const SideData& data = terminal_.sides[side];
    const std::string name = to_string(side);
    const std::string vehicles = data.words.vehicle + "s";
    double served = 0;
    for (const Account& account : book.customers) served += account.served;
    Time longest = 0;
    for (const auto& [number, visit] : book.waiting) longest = std::max(longest, now_ - visit.arrival);
    const auto left = static_cast<double>(book.waiting.size());

    figures.add(name + "_served", served, vehicles);
    figures.add(name + "_arrived", book.arrived, vehicles);
    figures.add(name + "_turned_away", book.turned_away, vehicles);
    figures.add(name + "_waiting_mean", book.waited / terminal_.length, vehicles);
    figures.add(name + "_waiting_end", left, vehicles);
    figures.add(name + "_waiting_end_longest_h", longest, "h");
    add_times(figures, name + "_wait", book.waits);
    add_times(figures, name + "_turnaround", book.turnarounds);
    if (data.laytime != forever)
        figures.add(name + "_demurrage", book.on_demurrage / hours_per_day * data.demurrage_per_day);

    if (book.turned_away > 0) {
        figures.warn(fmt::format("some {} fit no {}, or not in their customer's part of the yard; see {}_turned_away",
                                 vehicles, data.words.place, name));
    }
    constexpr double few = 10;
    constexpr double share_of_arrivals = 0.03;
    if (left > few && book.arrived - served > share_of_arrivals * book.arrived) {
        figures.warn(
            fmt::format("the terminal is overloaded: {} pile up at the {}, and waiting times grow with the run; "
                        "see {}_waiting_end",
                        vehicles, data.words.holding, name));
    }
}

void Books::report_utilisation(Figures& figures) const {
    const auto add_group = [&](const char* what, const std::vector<Time>& times,
                               const std::vector<std::size_t>& machines) {
        Time total = 0;
        for (const std::size_t machine : machines) total += times[machine];
        figures.add(what + terminal_.machines[machines.front()].kind,
                    total / terminal_.length / static_cast<double>(machines.size()), "fraction");
        for (const std::size_t machine : machines) {
            figures.add(what + terminal_.machines[machine].name, times[machine] / terminal_.length, "fraction");
        }
    };
    const auto add_all = [&](const char* what, const std::vector<Time>& times) {
        const auto& [in, out] = terminal_.sides;
        for (const auto* const group : {&in.machines, &in.yard_machines, &out.yard_machines, &out.machines}) {
            add_group(what, times, *group);
        }
    };
    add_all("utilisation.", busy_);
    if (!terminal_.breakdowns.empty() || !terminal_.closures.empty()) add_all("halted.", stopped_);
    for (const Side side : both_sides) {
        for (std::size_t place = 0; place < sides_[side].occupied.size(); ++place) {
            figures.add(
                fmt::format("occupancy.{}_{}.{}", to_string(side), terminal_.sides[side].words.place, place + 1),
                sides_[side].occupied[place] / terminal_.length, "fraction");
        }
    }
}

void Books::report_customers(Figures& figures) const {
    for (std::size_t customer = 0; customer < terminal_.customers.size(); ++customer) {
        const std::string name = "customer." + terminal_.customers[customer].name;
        const Account& out = sides_.outbound.customers[customer];
        const Account& in = sides_.inbound.customers[customer];
        figures.add(name + ".throughput_t", to_tonnes(out.moved), "t");
        figures.add(name + ".inflow_t", to_tonnes(in.moved), "t");
        figures.add(name + ".outbound_served", out.served, terminal_.sides.outbound.words.vehicle + "s");
        figures.add_summary(name + ".outbound_wait_mean_h", out.waits.mean(), out.waits.count(), "h");
        figures.add_summary(name + ".inbound_wait_mean_h", in.waits.mean(), in.waits.count(), "h");
    }
}

}  // namespace hawser::bulk
