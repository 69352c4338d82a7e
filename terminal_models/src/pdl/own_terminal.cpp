// Describes a terminal that a model has built from parts as a scenario's, so that it gets the same figures and views.
#include <fmt/format.h>
#include <hawser/pdl/tables/units.hpp>
#include <hawser/terminal_models/bulk/picture.hpp>
#include <set>
#include "bulk/views/result_tables.hpp"
#include "pdl/parts/elements.hpp"
#include "pdl/port_library.hpp"

namespace hawser::pdl_port {

namespace {

bool is_by_water(const TerminalElement& terminal, Side side) {
    return std::ranges::any_of(terminal.quays, [&](const QuayElement* quay) {
        return quay->part.side == side && (!quay->is_station || quay->part.channel != nullptr);
    });
}

bulk::Vocabulary words_for(const TerminalElement& terminal, Side side) {
    const bool is_inbound = side == Side::inbound;
    if (!is_by_water(terminal, side))
        return {{}, "train", "front_station", "shed", is_inbound ? "dumper" : "train_loader"};
    const auto is_station = [&](const QuayElement* quay) { return quay->part.side == side && quay->is_station; };
    if (std::ranges::any_of(terminal.quays, is_station))
        return {{}, "vehicle", "queue", "berth", is_inbound ? "unloader" : "loader"};
    if (!is_inbound && is_by_water(terminal, Side::inbound)) return {{}, "barge", "moorings", "berth", "barge_loader"};
    return {{}, "ship", "anchorage", "berth", is_inbound ? "ship_unloader" : "ship_loader"};
}

/// A machine that works in two places keeps the kind that it was given first.
void describe_machine(bulk::Terminal& data, std::vector<std::size_t>& group, std::size_t position,
                      const std::string& kind, const std::vector<std::size_t>& reach) {
    if (std::ranges::count(group, position) == 0) group.push_back(position);
    bulk::Machine& machine = data.machines[position];
    if (machine.kind.empty()) machine.kind = kind;
    machine.reach.insert(machine.reach.end(), reach.begin(), reach.end());
}

void describe_side(const TerminalElement& terminal, Side side, bulk::Terminal& data) {
    const bulk::PartLists& lists = terminal.lists;
    bulk::SideData& own = data.sides[side];
    own.words = words_for(terminal, side);
    own.places.resize(lists.berths[side].size(), port::any_load);
    for (const port::Berth* const berth : lists.berths[side]) own.rooms.push_back({berth->length, berth->depth});
    own.has_quays = std::ranges::any_of(lists.berths[side], &port::Berth::is_continuous);
    for (const std::string& name : terminal.sides[side].classes) own.classes.emplace_back().name = name;
    for (const port::Quay* const quay : lists.quays[side]) {
        own.laytime = std::min(own.laytime, quay->laytime);
        if (quay->channel != nullptr && !data.channel) data.channel = quay->channel->fairway;
        for (const port::Quay::Line& line : quay->lines()) {
            std::vector<std::size_t> reach;
            for (const port::Berth* const berth : quay->berths()) {
                if (line.reaches(*berth)) reach.push_back(bulk::position_of(berth, lists.berths[side]));
            }
            if (!reach.empty())
                describe_machine(data, own.machines, bulk::position_of(line.machine, lists.machines), own.words.machine,
                                 reach);
        }
    }
}

void describe_yard(const YardElement& yard, const bulk::PartLists& lists, bulk::Terminal& data) {
    data.yard.strips = yard.layout.value().strips;
    data.yard.grid = yard.part.capacity() / static_cast<port::Kilograms>(data.yard.strips);
    for (const bulk::Yard::Customer& customer : yard.part.customers()) {
        bulk::Customer& own = data.customers.emplace_back(bulk::Customer{customer.name, 1, customer.quota, {}, {}});
        for (const bulk::Yard::Plot* const plot : customer.plots) own.strips.push_back(plot->strip.number);
    }
    for (const Side side : port::both_sides) {
        for (const auto& [machine, strips] : yard.machines[side]) {
            describe_machine(data, data.sides[side].yard_machines, bulk::position_of(machine, lists.machines),
                             side == Side::inbound ? "stacker" : "reclaimer", strips);
        }
    }
}

bulk::Terminal describe(const TerminalElement& terminal) {
    bulk::Terminal data;
    const bool is_export = terminal.lists.quays.inbound.empty() ||
                           (is_by_water(terminal, Side::outbound) && !is_by_water(terminal, Side::inbound));
    data.kind = is_export ? bulk::Kind::export_terminal : bulk::Kind::import_terminal;
    data.warmup = std::min(terminal.model.warmup(), terminal.now());
    constexpr Time shortest = 1e-9;
    data.length = std::max(terminal.now() - data.warmup, shortest);
    data.ends_with_lists = true;  // The model decides when the run ends.
    data.start = terminal.model.start();
    for (const port::Machine* const machine : terminal.lists.machines)
        data.machines.push_back({{}, machine->name(), machine->rate, machine->setup, {}});
    for (const Side side : port::both_sides) describe_side(terminal, side, data);
    for (const BeltElement* const belt : terminal.belts)
        data.belts.push_back({belt->name(), belt->part.rate, belt->part.is_shared()});
    data.yard.strips = 0;
    if (terminal.yard != nullptr) describe_yard(*terminal.yard, terminal.lists, data);
    if (data.customers.empty()) data.customers.emplace_back();
    return data;
}

Figures terminal_figures(const TerminalElement& terminal) {
    constexpr double hours_per_day = 24;
    const bulk::Terminal data = describe(terminal);
    bulk::PartLists lists = terminal.lists;
    lists.yard = terminal.yard != nullptr ? &terminal.yard->part : nullptr;
    for (const BeltElement* const belt : terminal.belts) lists.belts.push_back(&belt->part);
    bulk::Totals totals = lists.totals(data, terminal.now());
    terminal.complete(totals);
    port::Kilograms gain = 0;
    for (const Side side : port::both_sides) {
        const TerminalElement::SideRecord& record = terminal.sides[side];
        bulk::Totals::OfSide& own = totals.sides[side];
        if (lists.quays[side].empty()) continue;
        for (std::size_t i = record.visits_in_warmup; i < record.measured.size(); ++i)
            own.measured.push_back(record.measured[i]);
        own.turnaround_errors = &record.turnaround_errors;
        own.waits = &record.waits.value();
        own.turnarounds = &record.turnarounds.value();
        own.waits_to_leave = &record.waits_to_leave.value();
        for (std::size_t i = 0; i < own.classes.size(); ++i) own.classes[i].waits = &record.class_waits[i];
        for (const bulk::Totals::Account& account : own.customers)
            gain += side == Side::inbound ? account.moved : -account.moved;
    }
    for (const QuayElement* const quay : terminal.quays)
        totals.sides[quay->part.side].demurrage +=
            quay->part.hours_on_demurrage() / hours_per_day * quay->demurrage_per_day;
    totals.stock_start = port::to_tonnes(port::from_tonnes(totals.stock_end) - gain);

    Figures figures = totals.figures(data, bulk::ListProgress{data});
    for (const Side side : port::both_sides) {
        const TerminalElement::SideRecord& record = terminal.sides[side];
        if (record.listed == 0) continue;
        const std::string vehicles = data.sides[side].words.vehicle + "s";
        figures.add(fmt::format("{}_listed", to_string(side)), static_cast<double>(record.listed), vehicles);
        figures.add(fmt::format("{}_listed_finished", to_string(side)), static_cast<double>(record.listed_finished),
                    vehicles);
    }
    return figures;
}

/// The statistics that the parts have in C++, unless a figure has that name already.
void add_figures_of_parts(Figures& figures, const Simulation& sim) {
    std::set<std::string> names;
    for (const Figure& figure : figures.all()) names.insert(figure.name);
    const Figures parts = sim.statistics();
    for (std::size_t i = 0; i < parts.all().size(); ++i) {
        const Figure& figure = parts.all()[i];
        if (names.insert(figure.name).second)
            figures.add_summary(figure.name, figure.value, parts.is_observed(i) ? 1 : 0, figure.unit);
    }
}

/// One run that writes a log.
struct LoggedRun {
    LoggedRun(const Program& program, Simulation& sim, bool plots, Time expected_length) {
        std::ostream nowhere{nullptr};
        const Program::Instance instance = program.prepare_in(sim, nowhere);
        TerminalElement& terminal = TerminalElement::of(instance.model());
        terminal.writer.emplace(terminal.lists);
        if (plots) add_plots = instance.plot(expected_length);
        instance.start();
        instance.run();
        static_cast<void>(sim.statistics().warnings());  // The run for the figures has given them.
        data = describe(terminal);
        terminal.writer->fill(log);
        log.end = sim.now();
        log.first_piles = terminal.yard != nullptr ? terminal.yard->first_piles : std::vector<bulk::Lot>{};
        for (const Side side : port::both_sides) {
            log.names[side] = terminal.sides[side].names;
            log.measured[side] = terminal.sides[side].measured;
            if (terminal.sides[side].has_measured_times)
                log.measured[side].emplace_back();  // Also if no call has come.
        }
        log.events.insert(log.events.end(), terminal.clearances.begin(), terminal.clearances.end());
    }

