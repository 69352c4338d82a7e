#include "pdl/port_library.hpp"
#include <set>
#include "pdl/parts/elements.hpp"

namespace hawser::pdl_port {

const Library& library() {
    static const Library with_port = [] {
        Library made;
        made.add_module({"Port", add_port, "h"});
        return made;
    }();
    return with_port;
}

bool may_halt(const Program& program) {
    return program.calls("Machine", "BreakDown") || program.calls("Machine", "Pause") ||
           program.calls("Belt", "BreakDown") || program.calls("Breakdowns", "Create");
}

void add_engine_warnings(const TerminalElement& terminal, Figures& figures) {
    const Figures all = terminal.sim().statistics();
    for (const std::string& warning : all.warnings()) {
        const auto is_about = [&](const QuayElement* quay) {
            const auto names = [&](const auto& queue) {
                return warning.starts_with("the queue " + queue.name() + " ");
            };
            return names(quay->part.waiting) || names(quay->part.in_port);
        };
        // A model's own flows have their line in the warning.
        if (warning.starts_with("a flow stands still") && warning.find("its own limit is 0") != std::string::npos) {
            figures.warn(
                "a job stands still to the end of the run, since a machine is down or has a rate of 0; see that "
                "each BreakDown gets its Repair" +
                warning.substr(std::min(warning.size(), warning.find('\n'))));
        } else if (std::ranges::none_of(terminal.quays, is_about)) {
            figures.warn(warning);
        }
    }
}

void add_kpis(const Program& program, Glossary& glossary) {
    for (const std::string& name : program.kpi_names()) {
        if (std::ranges::count(glossary.summary, name, &Glossary::Line::kpi) == 0) glossary.summary.push_back({name});
    }
}

void add_beside(Figures& of_terminal, const Figures& of_model) {
    std::set<std::string_view> names;
    for (const Figure& figure : of_terminal.all()) names.insert(figure.name);
    for (const Figure& figure : of_model.all()) {
        if (names.contains(figure.name))
            throw InputError("the terminal has a KPI " + figure.name + " already; give the model's another name");
    }
    of_terminal.add(of_model);
}

}  // namespace hawser::pdl_port
