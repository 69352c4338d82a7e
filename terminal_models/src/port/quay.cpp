// A quay's berths, machines and figures.
#include <fmt/format.h>
#include <hawser/terminal_models/port/vehicle.hpp>

namespace hawser::port {

Quay::Quay(Simulation& sim, const std::string& name, Side direction, const std::string& queue_name)
    : Monitor(sim, name), QuayStatistics(sim, &in_port), side(direction),
      waiting(sim, queue_name.empty() ? name + ".waiting" : queue_name), in_port(sim, name + ".in_port"),
      waits_to_leave(sim, {}, Keep::moments), news(name) {
    news.add(waiting);
}

void Quay::add(Berth& berth) {
    berths_.push_back(&berth);
    news.add(berth);
}

void Quay::add(Machine& machine, std::vector<Berth*> reach, Belt* belt, Reach metres) {
    if (!(metres.low >= 0 && metres.low <= metres.high)) {
        throw ModelError(fmt::format("the reach of {} must run from a lower to a higher metre, not from {} to {}",
                                     machine.name(), metres.low, metres.high));
    }
    lines_.push_back({&machine, std::move(reach), belt, metres});
    news.add(machine.belt_news);
    news.add(machine.booking);
    news.add(machine.outages);
    if (belt != nullptr) news.add(*belt);
}

const Quay::Line* Quay::free_line_at(const Berth& berth) const {
    for (const Line& line : lines_) {
        if (line.is_free() && line.reaches(berth)) return &line;
    }
    return nullptr;
}

Visit Quay::next_visit(double tonnes, std::size_t customer) {
    const auto draw = [&](const Distribution& times, const char* what) {
        Stream stream = sim_.stream(name() + what);
        return std::max(0.0, times.sample(stream, clock()));
    };
    if (!(tonnes >= 0.001))
        throw ModelError(fmt::format("a vehicle for {} needs a load of at least 0.001 t, not {}", name(), tonnes));
    return {side,
            ++visits_,
            customer,
            from_tonnes(tonnes),
            clock(),
            draw(approach, ".approach"),
            draw(preparation, ".preparation"),
            draw(departure, ".departure")};
}

void Quay::note(const Vehicle& vehicle, Step step) {
    count_step(vehicle, step);
    for (const auto& listener : listeners) listener(vehicle, step);
}

void Quay::report(Figures& figures) const {
    Kilograms moved = 0;
    for (const Account& account : accounts()) moved += account.moved;
    figures.add(name() + ".served", static_cast<double>(served()));
    figures.add(name() + ".gave_up", static_cast<double>(gave_up()));
    figures.add(name() + ".tonnes", to_tonnes(moved), "t");
    figures.add_summary(name() + ".mean_turnaround", in_port.mean_time(), in_port.completed(), "h");
    for (const Lack lack : all_lacks) {
        figures.add_summary(fmt::format("{}.wait_cause.{}", name(), to_string(lack)),
                            waits()[lack] / std::max(1.0, static_cast<double>(berthed_)), berthed_, "h");
    }
    if (channel != nullptr)
        figures.add_summary(name() + ".mean_wait_to_leave", waits_to_leave.mean(), waits_to_leave.count(), "h");
    if (laytime != forever) figures.add(name() + ".on_demurrage", hours_on_demurrage(), "h");
}

}  // namespace hawser::port
