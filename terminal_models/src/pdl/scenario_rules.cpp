// Runs a scenario's terminal with the rules, processes and classes of its rules file.
#include <fmt/format.h>
#include <hawser/terminal_models/bulk/picture.hpp>
#include "bulk/process/terminal_parts.hpp"
#include "bulk/read/reader.hpp"
#include "pdl/parts/elements.hpp"
#include "pdl/port_library.hpp"

namespace hawser::pdl_port {

namespace {

/// Creates each part as an element of the model's class of that name.
class ModelPartFactory final : public bulk::PartFactory {
public:
    explicit ModelPartFactory(TerminalElement& terminal) : terminal_(terminal), model_(terminal.model) {}

private:
    port::Machine& machine(Simulation& /*sim*/, MachineClass standard, const bulk::Machine& data) override {
        constexpr std::array names{"Loader", "Unloader", "Dumper", "Stacker", "Reclaimer"};
        return model_.create<MachineElement>(names.at(static_cast<std::size_t>(standard)), model_, data.name, data.rate,
                                             data.setup);
    }
    port::Vehicle& vehicle(port::Quay& /*quay*/, Simulation& /*sim*/, const bulk::Vocabulary& words,
                           const port::Visit& visit) override {
        const bulk::SideData& data = terminal_.scenario->sides[visit.side];
        VehicleElement::Listing listing;
        if (data.schedule) listing = {&(*data.schedule)[visit.number - 1], data.list_table.get()};
        auto& made = model_.create<VehicleElement>(
            words.vehicle, *terminal_.quays[static_cast<std::size_t>(visit.side)], visit, listing);
        made.set_name(fmt::format("{}.{}", words.vehicle, visit.number));
        return made;
    }
    port::Channel& channel(Simulation& /*sim*/, const port::Fairway& fairway) override {
        model_.create<TideElement>("Tide", fairway.tide);
        return model_.create<ChannelElement>("Channel", terminal_, "channel", fairway);
    }
    port::Dispatcher& dispatcher(Simulation& /*sim*/, port::Storage& storage,
                                 const std::vector<port::Quay*>& quays) override {
        if (auto* const yard = dynamic_cast<bulk::Yard*>(&storage))
            terminal_.yard = &model_.create<YardElement>("Yard", *yard);
        for (port::Quay* const quay : quays) add_quay(*quay);
        return model_.create<DispatcherElement>("Dispatcher", terminal_, storage, quays);
    }

    void add_quay(port::Quay& quay) {
        const bulk::SideData& data = terminal_.scenario->sides[quay.side];
        const QuayElement& element = data.by_water() ? model_.create<QuayElement>("Quay", terminal_, quay)
                                                     : model_.create<StationElement>("Station", terminal_, quay);
        for (std::size_t number = 0; port::Berth* const berth : quay.berths()) {
            BerthElement& place = data.has_quays
                                      ? model_.create<ContinuousBerthElement>("ContinuousBerth", terminal_, *berth)
                                      : model_.create<BerthElement>(data.words.place, terminal_, *berth);
            place.number = ++number;
            place.quays = {&element};
        }
    }

