// One run of the process formulation, with any parts that a C++ program has replaced.
#include <fmt/format.h>
#include <hawser/engine/text/strings.hpp>
#include <hawser/events.hpp>
#include <hawser/terminal_models/bulk/approach/approach.hpp>
#include "bulk/process/terminal_parts.hpp"

namespace hawser::bulk {

class Replacements::Factory final : public PartFactory {
public:
    Factory(Replacements given, const Terminal& terminal) : own_(std::move(given)) {
        std::vector<std::string> names;
        for (const Machine& machine : terminal.machines) {
            if (std::ranges::count(names, machine.kind) == 0) names.push_back(machine.kind);
            names.push_back(machine.name);
        }
        for (const auto& [name, make] : own_.machines_) {
            if (std::ranges::count(names, name) > 0) continue;
            throw InputError(fmt::format("there is no machine {} to replace; {}", name, text::suggestion(name, names)));
        }
    }

private:
    port::Machine& machine(Simulation& sim, MachineClass standard, const Machine& data) override {
        auto own = own_.machines_.find(data.name);
        if (own == own_.machines_.end()) own = own_.machines_.find(data.kind);
        return own != own_.machines_.end() ? own->second(sim, data.name, data.rate, data.setup)
                                           : PartFactory::machine(sim, standard, data);
    }
    port::Vehicle& vehicle(port::Quay& quay, Simulation& sim, const Vocabulary& words, const Visit& visit) override {
        const auto own = own_.vehicles_[visit.side];
        return own != nullptr ? own(sim, quay, visit) : PartFactory::vehicle(quay, sim, words, visit);
    }
    port::Channel& channel(Simulation& sim, const Fairway& fairway) override {
        port::Channel& made = PartFactory::channel(sim, fairway);
        made.may_set_out = own_.may_set_out_;
        return made;
    }
    port::Dispatcher& dispatcher(Simulation& sim, port::Storage& storage,
                                 const std::vector<port::Quay*>& quays) override {
        auto& yard = dynamic_cast<Yard&>(storage);
        port::Dispatcher& made = own_.dispatcher_ != nullptr ? own_.dispatcher_(sim, yard, quays)
                                                             : PartFactory::dispatcher(sim, yard, quays);
        if (own_.rules_) made.rules = *own_.rules_;
        return made;
    }

    Replacements own_;
};

Figures simulate_with(Simulation& sim, const Terminal& terminal, const Replacements& replacements, Log* log) {
    if (terminal.simulate_with_rules) {
        if (!replacements.is_empty())
            throw InputError(
                "a terminal with terminal.rules takes no Replacements; write those parts in its rules file");
        return terminal.simulate_with_rules(sim, terminal, log);
    }
    TerminalParts& parts =
        sim.create<TerminalParts>(terminal, std::make_unique<Replacements::Factory>(replacements, terminal));
    return figures_of(parts, run_terminal(parts, log, &parts.yard.stock));  // The first statistic of the terminal.
}

Totals run_terminal(TerminalParts& parts, Log* log, Monitor* first) {
    Simulation& sim = parts.sim();
    const Terminal& terminal = parts.terminal;
    start_traffic(parts);
    const auto writer = std::make_shared<LogWriter>(parts.lists);
    for (const Side side : both_sides) {
        if (log == nullptr) break;
        parts.quays[side].listeners.emplace_back(
            [writer](const port::Vehicle& vehicle, port::Step step) { writer->note(vehicle, step); });
    }
    const auto stock_after_warmup = std::make_shared<double>();
    const auto end_warmup = [&sim, &parts, first, stock_after_warmup] {
        first != nullptr ? sim.reset_statistics(*first) : sim.reset_statistics();
        *stock_after_warmup = parts.yard.tonnes();
    };
    schedule_at(sim, terminal.warmup, end_warmup, {"end of warm-up", Priority{INT16_MIN}});
    parts.listed.run(sim);
    if (log != nullptr) {
        writer->fill(*log);
        log->approach = parts.approach;
        if (terminal.ends_with_lists) log->end = parts.listed.end();
    }

    Totals totals = parts.lists.totals(terminal, sim.now());
    totals.stock_start = *stock_after_warmup;
    return totals;
}

Figures figures_of(const TerminalParts& parts, const Totals& totals) {
    const Terminal& terminal = parts.terminal;
    Figures figures = totals.figures(terminal, parts.listed);
    if (terminal.approach) figures.add(approach_figures(terminal, parts.approach, parts.listed.end()));
    return figures;
}

}  // namespace hawser::bulk
