// The library of the command's PDL models, and the two ways in which a model meets the port.
#pragma once

#include <hawser/pdl/language/program.hpp>
#include <hawser/studies/experiment/model.hpp>
#include <hawser/terminal_models/bulk/data/log.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>
#include <hawser/terminal_models/scenario/document.hpp>
#include <hawser/terminal_models/scenario/notes.hpp>

namespace hawser::port {
class Storage;
}
namespace hawser::bulk {
struct RuleNeeds;
struct StartedTerminal;
}  // namespace hawser::bulk

namespace hawser::pdl_port {

class TerminalElement;

/// Has the module Port.
[[nodiscard]] const language::Library& library();

// own_terminal.cpp: a model that has `Use Port`.

/// As Program::run, with the figures of the terminal and its parts. It does not repeat the known warnings.
Figures run_own_terminal(const Program& program, Simulation& sim, std::ostream& out,
                         const std::vector<std::string>& known_warnings);
/// If the model has a dispatcher, gives it a scenario's short table, table of calls and report.
void add_terminal_views(const Program& program, Model& model);

// scenario_rules.cpp: the rules file of a scenario.

/// Nothing if the scenario has no rules. The Parameters are set from the table `rules`.
[[nodiscard]] std::optional<Program> load_rules(const scenario::Document& document);
[[nodiscard]] bulk::RuleNeeds needs_of(const std::optional<Program>& rules);
/// Reads a bulk terminal that has these rules, or none.
[[nodiscard]] bulk::Terminal read_terminal(const scenario::Document& document, const std::optional<Program>& rules,
                                           scenario::Notes& notes);
Figures run_with_rules(const Program& rules, Simulation& sim, const bulk::Terminal& terminal, std::ostream& out,
                       bulk::Log* log = nullptr);
/// For a terminal without a yard, which the caller runs. `plots`, unless null, gets those of the rules in the end.
[[nodiscard]] bulk::StartedTerminal start_with_rules(const Program& rules, Simulation& sim,
                                                     const bulk::Terminal& terminal, port::Storage& storage,
                                                     std::ostream& out, Recording* plots);
/// The terminal's picture, with the plots of the rules.
[[nodiscard]] Recording record_with_rules(const Program& rules, Simulation& sim, const bulk::Terminal& terminal);

/// Warnings, from misspelt_texts.cpp.
[[nodiscard]] std::vector<std::string> misspelt_texts(const Program& rules, const bulk::Terminal& terminal);

// port_library.cpp: for both.

/// Whether the model may stop machines, so that the terminal needs the KPIs `halted`.
[[nodiscard]] bool may_halt(const Program& program);
/// Leaves out the warnings about the queues of quays, which the terminal's figures have in other words.
void add_engine_warnings(const TerminalElement& terminal, Figures& figures);
/// Adds the model's own KPIs to a short table.
void add_kpis(const Program& program, Glossary& glossary);
/// Throws InputError if a KPI of the model has the name of one of the terminal's.
void add_beside(Figures& of_terminal, const Figures& of_model);

}  // namespace hawser::pdl_port
