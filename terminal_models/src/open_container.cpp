// From a container scenario, with its rules, to a Terminal and to a Model.
#include <hawser/studies/output/writers.hpp>
#include "container/views/views.hpp"
#include "open_support.hpp"

namespace hawser::container {

namespace {

/// `out` and `plots` must outlive the runs, and may be null.
Terminal with_rules(Terminal terminal, const std::optional<Program>& rules, std::ostream* out, Recording* plots) {
    if (!rules) return terminal;
    Terminal::Port port = *terminal.port;
    port.start_with_rules = [program = *rules, out, plots](Simulation& sim, const bulk::Terminal& data,
                                                           port::Storage& storage) {
        thread_local std::ostream nowhere{nullptr};
        return pdl_port::start_with_rules(program, sim, data, storage, out != nullptr ? *out : nowhere, plots);
    };
    terminal.port = std::make_shared<const Terminal::Port>(std::move(port));
    return terminal;
}

void add_plots(Recording plots, Time lead_in, Recording& recording) {
    for (const auto list : {&Recording::series, &Recording::ramps}) {
        for (Recording::Series& series : plots.*list) {
            for (Observation& step : series.steps) step.time = lead_in + (step.time * hour);
            (recording.*list).push_back(std::move(series));
        }
    }
    recording.samples.insert(recording.samples.end(), plots.samples.begin(), plots.samples.end());
}

void write_messages(std::ostream& out, const Federation::Outcome& outcome) {
    write_columns(out, outcome.messages.rows(), "l" + std::string(outcome.messages.names.size(), 'r'));
    for (const std::string& guest : outcome.guests) out << "Another program plays " << guest << ".\n";
    out << '\n';
}

ScenarioText text_of(const std::filesystem::path& path, const scenario::Options& options) {
    ScenarioText scenario{path.string(), options.files.read(path, SIZE_MAX / 2), {}, {}};
    for (const auto& [key, value] : options.settings) {
        scenario.keys.push_back(key);
        scenario.values.push_back(value);
    }
    return scenario;
}

}  // namespace

Terminal read_terminal(const scenario::Document& document) {
    scenario::Notes unread;
    const std::optional<Program> rules = pdl_port::load_rules(document);
    return with_rules(read_keys(document, unread, pdl_port::needs_of(rules)), rules, nullptr, nullptr);
}

Terminal read_terminal(const ScenarioText& scenario) {
    std::vector<Setting> settings;
    settings.reserve(scenario.keys.size());
    for (std::size_t i = 0; i < scenario.keys.size(); ++i)
        settings.push_back({scenario.keys[i], scenario.values.at(i)});
    scenario::Document document = scenario::Document::parse(scenario.text, scenario.file, settings);
    document.folder = std::filesystem::path{scenario.file}.parent_path();
    return read_terminal(document);
}

}  // namespace hawser::container

namespace hawser::scenario {

void open_container(const std::filesystem::path& path, const Document& document, const Options& options, Model& model) {
    using namespace container;
    Notes notes;
    std::optional<Program> rules = pdl_port::load_rules(document);
    const Terminal terminal = read_keys(document, notes, pdl_port::needs_of(rules));
    model.glossary = glossary_of(terminal);
    describe_input(notes, rules, terminal.port->data, options, model);
    if (model.dates) model.dates = {model.dates->start - terminal.lead_in(), 1};
    std::optional<ScenarioText> briefing;
    if (options.distributed) {
        federation_of(terminal).check_ranks();
        briefing = text_of(path, options);
    }
    const auto run_of = [briefing](const Terminal& given, Simulation& sim, bool keeps_log) {
        Federation federation = federation_of(given);
        const Federation::Run run{
            .seed = sim.seed(), .replication = sim.replication(), .keep_log = keeps_log, .pacemaker = &sim};
        if (!briefing) return federation.run(run);
        federation.brief(*briefing);
        return federation.run_distributed(run);
    };
    const auto run = [=, messages = options.messages, first = options.first_replication](Simulation& sim,
                                                                                         std::ostream* out) {
        const Federation::Outcome outcome = run_of(with_rules(terminal, rules, out, nullptr), sim, false);
        if (messages != nullptr && sim.replication() == first) write_messages(*messages, outcome);
        return outcome.figures;
    };
    model.run = [run](Simulation& sim) { return run(sim, nullptr); };
    if (rules) model.run = in_order(options, [run](Simulation& sim, std::ostream& out) { return run(sim, &out); });
    model.record = [=](Simulation& sim) {
        constexpr Time replayed = 2 * day;
        Recording plots;
        Terminal logged = with_rules(terminal, rules, nullptr, &plots);
        logged.logging = {terminal.measured_from(), terminal.measured_from() + replayed, true};
        Recording recording = picture(logged, run_of(logged, sim, true));
        add_plots(std::move(plots), terminal.lead_in(), recording);
        return recording;
    };
    model.calls = [=](Simulation& sim, bool with_header, const AddRow& add_row) {
        Terminal logged = with_rules(terminal, rules, nullptr, nullptr);
        logged.logging = {0, -1, true};
        list_calls(logged, run_of(logged, sim, true), sim.replication(), with_header, add_row);
    };
}

}  // namespace hawser::scenario