    bulk::Terminal data;
    bulk::Log log;
    std::function<void(Recording&)> add_plots;
};

}  // namespace

Figures run_own_terminal(const Program& program, Simulation& sim, std::ostream& out,
                         const std::vector<std::string>& known_warnings) {
    const Program::Instance instance = program.prepare_in(sim, out);
    TerminalElement& terminal = TerminalElement::of(instance.model());
    terminal.may_halt = may_halt(program);
    instance.start();
    instance.run();
    Figures figures;
    if (terminal.dispatcher != nullptr) figures = terminal_figures(terminal);
    std::erase_if(terminal.notes.warnings,
                  [&](const std::string& one) { return std::ranges::count(known_warnings, one) > 0; });
    terminal.add_warnings(figures);
    add_beside(figures, instance.figures());
    add_figures_of_parts(figures, sim);
    add_engine_warnings(terminal, figures);
    return figures;
}

void add_terminal_views(const Program& program, Model& model) {
    // The model builds its terminal at time 0.
    std::ostream nowhere{nullptr};
    Simulation trial;
    trial.print_warnings(false);
    const Program::Instance instance = program.prepare_in(trial, nowhere);
    TerminalElement& terminal = TerminalElement::of(instance.model());
    try {
        instance.start();
        trial.run_until(0);
    } catch (const ModelError& error) {
        if (terminal.has_bad_file) throw InputError(error.what());
        // The run itself tells this error, with its trace.
    }
    model.reading = terminal.notes.reading;
    model.warnings.insert(model.warnings.end(), terminal.notes.warnings.begin(), terminal.notes.warnings.end());
    if (terminal.dispatcher == nullptr) return;
    const auto described = std::make_shared<const bulk::Terminal>(describe(terminal));
    model.glossary = glossary_of(described, false);
    if (described->start) model.dates = {*described->start, tables::seconds_per_hour};
    add_kpis(program, model.glossary);
    const Time end = terminal.model.warmup() + terminal.model.length();
    model.record = [program, length = end != forever ? end : 0](Simulation& sim) {
        const LoggedRun run{program, sim, true, length};
        Recording recording = picture(run.data, run.log);
        run.add_plots(recording);
        return recording;
    };
    model.calls = [program](Simulation& sim, bool with_header, const AddRow& add_row) {
        const LoggedRun run{program, sim, false, 0};
        list_calls(run.data, run.log, sim.replication(), with_header, add_row);
    };
}

}  // namespace hawser::pdl_port
