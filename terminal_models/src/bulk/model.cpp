#include <fmt/format.h>
#include <hawser/studies/output/graph.hpp>
#include <hawser/terminal_models/bulk/approach/approach.hpp>
#include <hawser/terminal_models/bulk/model.hpp>
#include <hawser/terminal_models/bulk/process/custom_parts.hpp>
#include <hawser/terminal_models/detail/bulk/devs/devs_modules.hpp>
#include <hawser/terminal_models/detail/bulk/modules/process_modules.hpp>

namespace hawser::bulk {

std::string key_beyond_devs(const Terminal& terminal) {
    if (terminal.simulate_with_rules) return "terminal.rules";
    for (const Side side : both_sides) {
        const SideData& data = terminal.sides[side];
        const std::string key = to_string(side);
        if (data.has_quays) return key + ".quays";
        if (data.reassign) return key + ".reassign";
        if (!data.stages.empty()) return key + ".stages";
        for (std::size_t i = 0; i < data.classes.size(); ++i) {
            if (data.classes[i].efficiency != 1) return fmt::format("{}.classes.{}.efficiency", key, i + 1);
        }
    }
    for (std::size_t i = 0; i < terminal.customers.size(); ++i) {
        if (terminal.customers[i].efficiency != 1) return fmt::format("customers.{}.efficiency", i + 1);
        if (!terminal.customers[i].blend.empty()) return fmt::format("customers.{}.blend", i + 1);
    }
    return terminal.belts.empty() ? "" : "belts";
}

void require_formulation(const Terminal& terminal, Formulation formulation) {
    const std::string key = formulation == Formulation::process ? "" : key_beyond_devs(terminal);
    if (key.empty()) return;
    throw InputError(
        fmt::format("the formulations devs and mixed have only the built-in rules of the paper's terminal, and so "
                    "cannot run {}; use "
                    "the formulation process, or leave {}",
                    key, terminal.simulate_with_rules ? "the rules out with --set terminal.rules=" : "that key out"));
}

Assembly::Assembly(Simulation& sim, const Terminal& terminal, Formulation formulation)
    : sim_(sim), terminal_(terminal), formulation_(formulation) {
    require_formulation(terminal, Formulation::devs);
    if (formulation != Formulation::process) root_ = &devs::start<devs::Coupled>(sim, "terminal");
}

template <class AsProcess, class AsDevs, class... Args>
auto Assembly::add_module(Module module, const std::string& name, Args&... args) {
    if (formulation_ == Formulation::process) {
        auto& element = sim_.create<AsProcess>(args...);
        element.start();
        return element.ports();
    }
    if (formulation_ == Formulation::mixed &&
        terminal_.mix.at(static_cast<std::size_t>(module)) == Formulation::process) {
        return root_->add<Adapted<AsProcess>>(name, args...)->ports();
    }
    return root_->add<AsDevs>(name, args...).ports();
}

PlanPorts Assembly::add_plan() { return add_module<processes::Plan, atomics::Plan>(Module::plan, "plan", terminal_); }

SidePorts Assembly::add_side(Side side) {
    return add_module<processes::Handling, atomics::Handling>(
        side == Side::inbound ? Module::inbound : Module::outbound, terminal_.sides[side].words.module, terminal_,
        side);
}

YardPorts Assembly::add_yard() { return add_module<processes::Yard, atomics::Yard>(Module::yard, "yard", terminal_); }

StatisticsPorts Assembly::add_statistics(Books& books) {
    return add_module<processes::Statistics, atomics::Statistics>(Module::statistics, "statistics", books);
}

ChannelPorts Assembly::add_channel() {
    const Fairway& fairway = terminal_.channel.value();
    if (root_ != nullptr) return root_->add<Adapted<processes::Waterway>>("channel", fairway)->ports();
    auto& waterway = sim_.create<processes::Waterway>(fairway);
    waterway.start();
    return waterway.ports();
}

void Assembly::add_terminal(Books& books, rail::Journal& approach) {
    const PlanPorts plan = add_plan();
    const YardPorts yard = add_yard();
    const StatisticsPorts statistics = add_statistics(books);
    connect(*plan.outages, *yard.outages);
    connect(*plan.turned_away, *statistics.events);
    const ChannelPorts channel = terminal_.channel ? add_channel() : ChannelPorts{};
    if (terminal_.channel) {
        connect(*plan.outages, *channel.outages);
        connect(*channel.set_out, *statistics.orders);
    }
    for (const Side side : both_sides) {
        const SidePorts handling = add_side(side);
        const bool yard_driven = terminal_.mode == Mode::yard_demand || terminal_.mode == Mode::yard_supply;
        devs::Output<Visit>* visits =
            yard_driven && !terminal_.comes_by_itself(side) ? yard.visits[side] : plan.visits[side];
        if (side == Side::inbound && terminal_.approach) {
            auto& line = add<Approach>("approach", *terminal_.approach, approach);
            connect(*visits, line.planned);
            connect(*handling.events, line.events);
            visits = &line.arrived;
        }
        connect(*visits, *handling.visits);
        const bool sails = terminal_.uses_channel(side);
        if (sails) {
            connect(*yard.orders[side], *channel.orders);
            connect(*handling.events, *channel.events);
        }
        connect(sails ? *channel.orders_for_side[side] : *yard.orders[side], *handling.orders);
        connect(*yard.orders[side], *statistics.orders);
        devs::Output<Event>& events = sails ? *channel.events_for_yard[side] : *handling.events;
        connect(events, *yard.events[side]);
        connect(events, *statistics.events);
    }
}

Outcome simulate(Simulation& sim, const Terminal& terminal, Formulation formulation, Log* log) {
    Outcome outcome;
    if (formulation == Formulation::process) {
        outcome = {simulate_with(sim, terminal, {}, log), sim.events()};
    } else {
        Books books{terminal, log};
        Assembly assembly{sim, terminal, formulation};
        rail::Journal approach;
        assembly.add_terminal(books, approach);
        books.run(sim);
        outcome = {books.close(), devs::transitions(*assembly.root())};
        if (terminal.approach) outcome.figures.add(approach_figures(terminal, approach, sim.now()));
        if (log != nullptr) log->approach = std::move(approach);
    }
    // Drops the parts' warnings of growing queues: the figures have that warning, alike in every formulation.
    static_cast<void>(sim.statistics().warnings());
    return outcome;
}

std::string graph(const Terminal& terminal, Formulation formulation) {
    if (formulation == Formulation::process)
        return draw_model([&](Simulation& sim) { return simulate(sim, terminal).figures; });
    Books books{terminal};
    rail::Journal approach;
    Simulation sim;
    Assembly assembly{sim, terminal, formulation};
    assembly.add_terminal(books, approach);
    return devs::to_dot(*assembly.root());
}

}  // namespace hawser::bulk