    TerminalElement& terminal_;
    RunningModel model_;
};

Program fitted_to(const bulk::Terminal& terminal, Program rules) {
    rules.set("run.warmup", fmt::format("{}", terminal.warmup));
    rules.set("run.length", terminal.ends_with_lists ? "Forever" : fmt::format("{}", terminal.length));
    if (terminal.start) {
        const double minute = std::floor(*terminal.start / 60) * 60;
        rules.set("run.start",
                  fmt::format("{}:{:02.0f}", tables::format_moment(minute), std::floor(*terminal.start - minute)));
    }
    return rules;
}

bulk::StartedTerminal start_beside(const Program::Instance& instance, const bulk::Terminal& terminal, bool halts,
                                   port::Storage* storage) {
    TerminalElement& element = TerminalElement::of(instance.model());
    element.scenario = &terminal;
    auto& parts =
        element.sim().create<bulk::TerminalParts>(terminal, std::make_unique<ModelPartFactory>(element), storage);
    for (const Side side : port::both_sides) {
        for (const auto* const group : {&terminal.sides[side].machines, &terminal.sides[side].yard_machines}) {
            for (std::size_t number = 0; const std::size_t machine : *group)
                static_cast<MachineElement*>(parts.lists.machines[machine])->number = ++number;
        }
    }
    for (std::size_t belt = 0; belt < terminal.belts.size(); ++belt) {
        element.belts.push_back(&element.model.create<BeltElement>("Belt", *parts.lists.belts[belt]));
        element.belts.back()->set_name(terminal.belts[belt].name);
    }
    element.may_halt = halts;
    instance.start();
    const auto figures_from = [instance, &element, &parts](bulk::Totals totals) {
        element.complete(totals);
        Figures figures = figures_of(parts, totals);
        element.add_warnings(figures);
        add_beside(figures, instance.figures());
        add_engine_warnings(element, figures);
        return figures;
    };
    return {&parts, figures_from};
}

Figures run_beside(const Program::Instance& instance, const bulk::Terminal& terminal, bool halts, bulk::Log* log) {
    const bulk::StartedTerminal started = start_beside(instance, terminal, halts, nullptr);
    return started.figures(run_terminal(*started.parts, log, nullptr));
}

}  // namespace

std::optional<Program> load_rules(const scenario::Document& document) {
    const scenario::Field root{document, 1};
    const scenario::Field file = root["terminal"]["rules"];
    if (file.or_else("").text().empty()) {
        if (root["rules"] && !file)
            root["rules"].refuse("sets Parameters of a rules file, but there is none; name it in terminal.rules");
        return std::nullopt;
    }
    std::error_code ignored;
    if (!document.files.holds(file.path()) && !std::filesystem::is_regular_file(file.path(), ignored))
        file.refuse(fmt::format("names {}, which is no file; check the path", file.path().string()));
    Program rules = Program::load(library(), file.path(), document.files, Program::Role::guest);
    if (!rules.uses_module("Port"))
        throw InputError(Diagnostic{SourceLocation{file.path().string(), 1},
                                    "a scenario's rules begin with the line Use Port; add it"});
    for (const std::string& name : root["rules"].keys()) {
        const scenario::Field value = root["rules"][name];
        const std::string text = value.text();
        try {
            rules.set(name, text);
        } catch (const InputError& error) {
            value.refuse(fmt::format("cannot be set: {}", error.what()));
        }
    }
    return rules;
}

bulk::RuleNeeds needs_of(const std::optional<Program>& rules) {
    if (!rules) return {};
    const auto reads = [&](std::string_view member) { return rules->calls("Vehicle", member); };
    return {true, reads("Length"), reads("Draught") || reads("BallastDraught"), reads("Class")};
}

bulk::Terminal read_terminal(const scenario::Document& document, const std::optional<Program>& rules,
                             scenario::Notes& notes) {
    if (!rules) return bulk::read_terminal(document, &notes);
    bulk::Terminal terminal = bulk::Reader{document, notes, needs_of(rules)}.read();
    terminal.simulate_with_rules = [program = *rules](Simulation& sim, const bulk::Terminal& changed, bulk::Log* log) {
        std::ostream nowhere{nullptr};
        return run_with_rules(program, sim, changed, nowhere, log);
    };
    return terminal;
}

Figures run_with_rules(const Program& rules, Simulation& sim, const bulk::Terminal& terminal, std::ostream& out,
                       bulk::Log* log) {
    return run_beside(fitted_to(terminal, rules).prepare_in(sim, out), terminal, may_halt(rules), log);
}

bulk::StartedTerminal start_with_rules(const Program& rules, Simulation& sim, const bulk::Terminal& terminal,
                                       port::Storage& storage, std::ostream& out, Recording* plots) {
    const Program::Instance instance = fitted_to(terminal, rules).prepare_in(sim, out);
    if (plots == nullptr) return start_beside(instance, terminal, false, &storage);
    const auto add_plots = instance.plot(terminal.warmup + terminal.length);
    const bulk::StartedTerminal started = start_beside(instance, terminal, false, &storage);
    return {started.parts, [=](const bulk::Totals& totals) {
                add_plots(*plots);
                return started.figures(totals);
            }};
}

Recording record_with_rules(const Program& rules, Simulation& sim, const bulk::Terminal& terminal) {
    std::ostream nowhere{nullptr};
    const Program::Instance instance = fitted_to(terminal, rules).prepare_in(sim, nowhere);
    const auto add_plots = instance.plot(terminal.warmup + terminal.length);
    bulk::Log log;
    run_beside(instance, terminal, false, &log);
    Recording recording = picture(terminal, log);
    add_plots(recording);
    return recording;
}

}  // namespace hawser::pdl_port
